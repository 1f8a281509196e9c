#include "verdict/rounding.hpp"

#include <numeric>

#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// A first sample below this share of what matters is unlikely to be that low by chance.
constexpr double clearly_negligible = 1e-3;
/// Within this many half-widths of x = 0, the nodes' rounding is no more than that of the terms.
constexpr double near_origin = 4;

/// A quadrature's error is relative to the integral of magnitudes, which is not kept. This share of
/// the source stands in for it where the integral itself cancels.
constexpr double source_share = 0.25;

/// The size of each unknown on the cells that a row touches.
Scales local_sizes(const Grid& grid, const Row& row, const Vector& dofs) {
  Scales sizes(grid.layout->unknowns + grid.layout->free_parameters);
  for (const int p : row.cells) {
    for (int j = 0; j < grid.layout->unknowns; ++j) {
      const int centre = grid.offset(p, j) + grid.nodes + grid.layout->order(j) - 1;
      sizes[j] = std::max(sizes[j], std::abs(dofs[centre]));
    }
  }
  return sizes;
}

using NodeValues = std::array<double, panel_nodes>;
/// Those of each slot in turn.
using SlotValues = Small<double, 8 * panel_nodes>;

/// Each coefficient that is zero counts as a rounding of the leading one.
void add_zero_rounding(const System& system, int p, int equation, const SlotValues& values,
                       NodeValues& rows) {
  const Layout& layout = system.layout();
  for (int j = 0; j < layout.unknowns; ++j) {
    const double* const leading = system.partial(p, equation, layout.slot(j, layout.order(j)));
    const double size = epsilon / integer_power(system.grid.length(), layout.order(j));
    for (int node = 0; node < panel_nodes; ++node) {
      rows[node] += size * leading[node] * values[layout.slot(j, 0) * panel_nodes + node];
    }
  }
}

NodeValues term_rounding(const System& system, int p, int equation, const SlotValues& values,
                         Rounded what, int seed, Noise& noise) {
  // A coefficient is rounded the same way at every node, and each operation differently.
  static constexpr std::array<double, 5> biases{0.5, -0.3, -0.5, 0.4, 0.1};
  NodeValues rows{};
  NodeValues sums{};
  NodeValues sizes{};
  for (const int index : system.layout().slots_read(equation)) {
    const double bias = epsilon * biases[(index + 3 * seed) % biases.size()];
    const double* const factors = system.partial(p, equation, index);
    const double* const own = &values[static_cast<std::size_t>(index) * panel_nodes];
    for (int node = 0; node < panel_nodes; ++node) {
      const double term = factors[node] * own[node];
      rows[node] += bias * term;
      sums[node] += term;
      sizes[node] += std::abs(term);
    }
  }
  if (what == Rounded::zeros_too) {
    add_zero_rounding(system, p, equation, values, rows);
  }
  const double* const residual = &system.residual[system.equation_row(p, equation)];
  for (int node = 0; node < panel_nodes && what == Rounded::whole_problem; ++node) {
    sizes[node] += std::abs(residual[node] - (system.at_zero ? 0.0 : sums[node]));
  }
  for (int node = 0; node < panel_nodes; ++node) {
    rows[node] += epsilon / 2 * noise.next() * sizes[node];
  }
  return rows;
}

/// The nodes are rounded too, which matters where the data varies fast far from x = 0.
void add_node_rounding(const System& system, int p, const SlotValues& values, Noise& noise,
                       Vector& out) {
  const double* const points = system.points(p);
  NodeValues fractions{};
  for (int node = 1; node < panel_nodes; ++node) {
    const double blur = epsilon * std::abs(points[node]);
    fractions[node] = blur / 2 * noise.next() / (points[node] - points[node - 1] + blur);
  }
  for (int i = 0; i < system.layout().unknowns; ++i) {
    // How the equation changes from one node to the next while the unknowns keep their values.
    const double* const residual = &system.residual[system.equation_row(p, i)];
    NodeValues changes;
    std::adjacent_difference(residual, residual + panel_nodes, changes.begin());
    for (const int index : system.layout().slots_read(i)) {
      const double* const factors = system.partial(p, i, index);
      const double* const own = &values[static_cast<std::size_t>(index) * panel_nodes];
      for (int node = 1; node < panel_nodes; ++node) {
        changes[node] +=
            system.at_zero ? (factors[node] - factors[node - 1]) * own[node]
                           : (factors[node] + factors[node - 1]) / 2 * (own[node - 1] - own[node]);
      }
    }
    for (int node = 1; node < panel_nodes; ++node) {
      out[system.equation_row(p, i) + node] += fractions[node] * changes[node];
    }
  }
}

