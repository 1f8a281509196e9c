// A leg that is being marched: solves the next panel from where the last has ended.
#pragma once

#include <optional>

#include "curve/profile.hpp"
#include "march/initial_values.hpp"
#include "march/leg.hpp"
#include "march/restart.hpp"
#include "march/window.hpp"

namespace tiba::detail {

/// A panel that has been tried.
struct Window {
  IteratePointer iterate;
  int cell = 0;  // the new one, where the last is solved again to cross an interface
  WindowQuality quality;

  [[nodiscard]] const Cell& extent() const { return iterate->grid().cells[cell]; }
};

class Trail {
 public:
  /// `start` is a guess for the first panel. If `jitters`, the states move by a rounding or two
  /// after each panel.
  Trail(FiniteProblem& problem, const InitialValues& initial, const Profile& start, int direction,
        bool jitters);

  /// Starts from where another leg did, which has found the parameters and chosen the branch.
  void start_like(const Leg& other);

  /// The panel from the end of the leg to `end`, which must cross no interface.
  Window attempt(double end);
  void accept(Window window);

  /// Whether the states at the end of the leg are known, as they are not before its first panel.
  [[nodiscard]] bool has_begun() const { return !slots_.empty(); }
  /// The leg must have a panel.
  [[nodiscard]] const Grid& last_grid() const { return last_.iterate->grid(); }

  Leg leg;

 private:
  Window continued_on(const Cell& cell);
  GridResult solve_continued(Iterate& iterate);

  FiniteProblem& problem_;
  const InitialValues& initial_;
  const Profile& start_;
  Restart first_;
  Restart later_;
  std::unique_ptr<Restart> interface_;       // null unless the leg ends at one
  std::unique_ptr<Restart> last_interface_;  // to which the last panel may refer
  WindowTargets targets_;
  std::optional<Grid> past_;  // for a Volterra term
  Window last_;
  Small<double> slots_;  // at the end of the leg
  std::optional<Noise> jitter_;
};

}  // namespace tiba::detail
