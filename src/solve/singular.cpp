// A singular matrix, factorised in floating point, answers almost any right side with a huge
// multiple of a null vector. So probes find the null space, and a right side is consistent if its
// answer is no larger than that to its own rounding errors.
#include "solve/singular.hpp"

#include "solve/overlap.hpp"
#include "solve/sensitivity.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

constexpr int max_nullity = 32;

/// A null vector, and the right side that it answers.
struct NullVector {
  Vector dofs;
  Vector forcing;
  Vector samples;
};

/// The solution orthogonal to the null vectors, after taking their forcings out of `forcing`.
Vector deflated_solve(const Iterate& iterate, const std::vector<NullVector>& nulls,
                      Vector& forcing) {
  Vector solution;
  for (int pass = 0; pass < 3; ++pass) {
    solution = iterate.solve(forcing);
    for (const NullVector& null : nulls) {
      const double share =
          dot(weighted_samples(iterate.grid(), solution, iterate.scales), null.samples) /
          dot(null.samples, null.samples);
      add_scaled(solution, -share, null.dofs);
      add_scaled(forcing, -share, null.forcing);
    }
  }
  return solution;
}

struct Analysis {
  std::vector<NullVector> nulls;
  Vector particular;
  double inconsistency = 0;  // in units of rounding
  Tails tails;
  Excess excess;

  void demand(const Iterate& iterate, const Vector& dofs, double target) {
    const double size = iterate.norm(dofs);
    if (size > 0) {
      mark_worst(excess, tails, tails_of(iterate.grid(), dofs, iterate.scales), target * size,
                 1e-6 * target * size);
    }
  }
};

Analysis analyse(const Iterate& iterate, double target) {
  Analysis analysis;
  for (int seed = 0; seed < max_nullity; ++seed) {
    Vector forcing = probe_forcing(iterate, seed);
    Vector response = deflated_solve(iterate, analysis.nulls, forcing);
    const double size = iterate.norm(response);
    const bool is_null = seed == 0 ? singularity(iterate, response) > singular_threshold
                                   : size > 1e-6 * iterate.norm(analysis.nulls[0].dofs);
    if (!is_null || !std::isfinite(size)) {
      break;
    }
    analysis.demand(iterate, response, target);
    Vector samples = weighted_samples(iterate.grid(), response, iterate.scales);
    analysis.nulls.push_back({std::move(response), std::move(forcing), std::move(samples)});
  }
  if (analysis.nulls.empty()) {
    return analysis;
  }
  Vector forcing(iterate.system.size());
  add_scaled(forcing, -1, iterate.system.residual);
  analysis.particular = deflated_solve(iterate, analysis.nulls, forcing);
  // The defect is as inconsistent as the source, but too small for the solver to add errors to.
  Vector defect;
  iterate.system.apply(analysis.particular, defect);
  add_scaled(defect, 1, iterate.system.residual);
  const double plain = iterate.norm(iterate.solve(defect));
  analysis.demand(iterate, analysis.particular, target);
  double rounded = 0;
  for (int seed = 0; seed < 3; ++seed) {
    rounded = std::max(
        rounded,
        iterate.norm(iterate.solve(rounding_forcing(iterate, analysis.particular, false, seed))));
  }
  analysis.inconsistency =
      plain == 0 ? 0 : plain / (rounded + singular_threshold * iterate.norm(analysis.particular));
  return analysis;
}

/// Whether solutions grow and decay so much across the interval that a regular problem could be
/// singular to working precision. The powers of x at a singular end do not count.
bool has_exponential_range(const System& system) {
  const Grid& grid = system.grid;
  double e_folds = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int node = 0; node < panel_nodes; ++node) {
      const double at = system.points(p)[node];
      const double to_end = std::min(at - grid.domain.from, grid.domain.to - at);
      const Rates rates = local_rates(system, p, node, 1 / grid.length());
      const double rate = rates.growing + rates.decaying;
      e_folds += grid.cells[p].half_width() * gauss_rule().weights[node] *
                 std::max(0.0, rate - (to_end < grid.length() / 50 ? 20 / to_end : 0.0));
    }
  }
  return e_folds > 25;
}

/// A polynomial of lower degree than the order is in the null space exactly, or not at all.
bool is_low_polynomial(const Grid& grid, const Vector& dofs) {
  double highest = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < grid.layout->unknowns; ++j) {
      highest = std::max(highest, largest(&dofs[grid.offset(p, j)], panel_nodes));
    }
  }
  return highest <= 1e-10 * largest(dofs);
}

