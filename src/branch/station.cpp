#include "branch/station.hpp"

#include "branch/metric.hpp"
#include "branch/singularities.hpp"
#include "branch/zeros.hpp"
#include "step/newton.hpp"
#include "verdict/refusals.hpp"
#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

/// A station's tangent is as good as this. One more step, with the factors that the tangent needs,
/// takes its dofs to rounding.
constexpr double loosest_station = 1e-10;
/// The tangents are never better than a station. They are taken as no worse than at the default
/// tolerance, since they are often far better than a loose one.
constexpr double least_slope_noise = 1e-11;
/// A start that has moved less keeps its factors.
constexpr double unmoved = 1e-14;

/// One sample of the rounding errors may be this much too small.
constexpr double blur = 3;
/// Another branch must be further off than this many rounding errors, or those may have parted the
/// two.
constexpr double wide_blur = 100;

double accuracy_for(const FiniteProblem& problem) {
  return std::min(solve_margin * problem.tolerance, loosest_station);
}

Vector tangent_of(const Steering& steering, const Iterate& iterate) {
  Vector rise(iterate.dofs.size());
  rise[iterate.system.condition_row(steering.condition)] = 1;
  return iterate.solve(rise);
}

IteratePointer blurred_by(double factor, const Iterate& sharp, int seed) {
  IteratePointer blurred = iterate_on(sharp.grid(), sharp.dofs);
  add_scaled(blurred->dofs, factor,
             sharp.solve(rounding_forcing(sharp, sharp.dofs, Rounded::whole_problem, seed)));
  return blurred;
}

}  // namespace

std::optional<Station> settle(const SteeredProblem& steered, FiniteProblem& problem,
                              IteratePointer iterate) {
  Vector move = iterate->dofs;
  const GridResult result = steered.solve(problem, *iterate, accuracy_for(problem));
  if (!result.converged) {
    return std::nullopt;
  }
  add_scaled(move, -1, iterate->dofs);
  if (result.steps > 1 || iterate->norm(move) > unmoved) {
    if (iterate->evaluate(problem, &iterate->dofs)) {
      return std::nullopt;
    }
    iterate->factor();
    if (iterate->noise == 0) {
      add_scaled(iterate->dofs, -1, iterate->solve(iterate->system.residual));
    }
  }
  Vector tangent = tangent_of(steered.steering, *iterate);
  if (!all_finite(tangent) || !all_finite(iterate->dofs)) {
    return std::nullopt;
  }
  if (!all_zero(iterate->least_scales.data(), iterate->layout().unknowns)) {
    clear_noise(problem, *iterate, iterate->dofs, 1);
    clear_noise(problem, *iterate, tangent, iterate->norm(tangent));
    iterate->measure();
  }
  const int orientation = iterate->solver->determinant_sign();
  return Station{std::move(iterate), std::move(tangent), orientation};
}

std::optional<Station> settle_through(SteeredProblem& steered, FiniteProblem& problem,
                                      const Grid& grid, Vector dofs) {
  steered.steering.height = height_along(grid, steered.steering.normal, dofs);
  return settle(steered, problem, iterate_on(grid, std::move(dofs)));
}

Knot blurred_knot(const Steering& steering, FiniteProblem& problem, const Station& station) {
  const Iterate& sharp = *station.iterate;
  const IteratePointer blurred = blurred_by(blur, sharp, 0);
  Vector tangent = station.tangent;
  if (!blurred->evaluate(problem, &blurred->dofs)) {
    blurred->scales = sharp.scales;
    blurred->factor();
    tangent = tangent_of(steering, *blurred);
  }
  add_scaled(tangent, blur,
             sharp.solve(rounding_forcing(sharp, tangent, Rounded::homogeneous_terms, 1)));
  return {0, std::move(blurred->dofs), std::move(tangent)};
}

bool is_lost_in_rounding(const Steering& steering, FiniteProblem& problem, const Station& station) {
  bool is_lost = false;
  for (int seed = 0; seed < rounding_samples && !is_lost; ++seed) {
    const IteratePointer blurred = blurred_by(wide_blur, *station.iterate, seed);
    is_lost = !blurred->evaluate(problem, &blurred->dofs) &&
              !singular_places(steering, *blurred, *station.iterate).empty();
  }
  return is_lost;
}

double speed_of(const Station& station) {
  const Iterate& iterate = *station.iterate;
  Scales sizes = iterate.scales;
  for (int j = 0; j < count(sizes); ++j) {
    // At a fold the equations may hardly respond to an unknown, which then only seems to vanish.
    sizes[j] = iterate.least_scales[j] > 0 ? std::max(iterate.sizes[j], iterate.least_scales[j])
                                           : sizes[j];
  }
  return length_of(station.grid(), station.tangent, sizes);
}

double slope_noise(double tolerance) {
  return std::clamp(tolerance, least_slope_noise, default_tolerance);
}

IteratePointer iterate_on(const Grid& grid, Vector dofs) {
  auto iterate = make_iterate(grid);
  iterate->dofs = std::move(dofs);
  return iterate;
}

Outcome solve_and_judge(const SteeredProblem& steered, FiniteProblem& problem,
                        IteratePointer& iterate) {
  const GridResult result = steered.solve(problem, *iterate, accuracy_for(problem));
  return result.converged ? steered.judge(problem, iterate)
                          : failed_solve_outcome(problem, *iterate, result.fault);
}

}  // namespace tiba::detail
