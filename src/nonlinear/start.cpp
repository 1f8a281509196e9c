#include "nonlinear/start.hpp"

#include <bit>

#include "adapt/edges.hpp"
#include "adapt/merging.hpp"
#include "nonlinear/condition_fit.hpp"
#include "result/access.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Four digits show the shape of a guess. One that needs more than this many panels for them has
/// corners, which Newton's method smooths out.
constexpr double guess_accuracy = 1e-4;
constexpr int most_guess_pieces = 32;
/// Without merging, the panels of a long sweep would only ever grow in number. It starts to pay
/// beyond this many, and keeps far below the tolerance, so that refinement does not undo it.
constexpr int few_extra_panels = 4;
constexpr double merging_margin = 1e-3;

const Kernel* guess_for(const Model& model, std::string_view name) {
  const auto found = std::find_if(model.guesses.rbegin(), model.guesses.rend(),
                                  [name](const GuessKernel& guess) { return guess.name == name; });
  return found == model.guesses.rend() ? nullptr : &model.guess_program.kernels[found->kernel];
}

void require_finite_guess(std::string_view name, bool finite) {
  if (!finite) {
    throw std::invalid_argument(
        "tiba: the guess for " + std::string(name) + " gives NaN or infinity; " +
        out_of_range_text().value_or("it must be finite on the whole interval"));
  }
}

Vector edges_for_nearby(const FiniteProblem& problem, const Profile& profile, const Curve& nearby) {
  const Vector edges = edges_from({problem.first_edges, nearby.mesh->landmarks},
                                  problem.domain.from, problem.domain.to);
  return count(edges) > few_extra_panels + count(problem.first_edges)
             ? merged_edges(problem, profile, edges, merging_margin * problem.tolerance)
             : edges;
}

}  // namespace

double fit_curve(const Sampler& sampler, const Vector& edges, CurvePointer& out) {
  out = std::make_shared<Curve>();
  out->mesh = std::make_shared<const Mesh>(Mesh{edges, {}, {}});
  double tail = 0;
  for (int i = 0; i + 1 < count(edges); ++i) {
    Series24 series = fit_piece(sampler, edges[i], edges[i + 1]);
    tail = std::max(tail, largest(&series[tail_degree], 4));
    std::fill(series.begin() + panel_nodes, series.end(), 0.0);
    out->coefficients.insert(out->coefficients.end(), series.begin(), series.end());
  }
  if (!all_finite(out->coefficients)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  return tail / (largest(out->coefficients) + near_underflow);
}

Start first_start(FiniteProblem& problem, const Profile* nearby) {
  if (nearby != nullptr) {
    return {*nearby, edges_for_nearby(problem, *nearby, *nearby->unknowns[0]), true};
  }
  const Model& model = problem.model;
  const Answer* const earlier = model.earlier != nullptr && model.earlier->has_values()
                                    ? &Access::answer(*model.earlier)
                                    : nullptr;
  Start start{{}, problem.first_edges};
  CurvePointer reused;
  for (const Symbol& unknown : model.unknowns) {
    CurvePointer curve = earlier != nullptr ? earlier->unknown(unknown.name) : nullptr;
    if (const Kernel* const kernel = guess_for(model, unknown.name)) {
      for (int pieces = 2;
           fit_curve(known_function(*kernel), start.edges, curve) > guess_accuracy &&
           pieces <= most_guess_pieces;
           pieces *= 2) {
        start.edges = subdivided(start.edges, pieces);
      }
      require_finite_guess(unknown.name, all_finite(curve->coefficients));
    } else if (curve) {
      reused = curve;
    }
    start.profile.unknowns.push_back(curve);
  }
  for (const Symbol& parameter : model.parameters) {
    const double* const known = earlier != nullptr ? earlier->parameter(parameter.name) : nullptr;
    // Zero would often hide a parameter that multiplies an unknown.
    double value = known != nullptr ? *known : 1.0;
    if (const Kernel* const kernel = guess_for(model, parameter.name)) {
      value = fit_piece(known_function(*kernel), 0, 1)[0];
      require_finite_guess(parameter.name, std::isfinite(value));
    }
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
