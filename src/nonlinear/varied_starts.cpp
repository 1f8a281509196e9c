#include "nonlinear/varied_starts.hpp"

#include <numbers>

#include "nonlinear/start.hpp"
#include "system/conversion.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {
namespace {

/// The last tries shrink the guess tenfold each, in case it overflows an exponential.
constexpr int shrinking_tries = 4;
constexpr double shrinking = 0.1;

/// In radians, between the phases of a complex unknown in successive shapes. The golden angle
/// spreads any number of them evenly.
constexpr double phase_step = 2.39996;

/// The share of a part in the change to a complex unknown.
double share_of(Part part, int shape) {
  if (part == Part::none) {
    return 1;
  }
  return part == Part::real ? std::cos(phase_step * shape) : std::sin(phase_step * shape);
}

}  // namespace

Vector varied_start(const Grid& grid, const Vector& base, int index) {
  constexpr std::array<double, 8> amplitudes{1, 0.25, 4, 16, 0.01, 64, 1e3, 1e-4};
  constexpr std::array<double, 4> half_waves{1, 0, 2, 3};
  const double amplitude = (index % 2 == 0 ? 1 : -1) * amplitudes[index / 8 % amplitudes.size()];
  const double waves = half_waves[index / 2 % half_waves.size()];
  const Scales sizes = magnitudes(grid, base);
  Profile change;
  for (int j = 0; j < grid.layout->unknowns; ++j) {
    const double size = amplitude * (sizes[j] > 0 ? sizes[j] : 1.0) *
                        share_of(grid.layout->model.unknowns[j].part, index / 2);
    const Sampler shape = [&](const double* points, double* values) {
      std::transform(points, points + series_terms, values, [&](double at) {
        const double angle = std::numbers::pi * waves * (at - grid.domain.from) / grid.length();
        return waves == 0 ? size : size * std::sin(angle);
      });
    };
    change.unknowns.push_back(fit_curve(shape, {grid.domain.from, grid.domain.to}));
  }
  change.parameters.resize(grid.layout->free_parameters);
  Vector dofs = to_dofs(grid, change);
  add_scaled(dofs, 1, base);
  return dofs;
}

Fault make_defined(FiniteProblem& problem, Iterate& iterate) {
  const Fault fault = iterate.evaluate(problem, &iterate.dofs);
  Witness
      witness;  // NOLINT(misc-const-correctness): what other starts read is no cause of the fault
  for (int index = 0; fault && index < varied_starts + shrinking_tries; ++index) {
    Vector dofs(iterate.dofs.size());
    if (index < varied_starts) {
      dofs = varied_start(iterate.grid(), iterate.dofs, index);
    } else {
      add_scaled(dofs, integer_power(shrinking, index - varied_starts + 1), iterate.dofs);
    }
    if (!iterate.evaluate(problem, &dofs)) {
      iterate.dofs = std::move(dofs);
      return {};
    }
  }
  return fault;
}

}  // namespace tiba::detail