/// A standing wave across the whole interval is a resonance, whatever other modes grow and decay.
bool is_standing_wave(const Iterate& iterate, const Vector& dofs) {
  const Grid& grid = iterate.grid();
  std::array<double, 4> quarters{};
  for (int p = 0; p < grid.cell_count(); ++p) {
    std::array<double, panel_nodes> values;
    grid.at_nodes(p, iterate.layout().slots.front(), dofs, values.data());
    for (int node = 0; node < panel_nodes; ++node) {
      if (local_rates(iterate.system, p, node, 1 / grid.length()).oscillating * grid.length() < 3) {
        return false;
      }
      const double fraction = (iterate.system.points(p)[node] - grid.domain.from) / grid.length();
      double& size = quarters[std::min(3, static_cast<int>(4 * fraction))];
      size = std::max(size, std::abs(values[node]));
    }
  }
  return *std::min_element(quarters.begin(), quarters.end()) > 0.1 * largest(quarters);
}

Outcome undecided(const Job& job, const Iterate& iterate) {
  return outcome_of(job, iterate, Status::inaccurate,
                    "the problem is singular or extremely ill-conditioned, and double precision "
                    "cannot tell which; make it milder, shorten the interval, or move a condition "
                    "to where the solutions are largest");
}

Outcome verdict(const Job& job, Iterate& iterate, Analysis analysis, double target) {
  const std::string caveat =
      " (a problem this close to singular cannot be told from a very ill-conditioned one)";
  const bool unresolved = largest(analysis.excess.data(), count(analysis.excess)) > 1;
  const bool consistent = analysis.inconsistency < 1e4;
  if (unresolved && !consistent && analysis.inconsistency < 1e11) {
    return undecided(job, iterate);
  }
  if (!consistent) {
    Outcome outcome =
        outcome_of(job, iterate, Status::no_solution,
                   "the problem is singular, and its source and conditions contradict "
                   "each other; check for resonance, or for fluxes that do not balance" +
                       caveat);
    outcome.profile = {};
    return outcome;
  }
  iterate.dofs = std::move(analysis.particular);
  Outcome outcome = outcome_of(job, iterate, Status::infinitely_many,
                               "the problem is singular, with a null space of dimension " +
                                   std::to_string(analysis.nulls.size()) +
                                   "; change a condition to single out one solution" + caveat,
                               target);
  for (NullVector& null : analysis.nulls) {
    normalise(iterate.grid(), null.dofs);
    outcome.null_space.push_back(
        to_profile(iterate.grid(), null.dofs, true, job.mesh(iterate.grid())));
  }
  return outcome;
}

}  // namespace

Outcome singular_linearization(const Job& job, const Iterate& iterate) {
  if (has_exponential_range(iterate.system)) {
    return outcome_of(job, iterate, Status::inaccurate,
                      "the position of a layer or a pulse is too ill-conditioned for double "
                      "precision; fix it by a condition at an inner point, or use a symmetry");
  }
  return outcome_of(job, iterate, Status::not_converged,
                    "no isolated solution was found: the iteration ran off to where the equations "
                    "are flat, or reached one of a family of solutions; check that one exists, or "
                    "add a condition that fixes its phase or its level");
}

std::optional<Outcome> judge_singular(Job& job, IteratePointer& iterate) {
  const double target = std::clamp(job.tolerance, 1e-13, 1e-11);
  const double max_unknowns = std::min(job.max_unknowns, 16.0 * iterate->system.size() + 5e4);
  for (int round = 0;; ++round) {
    // The solution's own size is meaningless here; the null vector's shape gives the scales.
    const Scales shape = magnitudes(iterate->grid(), iterate->solve(probe_forcing(*iterate, 0)));
    const double overall = largest(shape.data(), count(shape));
    for (int j = 0; j < count(shape) && std::isfinite(overall); ++j) {
      iterate->scales[j] = shape[j] > 1e-13 * overall ? shape[j] / overall : 1.0;
    }
    Analysis analysis = analyse(*iterate, target);
    if (analysis.nulls.empty()) {
      iterate->measure();
      return std::nullopt;
    }
    if (!is_low_polynomial(iterate->grid(), analysis.nulls[0].dofs) &&
        has_exponential_range(iterate->system) &&
        !is_standing_wave(*iterate, analysis.nulls[0].dofs)) {
      return undecided(job, *iterate);
    }
    const Vector edges = split_edges(job, iterate->system, analysis.tails, analysis.excess);
    if (edges.size() == analysis.tails.size() + 1 || round == 200 ||
        count(edges) * iterate->grid().cell_dofs > max_unknowns) {
      return verdict(job, *iterate, std::move(analysis), target);
    }
    if (!job.proceed(iterate->grid(), unbounded)) {
      return stopped_outcome(job, *iterate);
    }
    iterate = moved_to(job, *iterate, edges, true);
    if (const Fault fault = solve_linear(job, *iterate, false).fault) {
      return fault_outcome(job, fault);
    }
  }
}

}  // namespace tiba::detail
