// The errors of a sensitivity, and what they are measured against.
#pragma once

#include "verdict/outcome.hpp"

namespace tiba::detail {

/// A sensitivity that refining cannot resolve may be measured against this share of its natural
/// size: what the others make of the unknown, or what its terms would give if they did not cancel.
inline constexpr double least_share_of_natural = 1e-4;

/// Raises each value to at least a multiple of another. NaN counts as infinite.
void raise_to(Scales& values, const Scales& others, double factor = 1);

/// The errors of one sensitivity, for each unknown and then each parameter.
struct SensitivityErrors {
  Scales sizes;
  Scales differences;  // between two grids
  Scales roundings{};
  Scales naturals{};  // empty where the sizes alone meet the tolerance
  double worst_place = 0;

  /// The largest of some of these errors, relative to each size or to a share of the natural one.
  [[nodiscard]] double relative(const Scales& errors, double share) const;
  [[nodiscard]] double total(double share) const {
    return relative(differences, share) + relative(roundings, share);
  }
  /// Whether no refinement is called for: it meets the tolerance, or is all but lost in rounding.
  [[nodiscard]] bool is_settled(double tolerance) const;
  /// What a result's error is relative to.
  [[nodiscard]] Scales references(double tolerance) const;

  /// Sets the natural sizes from those of the solution, to no less than `rate` times them.
  void set_naturals(const Scales& of_solution, double rate);
};

/// The sizes of `finer`, and its differences from `coarser`.
SensitivityErrors compare_sensitivities(const Model& model, const Profile& finer,
                                        const Profile& coarser);

/// `solved` with that profile, or `inaccurate` with the reason.
Outcome sensitivity_outcome(Profile finer, const SensitivityErrors& errors, double tolerance);

}  // namespace tiba::detail
