#include "verdict/flux_jumps.hpp"

#include "numeric/text.hpp"
#include "result/query.hpp"

namespace tiba::detail {
namespace {

/// A flux holds a derivative, which may have no more digits than this however tight the tolerance.
constexpr double least_flux_error = 1e-9;
/// A flux that is zero throughout is all noise, of this size beside its terms.
constexpr double flux_noise = 1e-12;

/// Where the change in a flux is not the integral of its derivative, apart from at the cuts.
std::optional<double> unexplained_jump(const FiniteProblem& problem, Query& query, const Flux& flux,
                                       const Vector& edges) {
  const CurvePointer values = query.curve(flux.operand);
  const Curve slope_integral = antiderivative(*query.curve(flux.expansion));
  const auto drift = [&](double at) {
    return value_at(*values, at) - value_at(slope_integral, at);
  };
  const double length = problem.domain.to - problem.domain.from;
  const double size = std::max(
      magnitude(*values), flux.other_part < 0 ? 0.0 : magnitude(*query.curve(flux.other_part)));
  const double allowed =
      std::max(promised_error * problem.tolerance, least_flux_error) * size +
      flux_noise *
          query.response(flux.operand, problem.domain.from + generic_fraction * length, length);
  auto cut = problem.layout.cuts.begin();
  double level = drift((edges[0] + edges[1]) / 2);
  for (int i = 1; i + 1 < count(edges); ++i) {
    const double next = drift((edges[i] + edges[i + 1]) / 2);
    if (cut != problem.layout.cuts.end() && cut->at == edges[i]) {
      ++cut;
    } else if (std::abs(next - level) > allowed) {
      return edges[i];
    }
    level = next;
  }
  return std::nullopt;
}

}  // namespace

Finding find_flux_jump(const FiniteProblem& problem, const Outcome& candidate) {
  if (problem.model.program.fluxes.empty()) {
    return no_objection;
  }
  const auto answer = make_answer(problem.model, candidate.profile, problem.tolerance);
  Query query(*answer, problem.model.program);
  const Vector& edges = candidate.profile.unknowns.front()->mesh->edges;
  for (const Flux& flux : problem.model.program.fluxes) {
    if (const auto at = unexplained_jump(problem, query, flux, edges)) {
      return refusal_without_estimate(
          candidate, "an expression under d1 jumps near x = " + place(*at) +
                         ", and the effect of that jump cannot be followed; state the conditions "
                         "there with left and right, or make the flux an unknown of its own");
    }
  }
  return no_objection;
}

Finding fluxes_are_continuous(const Confirmation& confirmation) {
  return find_flux_jump(confirmation.problem, confirmation.candidate);
}

}  // namespace tiba::detail
