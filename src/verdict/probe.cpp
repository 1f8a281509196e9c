#include "verdict/probe.hpp"

#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

/// The slope term may be at most this many times the reaction, or the bound that the maximum
/// principle gives would be too weak to stand in for a probe.
constexpr double weakest_reaction = 1e3;
/// A problem that amplifies less than this is far from singular, and is spared that test.
constexpr double suspect_amplification = 1e4;
/// Beyond this, the factors of an earlier Newton step may be far off, however short the steps
/// since. They would hide that y'' = tanh(y) + 1 has run off to where it is flat.
constexpr double stale_amplification = 1e6;

bool obeys_maximum_principle(const System& system) {
  const Layout& layout = system.layout();
  const Grid& grid = system.grid;
  if (layout.unknowns != 1 || layout.states != 2 || layout.has_integrals || layout.parameters > 0 ||
      layout.functionals.size() != 2 || layout.model.conditions.size() != 2) {
    return false;
  }
  // The value must be given at each end.
  std::array<bool, 2> is_given{};
  for (const int index : layout.functionals) {
    const Input& input = layout.program.inputs[index];
    const Kernel& operand = layout.kernel(input.operand);
    if (input.role != Role::point || !operand.is_symbol ||
        layout.sources_of(operand)[0].index != 0) {
      return false;
    }
    is_given[0] = is_given[0] || input.from == grid.domain.from;
    is_given[1] = is_given[1] || input.from == grid.domain.to;
  }
  if (!is_given[0] || !is_given[1] || system.scalars.conditions[0].reach[0] == 0 ||
      system.scalars.conditions[1].reach[0] == 0) {
    return false;
  }
  // The reaction must damp, and not be negligible beside the other terms.
  const double sign = std::copysign(1.0, system.partial(0, 0, 2)[0]);
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int node = 0; node < panel_nodes; ++node) {
      const double reaction = -sign * system.partial(p, 0, 0)[node];
      if (sign * system.partial(p, 0, 2)[node] <= 0 ||
          weakest_reaction * reaction * grid.length() < std::abs(system.partial(p, 0, 1)[node]) ||
          reaction < 0) {
        return false;
      }
    }
  }
  return true;
}

/// Whether the first unknown is below the rounding of its scale at one of the ends.
bool has_grown(const Iterate& iterate) {
  const Grid& grid = iterate.grid();
  return std::min(std::abs(grid.slots_at(0, -1, iterate.dofs).front()),
                  std::abs(grid.slots_at(grid.end_cell(1), 1, iterate.dofs).front())) <
         epsilon * iterate.scales.front();
}

/// The response to `weight` times the usual forcing, which is left in `forcing`.
Probe respond(const Iterate& iterate, Vector& forcing, double weight) {
  const auto weighted = [weight](double value) { return weight * value; };
  forcing = probe_forcing(iterate, 0);
  std::transform(forcing.begin(), forcing.end(), forcing.begin(), weighted);
  Probe probe{iterate.solve(forcing), iterate.scales};
  std::transform(probe.scales.begin(), probe.scales.end(), probe.scales.begin(), weighted);
  probe.amplification = iterate.norm(probe.response) / weight;
  return probe;
}

}  // namespace

Vector probe_forcing(const Iterate& iterate, int seed) {
  const System& system = iterate.system;
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  Noise noise(seed);
  Vector forcing(system.size());
  for (int i = 0; i < layout.unknowns; ++i) {
    const std::array<double, 4> cubic{noise.away_from_zero(), 4 * noise.next(), 4 * noise.next(),
                                      4 * noise.next()};
    for (int j = 0; j < layout.unknowns; ++j) {
      const int highest = layout.slot(j, layout.order(j));
      const double size = iterate.scales[j] / integer_power(grid.length(), layout.order(j));
      for (int p = 0; p < grid.cell_count() && layout.reads(i, highest); ++p) {
        const double* const points = system.points(p);
        const double* const leading = system.partial(p, i, highest);
        double* const rows = &forcing[system.equation_row(p, i)];
        for (int node = 0; node < panel_nodes; ++node) {
          const double s = (points[node] - grid.domain.from) / grid.length() - 0.5;
          rows[node] +=
              size * leading[node] * (cubic[0] + s * (cubic[1] + s * (cubic[2] + s * cubic[3])));
        }
      }
    }
  }
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    forcing[system.condition_row(c)] =
        noise.away_from_zero() * system.scalars.conditions[c].natural_change(iterate.scales);
  }
  return forcing;
}

double amplification_of_conditions(const Iterate& iterate) {
  Vector forcing = probe_forcing(iterate, 0);
  std::fill_n(forcing.begin(), iterate.grid().cell_count() * iterate.system.cell_rows(), 0.0);
  return iterate.norm(iterate.solve(forcing));
}

/// At the start of a branch its parameter is held, and so is exact whatever its value.
bool is_exact_zero(const Iterate& iterate) {
  const Model& model = iterate.layout().model;
  const bool is_held = model.variation && model.steering == nullptr && model.parameters.size() == 1;
  return !model.linear &&
         largest(iterate.dofs.data(), count(iterate.dofs) - (is_held ? 1 : 0)) == 0;
}

std::optional<Probe> take_probe(FiniteProblem& problem, Iterate& iterate, bool even_at_zero) {
  const bool linear = problem.model.linear;
  if (obeys_maximum_principle(iterate.system) || (!even_at_zero && is_exact_zero(iterate))) {
    return std::nullopt;
  }
  Vector forcing;
  Probe probe = respond(iterate, forcing, 1);
  if (!linear && probe.amplification > stale_amplification &&
      !iterate.evaluate(problem, &iterate.dofs)) {
    iterate.factor();
    probe = respond(iterate, forcing, 1);
  }
  // A solution that has grown huge leaves no room for a response that grows as much again.
  if (const double size = largest(iterate.scales.data(), count(iterate.scales));
      !std::isfinite(probe.amplification) && size > 1 && has_grown(iterate)) {
    probe = respond(iterate, forcing, 1 / size);
  }
  probe.looks_singular =
      std::isfinite(probe.amplification) &&
      (probe.amplification > suspect_amplification || iterate.solver->had_zero_pivot) &&
      is_singular_to_rounding(iterate, forcing, probe.response);
  return probe;
}

}  // namespace tiba::detail
