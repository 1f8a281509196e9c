#include "verdict/null_space.hpp"

#include "step/inner_product.hpp"
#include "system/jacobian.hpp"
#include "verdict/probe.hpp"
#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

/// Bounds the work with integral terms, which alone allow a null space of any size.
constexpr int most_integral_nullity = 32;
/// A further null vector answers a probe nearly as strongly as the first; a regular mode answers
/// some twelve orders more weakly. This lies half-way.
constexpr double null_response_share = 1e-6;
/// Each pass leaves a rounding's worth of the huge null part, and three bring it below the rest.
constexpr int deflation_passes = 3;
/// An error that a panel passes on could look like an inconsistency, so it must be below rounding.
constexpr double lasting_share = 1e-6;

/// A null vector's distance from the null space is far below this share of it.
constexpr double outside_share = 1e-6;

/// A function of size 1, with its samples.
struct UnitFunction {
  Vector dofs;
  Vector samples;
};

UnitFunction direction_of(const Iterate& iterate, Vector dofs) {
  Vector samples = weighted_samples(iterate.grid(), dofs, iterate.scales);
  const double size = std::sqrt(dot(samples, samples));
  for (Vector* const values : {&dofs, &samples}) {
    std::transform(values->begin(), values->end(), values->begin(),
                   [size](double value) { return value / size; });
  }
  return {std::move(dofs), std::move(samples)};
}

void remove_share(UnitFunction& from, const UnitFunction& along) {
  const double share = dot(from.samples, along.samples);
  add_scaled(from.dofs, -share, along.dofs);
  add_scaled(from.samples, -share, along.samples);
}

/// The solution orthogonal to the null vectors, after taking their forcings out of `forcing`.
Vector deflated_solve(const Iterate& iterate, const std::vector<NullVector>& nulls,
                      Vector& forcing) {
  Vector solution;
  for (int pass = 0; pass < deflation_passes; ++pass) {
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

void mark_unresolved_part(NullSpace& found, const Iterate& iterate, const Vector& dofs,
                          double target) {
  const double size = iterate.norm(dofs);
  if (size > 0) {
    mark_worst(found.excess, found.tails, tails_of(iterate.grid(), dofs, iterate.scales),
               target * size, lasting_share * target * size);
  }
}

}  // namespace

std::vector<Vector> complex_basis(const Iterate& iterate, const std::vector<NullVector>& nulls) {
  if (!iterate.layout().model.is_complex || nulls.size() % 2 == 1) {
    return {};
  }
  std::vector<UnitFunction> rest;
  rest.reserve(nulls.size());
  for (const NullVector& null : nulls) {
    Vector unit(null.dofs.size());
    add_scaled(unit, 1 / iterate.norm(null.dofs), null.dofs);
    rest.push_back(direction_of(iterate, std::move(unit)));
  }
  const auto square = [](const UnitFunction& each) { return dot(each.samples, each.samples); };
  const auto largest_left = [&] {
    return std::max_element(rest.begin(), rest.end(),
                            [&](auto& a, auto& b) { return square(a) < square(b); });
  };
  std::vector<Vector> basis;
  while (2 * basis.size() < nulls.size()) {
    const UnitFunction next = direction_of(iterate, largest_left()->dofs);
    Vector dofs(next.dofs.size());
    iterate.grid().times_i(next.dofs.data(), dofs.data());
    const UnitFunction turned{dofs, weighted_samples(iterate.grid(), dofs, iterate.scales)};
    for (UnitFunction& each : rest) {
      remove_share(each, next);
      remove_share(each, turned);
    }
    basis.push_back(next.dofs);
  }
  return square(*largest_left()) < outside_share * outside_share ? basis : std::vector<Vector>{};
}

int largest_nullity(const Layout& layout) {
  return count(layout.model.conditions) + count(layout.shared) - layout.free_parameters +
         (layout.has_integrals ? most_integral_nullity : 0);
}

NullSpace find_null_space(const Iterate& iterate, double target) {
  NullSpace found;
  for (int seed = 0; seed <= largest_nullity(iterate.layout()); ++seed) {
    Vector forcing = probe_forcing(iterate, seed);
    const double asked = largest(forcing);
    Vector response = deflated_solve(iterate, found.vectors, forcing);
    // Taking out null vectors whose forcings are nearly alike leaves a large forcing, and so a
    // large response even from a regular mode.
    const double inflation = std::max(1.0, largest(forcing) / asked);
    const double size = iterate.norm(response);
    const bool is_null =
        seed == 0 ? is_singular_to_rounding(iterate, forcing, response)
                  : size > inflation * null_response_share * iterate.norm(found.vectors[0].dofs);
    if (!is_null || !std::isfinite(size)) {
      break;
    }
    mark_unresolved_part(found, iterate, response, target);
    Vector samples = weighted_samples(iterate.grid(), response, iterate.scales);
    found.vectors.push_back({std::move(response), std::move(forcing), std::move(samples)});
  }
  if (found.vectors.empty()) {
    return found;
  }
  Vector forcing(iterate.system.size());
  add_scaled(forcing, -1, iterate.system.residual);
  found.particular = deflated_solve(iterate, found.vectors, forcing);
  // The defect is as inconsistent as the source, but too small for the solver to add errors to.
  Vector defect;
  apply_jacobian(iterate.system, found.particular, defect);
  add_scaled(defect, 1, iterate.system.residual);
  const double plain = iterate.norm(iterate.solve(defect));
  mark_unresolved_part(found, iterate, found.particular, target);
  const double rounded =
      largest_rounding_response(iterate, found.particular, Rounded::whole_problem);
  found.strict_inconsistency = plain == 0 ? 0 : plain / rounded;
  found.inconsistency =
      plain == 0 ? 0 : plain / (rounded + singular_threshold * iterate.norm(found.particular));
  return found;
}

}  // namespace tiba::detail
