// Saves the last steps of a solve on panels that are about to be split.
#pragma once

#include "adapt/targets.hpp"

namespace tiba::detail {

/// While this lives, a nonlinear solve of the iterate may leave a draft: dofs whose error is small
/// only beside tails that miss the targets. Nothing but a split may follow a draft.
class DraftsAllowed {
 public:
  DraftsAllowed(Iterate& iterate, const Targets& targets);
  DraftsAllowed(const DraftsAllowed&) = delete;
  DraftsAllowed& operator=(const DraftsAllowed&) = delete;
  ~DraftsAllowed() { iterate_.outgrows_grid = nullptr; }

 private:
  [[nodiscard]] bool outgrows_grid(const Vector& dofs, double error) const;

  Iterate& iterate_;
  double target_;
};

}  // namespace tiba::detail
