// What sensitivities need to know of a problem whose unknown ends are stretched to fixed ones.
#pragma once

#include "curve/profile.hpp"

namespace tiba::detail {

class MovingFrame {
 public:
  MovingFrame() = default;
  MovingFrame(const MovingFrame&) = delete;
  MovingFrame& operator=(const MovingFrame&) = delete;
  virtual ~MovingFrame() = default;

  /// Gives the Jacobian by the ends nearly all its digits, with an error that falls as the panels
  /// multiply, so that two grids show it. Zero brings back the quick one.
  virtual void sharpen_for(int panels) = 0;

  /// Whether an end is so near a corner of the data or a fixed point that no Jacobian is sharp.
  [[nodiscard]] virtual bool is_cramped() const = 0;

  /// From derivatives at fixed points of the frame to those at fixed x. Both hold their slopes.
  virtual void hold_x(const Profile& solution, Profile& sensitivity) const = 0;
};

}  // namespace tiba::detail
