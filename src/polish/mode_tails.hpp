// Which panels do not resolve some modes.
#pragma once

#include "pencil/pencil.hpp"
#include "verdict/tails.hpp"

namespace tiba::detail {

/// The local error that modes may have, relative to their size.
struct ModeTargets {
  double smooth;
  double singular;  // on a panel where a mode is not smooth, and so converges slowly
};

/// Those that give a mode this accuracy, as a rule.
ModeTargets targets_for(double accuracy);

class ModeTails {
 public:
  ModeTails(const Pencil& pencil, ModeTargets targets);

  void include(const Field& dofs);

  /// Whether some mode is not smooth on some panel.
  [[nodiscard]] bool has_singularity() const { return has_singularity_; }
  /// The pencil's edges, with more where a mode misses its target.
  [[nodiscard]] Vector refined_edges(const FiniteProblem& problem) const;

 private:
  const Pencil& pencil_;
  ModeTargets targets_;
  Tails worst_;
  Excess excess_;
  bool has_singularity_ = false;
};

}  // namespace tiba::detail
