// The errors of the eigenpairs of a lane, and the modes that state them.
#pragma once

#include "polish/grid_change.hpp"
#include "polish/mode.hpp"

namespace tiba::detail {

/// What is known of a lane's modes beforehand.
struct ModeTraits {
  bool are_simple = false;  // no eigenvalue has two modes, however close two may be
  /// At each end of a truncation, the rate at which the first unknown decays there, if known.
  std::array<double, 2> decay_rates{unbounded, unbounded};
};

struct PairErrors {
  double size = 0;  // what the eigenvalue's errors are relative to
  double value_by_panels = 0;
  double value_by_rounding = 0;
  double mode_by_panels = 0;
  double mode_by_rounding = 0;  // which mixes in the modes of close eigenvalues
  double mode_by_truncation = 0;
  int copies = 1;  // of the eigenvalue, to rounding

  [[nodiscard]] double of_value() const {
    return value_by_panels + value_by_rounding + mode_by_truncation * mode_by_truncation;
  }
  /// Above 1, finer panels are needed, and may help.
  [[nodiscard]] double shortfall(double tolerance) const;
};

/// `further` is a second halving, or null. It shows how much is still to come where the changes
/// shrink slowly.
std::vector<PairErrors> errors_of(const Lane& lane, const ModeTraits& traits,
                                  const Halving& halving, const Halving* further, double tolerance);

/// The modes of the fine solution. Those of a repeated eigenvalue are made orthogonal.
std::vector<Mode> modes_of(const FiniteProblem& problem, const ModeTraits& traits,
                           const Grid& coarse, LaneSolution fine,
                           const std::vector<PairErrors>& errors);

}  // namespace tiba::detail
