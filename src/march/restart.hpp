// A problem's equations with other conditions, for one stretch of a march.
#pragma once

#include "step/finite_problem.hpp"

namespace tiba::detail {

class Restart {
 public:
  /// With only the listed ones of the problem's conditions.
  Restart(const FiniteProblem& problem, const std::vector<int>& conditions);
  /// With those, and others that pin each parameter, and each state at the end of a grid from which
  /// `direction` leads.
  Restart(const FiniteProblem& problem, const std::vector<int>& conditions, int direction);
  Restart(const Restart&) = delete;
  Restart& operator=(const Restart&) = delete;

  /// Sets the pinned values, from those of every slot.
  void pin(std::span<const double> slots, std::span<const double> parameters);

  [[nodiscard]] const Layout& layout() const { return *layout_; }

 private:
  void add_condition(const Input& pinned);

  Model model_;
  Vector pinned_;  // each state, then each parameter. The kernels point into it
  std::unique_ptr<Layout> layout_;
};

}  // namespace tiba::detail
