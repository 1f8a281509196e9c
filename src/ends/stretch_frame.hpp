// Sensitivities under a stretch.
#pragma once

#include "ends/stretch.hpp"
#include "step/moving_frame.hpp"

namespace tiba::detail {

class StretchFrame final : public MovingFrame {
 public:
  explicit StretchFrame(Stretch& stretch) : stretch_(stretch) {}

  void sharpen_for(int panels) override;
  [[nodiscard]] bool is_cramped() const override { return stretch_.is_cramped; }
  void hold_x(const Profile& solution, Profile& sensitivity) const override;

 private:
  Stretch& stretch_;
};

}  // namespace tiba::detail
