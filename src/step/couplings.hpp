// How strongly each unknown enters each equation and condition. It gives a size to an unknown
// that has none of its own.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// For one relation: how strongly each unknown and parameter enters it, and its constant term.
struct Coupling {
  Scales strength;
  Scales terms;  // the strength times the unknown's size, taken place by place
  double source = 0;
};

/// One for each equation, then each condition. `sizes` are the magnitudes of `dofs`.
std::vector<Coupling> couplings(const System& system, const Vector& dofs, const Scales& sizes);

/// The least size at which unknown j would match the terms that do not vanish, in any relation.
/// `assigned` holds a size for each unknown that vanishes itself but counts, and otherwise 0.
double natural_size(const std::vector<Coupling>& relations, int j, const Scales& assigned,
                    const Small<bool, 4>& vanishes);

}  // namespace tiba::detail
