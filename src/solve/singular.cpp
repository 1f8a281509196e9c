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
Vector deflated_solve(const Iterate& iterate, const std::vector<NullVector>& nulls, Vector& forcing) {
  Vector solution;
  for (int pass = 0; pass < 3; ++pass) {
    solution = iterate.solve(forcing);
    for (const NullVector& null : nulls) {
      const double share = dot(weighted_samples(iterate.grid(), solution, iterate.scales), null.samples) /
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
      const Tails own = tails_of(iterate.grid(), dofs, iterate.scales);
      mark(excess, own, target * size, 1e-3 * target * size);
      tails = tails.empty() ? own : tails;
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
  const double plain = iterate.norm(iterate.solve(forcing));
  analysis.particular = deflated_solve(iterate, analysis.nulls, forcing);
  analysis.demand(iterate, analysis.particular, target);
  double rounded = 0;
  for (int seed = 0; seed < 3; ++seed) {
    rounded = std::max(rounded, iterate.norm(iterate.solve(
                                    rounding_forcing(iterate, analysis.particular, false, seed))));
  }
  analysis.inconsistency = plain == 0 ? 0 : plain / (rounded + iterate.norm(analysis.particular));
  return analysis;
}

/// Whether solutions grow enormously away from some inner point. Such a problem may well be
/// regular, and still be singular to working precision.
bool has_deep_turning_point(const System& system) {
  double level = 0;
  double highest = 0;
  double depth = 0;
  double lowest_after_fall = unbounded;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    for (int node = 0; node < panel_nodes; ++node) {
      level += system.grid.cells[p].half_width() * gauss_rule().weights[node] *
               local_rates(system, p, node, unbounded).trace;
      highest = std::max(highest, level);
      if (highest - level > 20) {
        lowest_after_fall = std::min(lowest_after_fall, level);
      }
      depth = std::max(depth, level - lowest_after_fall);
    }
  }
  return depth > 20;
}

Outcome verdict(const Job& job, Iterate& iterate, Analysis analysis, double target) {
  const std::string caveat =
      " (a problem this close to singular cannot be told from a very ill-conditioned one)";
  const bool unresolved = largest(analysis.excess.data(), count(analysis.excess)) > 1;
  const bool consistent = analysis.inconsistency < 1e4;
  if (has_deep_turning_point(iterate.system) || (unresolved && !consistent && analysis.inconsistency < 1e11)) {
    return outcome_of(job, iterate, Status::inaccurate,
                      "the problem is singular or extremely ill-conditioned, and double precision "
                      "cannot tell which; make it milder, or move a condition to an inner point");
  }
  if (!consistent) {
    Outcome outcome = outcome_of(job, iterate, Status::no_solution,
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
    outcome.null_space.push_back(to_profile(iterate.grid(), null.dofs, true, job.mesh(iterate.grid())));
  }
  return outcome;
}

}  // namespace

std::optional<Outcome> judge_singular(Job& job, IteratePointer& iterate) {
  const double target = std::clamp(job.tolerance, 1e-13, 1e-11);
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
    const Vector edges = split_edges(job, iterate->system, analysis.tails, analysis.excess);
    if (edges.size() == analysis.tails.size() + 1 || round == 100 ||
        count(edges) * iterate->grid().cell_dofs > std::min(job.max_unknowns, 1e6)) {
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
