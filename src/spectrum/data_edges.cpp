#include "spectrum/data_edges.hpp"

#include "adapt/edges.hpp"
#include "pencil/pencil.hpp"
#include "spectrum/rate_edges.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {
namespace {

/// So each panel has another at least its own width away.
constexpr int least_panels = 4;
/// A singular factor would have its panel halved for ever.
constexpr int most_halvings = 7;
constexpr double room_to_halve = 1e3;

/// The tail that smooth data may have, beside its size. The response to a neighbouring panel has
/// the kernel's singularity at its edge.
constexpr double smooth_tail = 1e-5;
constexpr double neighbour_tail = 1e-2;
/// A coefficient's size is taken panel by panel, down to this share of its largest.
constexpr double least_local_size = 1e-8;

/// One value for each node of each panel.
using Response = Vector;

/// Of one equation, to generic values on the panels near each, or on those further off.
Response response_through_integrals(const System& system, int equation, bool near) {
  const Grid& grid = system.grid;
  Noise noise(equation);
  Vector dofs(grid.function_dofs());
  std::generate(dofs.begin(), dofs.end(), [&noise] { return noise.away_from_zero(); });
  Response response(grid.cells.size() * panel_nodes);
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& own = grid.cells[p];
    for (int q = 0; q < grid.cell_count(); ++q) {
      const double apart = std::max(grid.cells[q].left - own.right, own.left - grid.cells[q].right);
      for (int node = 0; node < panel_nodes && q != p && (apart < own.half_width()) == near;
           ++node) {
        const std::size_t row = system.equation_row(p, equation) + node;
        response[p * panel_nodes + node] +=
            dot(&system.nonlocal[row * dofs.size() + grid.offset(q, 0)], &dofs[grid.offset(q, 0)],
                grid.cell_dofs);
      }
    }
  }
  return response;
}

Response coefficient(const System& system, int equation, int partial) {
  Response response;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    const double* const own = system.partial(p, equation, partial);
    response.insert(response.end(), own, own + panel_nodes);
  }
  return response;
}

void halve_where_unresolved(const Response& response, double allowed, Vector& pieces,
                            double least_share = 1, const Response& other_part = {}) {
  const double least_size = least_share * std::max(largest(response), largest(other_part));
  for (int p = 0; p < count(pieces); ++p) {
    const double size =
        std::max({least_size, largest(&response[p * panel_nodes], panel_nodes),
                  other_part.empty() ? 0.0 : largest(&other_part[p * panel_nodes], panel_nodes)});
    Series24 series;
    PanelBasis::get(Lean::none).as_series(0, &response[p * panel_nodes], 1, series.data());
    pieces[p] = largest(&series[tail_degree], 2) > allowed * size ? 2 : pieces[p];
  }
}

}  // namespace

Vector edges_for_data(const FiniteProblem& problem, double unit) {
  const Layout& layout = problem.layout;
  if (!layout.has_integrals && layout.knowns == 0) {
    return problem.first_edges;
  }
  Vector edges = subdivided(problem.first_edges, layout.has_integrals ? least_panels : 1);
  for (int round = 0;
       round < most_halvings && count(edges) * panel_unknowns(problem.model) < problem.max_unknowns;
       ++round) {
    System system(Grid(layout, edges));
    evaluate_at_eigenvalue(problem, system, generic_fraction * unit);
    Vector pieces(system.grid.cells.size(), 1.0);
    for (int i = 0; i < layout.unknowns; ++i) {
      for (int partial = 0; partial < layout.partials(); ++partial) {
        if (layout.reads(i, partial)) {
          halve_where_unresolved(
              coefficient(system, i, partial), smooth_tail, pieces, least_local_size,
              layout.model.is_complex ? coefficient(system, layout.twin(i), partial) : Response{});
        }
      }
      if (layout.has_integrals) {
        halve_where_unresolved(response_through_integrals(system, i, false), smooth_tail, pieces);
        halve_where_unresolved(response_through_integrals(system, i, true), neighbour_tail, pieces);
      }
    }
    // Panels beside a singularity keep room to be halved.
    for (int p = 0; p < count(pieces); ++p) {
      const Cell& cell = system.grid.cells[p];
      pieces[p] =
          cell.half_width() > room_to_halve * narrowest(system.grid, cell.point(0)) ? pieces[p] : 1;
    }
    if (largest(pieces) == 1) {
      break;
    }
    edges = cut_evenly(system.grid, pieces);
  }
  return edges;
}

}  // namespace tiba::detail