void write_equation_rounding(const System& system, const Vector& dofs, Rounded what, int seed,
                             Vector& out) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const bool homogeneous = what != Rounded::whole_problem;
  Noise noise(seed);
  Noise node_noise(seed + 200);
  SlotValues values(layout.slots.size() * panel_nodes, boost::container::default_init);
  for (int p = 0; p < grid.cell_count(); ++p) {
    grid.slots_at_nodes(p, dofs, values.data());
    for (int i = 0; i < layout.unknowns; ++i) {
      const NodeValues rows = term_rounding(system, p, i, values, what, seed, noise);
      std::copy(rows.begin(), rows.end(), &out[system.equation_row(p, i)]);
    }
    if (!homogeneous && layout.knowns > 0 &&
        std::abs(system.points(p)[0]) >= near_origin * grid.cells[p].half_width()) {
      add_node_rounding(system, p, values, node_noise, out);
    }
  }
  const std::size_t width = grid.function_dofs();
  for (std::size_t row = 0; row * width < system.nonlocal.size(); ++row) {
    const double term = dot(&system.nonlocal[row * width], dofs.data(), grid.function_dofs());
    const double source = homogeneous || !system.at_zero ? 0.0 : system.residual[row];
    out[row] +=
        (epsilon + system.quadrature_error) * (term + source_share * source) * (1 + noise.next());
  }
}

/// The place of a jump in the data is known only to a rounding, over which the highest derivative
/// is that of the wrong side.
void add_jump_rounding(const System& system, const Vector& dofs, int seed, Vector& out) {
  const Grid& grid = system.grid;
  Noise noise(seed + 300);
  const auto highest = [&](int p, int unknown, int end) {
    return grid.cells[p].stretch(system.layout().order(unknown)) *
           dot(grid.cells[p].panel().end_row(0, end), &dofs[grid.offset(p, unknown)], panel_nodes);
  };
  system.for_each_joint([&](int p, const Slot& slot) {
    if (slot.depth == 1) {
      out[system.joint_row(p, slot)] +=
          epsilon / 2 * noise.away_from_zero() * grid.cells[p].right *
          (highest(p, slot.unknown, 1) - highest(p + 1, slot.unknown, 0));
    }
  });
}

/// The relative change that rounding makes in a response that nearly solves the homogeneous
/// problem. Near 1, the problem is singular to working precision.
double nearness_to_singular(const Iterate& iterate, const Vector& response, Rounded what) {
  const double size = iterate.norm(response);
  Vector unit(response.size());
  add_scaled(unit, 1 / size, response);
  const double change = std::isfinite(size) ? largest_rounding_response(iterate, unit, what) : 0.0;
  return iterate.solver->had_zero_pivot ? std::max(change, 1.0) : change;
}

}  // namespace

Vector rounding_forcing(const Iterate& iterate, const Vector& dofs, Rounded what, int seed) {
  const System& system = iterate.system;
  Vector forcing(system.size());
  write_equation_rounding(system, dofs, what, seed, forcing);
  Noise noise(seed + 100);
  system.for_each_joint(dofs, [&](int row, double left, double /*right*/) {
    forcing[row] = epsilon * noise.next() * left;
  });
  if (what == Rounded::whole_problem && system.layout().knowns > 0) {
    add_jump_rounding(system, dofs, seed, forcing);
  }
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    const Row& row = system.scalars.conditions[c];
    const double size =
        row.magnitude(system.grid, dofs) +
        (what == Rounded::zeros_too ? row.natural_change(local_sizes(system.grid, row, dofs))
                                    : 0.0);
    forcing[system.condition_row(c)] =
        (epsilon / 2 + system.scalars.quadrature_error) * noise.away_from_zero() * size;
  }
  return forcing;
}

Vector jump_forcing(const Iterate& iterate, const Vector& dofs, int seed) {
  Vector forcing(iterate.system.size());
  add_jump_rounding(iterate.system, dofs, seed, forcing);
  return forcing;
}

double largest_rounding_response(const Iterate& iterate, const Vector& dofs, Rounded what) {
  double most = 0;
  for (int seed = 0; seed < rounding_samples; ++seed) {
    most = std::max(most, iterate.norm(iterate.solve(rounding_forcing(iterate, dofs, what, seed))));
  }
  return most;
}

double rounding_error(const Iterate& iterate, double negligible) {
  double error = epsilon;
  for (int seed = 0;
       seed < rounding_samples && (seed == 0 || error > clearly_negligible * negligible); ++seed) {
    error = std::max(error, iterate.norm(iterate.solve(rounding_forcing(
                                iterate, iterate.dofs, Rounded::whole_problem, seed))));
  }
  return error;
}

double elimination_error(const Iterate& iterate, const Vector& forcing, const Vector& dofs) {
  Vector defect;
  apply_jacobian(iterate.system, dofs, defect);
  add_scaled(defect, -1, forcing);
  return iterate.norm(iterate.solve(defect));
}

bool is_singular_to_rounding(const Iterate& iterate, const Vector& forcing,
                             const Vector& response) {
  // A linear problem's zeros are exact. If a constant is in its null space, the response to a
  // generic forcing cannot solve the system, and its defect shows that.
  return nearness_to_singular(iterate, response, Rounded::zeros_too) > singular_threshold &&
         (!iterate.layout().model.linear ||
          own_terms_are_singular(iterate, forcing, response, singular_threshold));
}

bool own_terms_are_singular(const Iterate& iterate, const Vector& forcing, const Vector& response,
                            double threshold) {
  return nearness_to_singular(iterate, response, Rounded::homogeneous_terms) > threshold ||
         elimination_error(iterate, forcing, response) >
             singular_threshold * iterate.norm(response);
}

}  // namespace tiba::detail
