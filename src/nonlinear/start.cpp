#include "nonlinear/start.hpp"

#include <bit>

#include "adapt/merging.hpp"
#include "nonlinear/condition_fit.hpp"
#include "nonlinear/guess_edges.hpp"
#include "nonlinear/guesses.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Without merging, the panels of a long sweep would only ever grow in number. It starts to pay
/// beyond this many, and keeps far below the tolerance, so that refinement does not undo it.
constexpr int few_extra_panels = 4;
constexpr double merging_margin = 1e-3;

void require_finite_guess(std::string_view name, bool finite) {
  if (!finite) {
    throw std::invalid_argument(
        "tiba: the guess for " + std::string(name) + " gives NaN or infinity; " +
        out_of_range_text().value_or("it must be finite on the whole interval"));
  }
}

Vector edges_for_nearby(const FiniteProblem& problem, const Profile& profile, const Curve& nearby) {
  if (nearby.mesh->landmarks == problem.first_edges) {
    return problem.first_edges;
  }
  const Vector edges = edges_from({problem.first_edges, nearby.mesh->landmarks},
                                  problem.domain.from, problem.domain.to);
  return count(edges) > few_extra_panels + count(problem.first_edges)
             ? merged_edges(problem, profile, edges, merging_margin * problem.tolerance)
             : edges;
}

}  // namespace

CurvePointer fit_curve(const Sampler& sampler, const Vector& edges) {
  auto curve = std::make_shared<Curve>();
  curve->mesh = std::make_shared<const Mesh>(Mesh{edges, {}, {}});
  for (int i = 0; i + 1 < count(edges); ++i) {
    Series24 series = fit_piece(sampler, edges[i], edges[i + 1]);
    std::fill(series.begin() + panel_nodes, series.end(), 0.0);
    curve->coefficients.insert(curve->coefficients.end(), series.begin(), series.end());
  }
  return curve;
}

Start first_start(FiniteProblem& problem, const Profile* nearby) {
  if (nearby != nullptr) {
    return {*nearby, edges_for_nearby(problem, *nearby, *nearby->unknowns[0]), true,
            has_guessed_function(problem.model)};
  }
  const Model& model = problem.model;
  Start start{.edges = problem.first_edges, .is_guess = has_guessed_function(model)};
  CurvePointer reused;
  for (const Symbol& unknown : model.unknowns) {
    CurvePointer curve = earlier_curve(model, unknown.name);
    if (const Kernel* const kernel = guess_kernel(model, unknown.name)) {
      start.edges = edges_for_guess(model, *kernel, start.edges);
      curve = fit_curve(known_function(*kernel), start.edges);
      require_finite_guess(written_name(unknown), all_finite(curve->coefficients));
    } else if (curve) {
      reused = curve;
    }
    start.profile.unknowns.push_back(curve);
  }
  for (const Symbol& parameter : model.parameters) {
    // Zero would often hide a parameter that multiplies an unknown.
    const double value = guessed_parameter(model, parameter.name).value_or(1.0);
    require_finite_guess(written_name(parameter), std::isfinite(value));
    start.profile.parameters.push_back(value);
  }
  const auto& unknowns = start.profile.unknowns;
  if (std::find(unknowns.begin(), unknowns.end(), nullptr) != unknowns.end()) {
    fit_to_conditions(problem, start.profile);
  }
  if (reused) {
    start.edges = edges_for_nearby(problem, start.profile, *reused);
    start.warm = true;
  }
  return start;
}

bool keep_to_its_side(FiniteProblem& problem, const Iterate& iterate) {
  const auto& sides = iterate.system.pole_sides;
  const bool one_sided = std::all_of(sides.begin(), sides.end(), std::has_single_bit<unsigned>);
  problem.pole_sides = one_sided ? sides : Small<unsigned, 4>{};
  return one_sided;
}

}  // namespace tiba::detail
