#include "adapt/straddling.hpp"

#include "adapt/edges.hpp"
#include "system/crossings.hpp"

namespace tiba::detail {
namespace {

// Shares of a panel that lie to the left of its crossing. Each is about a hundredth short of a
// node, where the local rates would be infinite.
constexpr double central_share = 0.533;
constexpr double outer_share = 0.797;
constexpr double share_slack = 0.007;

/// The new panel is this share as wide as the old one, and no edge stays within this share of its
/// width from it.
constexpr double narrowing = 0.8;
constexpr double clearance = 0.25;
/// A crossing this near a first edge, as a share of its panel, is a jump of the data or at an end.
constexpr double at_first_edge = 1e-3;

void straddle(const Vector& fixed, double at, Vector& edges) {
  const auto above = std::upper_bound(edges.begin(), edges.end() - 1, at);
  const double old_width = *above - *(above - 1);
  const auto next_fixed = std::upper_bound(fixed.begin(), fixed.end() - 1, at);
  const double room = std::min(*next_fixed - at, at - *(next_fixed - 1));
  if (std::abs((at - *(above - 1)) / old_width - central_share) < share_slack ||
      room < at_first_edge * old_width) {
    return;
  }
  const double width = std::min(narrowing * old_width, room / (central_share + clearance));
  const double left = at - central_share * width;
  std::erase_if(edges, [&](double edge) {
    return edge > left - clearance * width && edge < left + (1 + clearance) * width &&
           !std::binary_search(fixed.begin(), fixed.end(), edge);
  });
  edges.insert(std::upper_bound(edges.begin(), edges.end(), at), {left, left + width});
}

}  // namespace

Vector straddling_edges(const FiniteProblem& problem, const System& system, Vector edges) {
  for (const double at : singular_crossings(system)) {
    straddle(problem.first_edges, at, edges);
  }
  return edges;
}

Vector straddling_halves(const System& system) {
  Vector edges = halved_edges(system.grid);
  for (const double at : singular_crossings(system)) {
    const std::size_t p = system.grid.locate(at);
    const Cell& cell = system.grid.cells[p];
    if (std::abs((1 + cell.reference(at)) / 2 - central_share) < 2 * share_slack) {
      edges[2 * p + 1] = cell.left + (at - cell.left) / outer_share;
    }
  }
  return edges;
}

}  // namespace tiba::detail
