#include "verdict/contrast.hpp"

namespace tiba::detail {
namespace {

/// Beyond this ratio, all that one layer holds is within the rounding of another.
constexpr double largest_contrast = 1e15;
/// Beyond this one, a source that is small beside the strongest layer may still be inconsistent.
constexpr double hiding_contrast = 1e3;
/// A dof this small beside the scale of its unknown is within the accuracy of a null vector.
constexpr double negligible_dof = 1e-11;
/// A null vector meets a condition far better than to this share of the condition's terms.
constexpr double unmet_share = 0.1;
/// A condition whose terms are this small beside its weights may owe them all to dropped dofs.
constexpr double telling_dof = 1e-6;

/// The largest ratio of a coefficient between the middles of two layers.
double contrast(const FiniteProblem& problem, const System& system) {
  const Vector edges =
      edges_from({problem.features.corners, {}}, problem.domain.from, problem.domain.to);
  const int slots = count(system.layout().slots);
  double ratio = 1;
  for (int k = 0; k < system.layout().unknowns * slots; ++k) {
    double least = unbounded;
    double most = 0;
    for (int layer = 0; layer + 1 < count(edges); ++layer) {
      const int cell = system.grid.locate((edges[layer] + edges[layer + 1]) / 2);
      const double size = largest(system.partial(cell, k / slots, k % slots), panel_nodes);
      least = size > 0 ? std::min(least, size) : least;
      most = std::max(most, size);
    }
    ratio = std::max(ratio, most / least);
  }
  return ratio;
}

/// Whether the part of a null vector that stands above rounding breaks a condition, however small
/// the weight with which the condition reads it.
bool breaks_a_condition(const Iterate& iterate, Vector dofs) {
  const Grid& grid = iterate.grid();
  const double size = iterate.norm(dofs);
  Vector telling = dofs;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < iterate.layout().unknowns; ++j) {
      const int first = grid.offset(p, j);
      for (int k = first; k < first + panel_nodes + iterate.layout().order(j); ++k) {
        const double share = std::abs(dofs[k]) / (size * iterate.scales[j]);
        dofs[k] = share > negligible_dof ? dofs[k] : 0.0;
        telling[k] = share > telling_dof ? dofs[k] : 0.0;
      }
    }
  }
  const auto& conditions = iterate.system.scalars.conditions;
  return std::any_of(conditions.begin(), conditions.end(), [&](const Row& row) {
    return row.magnitude(grid, telling) > 0 &&
           std::abs(row.times(grid, dofs)) > unmet_share * row.magnitude(grid, dofs);
  });
}

}  // namespace

std::optional<Outcome> refusal_for_contrast(const FiniteProblem& problem, const Iterate& iterate,
                                            const NullSpace& null_space) {
  const bool may_be_hidden = null_space.inconsistency < most_consistent &&
                             null_space.strict_inconsistency > most_consistent;
  if (contrast(problem, iterate.system) < (may_be_hidden ? hiding_contrast : largest_contrast) &&
      (problem.layout.cuts.empty() ||
       std::none_of(null_space.vectors.begin(), null_space.vectors.end(),
                    [&iterate](const NullVector& null) {
                      return breaks_a_condition(iterate, null.dofs);
                    }))) {
    return std::nullopt;
  }
  return outcome_of(problem, iterate, Status::inaccurate,
                    "the coefficients differ so much between layers that double precision cannot "
                    "tell whether the problem is singular; make the flux an unknown of its own, or "
                    "treat a layer as a perfect conductor or insulator");
}

}  // namespace tiba::detail
