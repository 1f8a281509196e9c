#include "adapt/edges.hpp"

namespace tiba::detail {
namespace {

// The narrowest panel, relative to its distance from x = 0.
/// Some fifty doubles, for its sixteen nodes.
constexpr double narrowest_relative = 1e-14;
/// A kernel that forms x - t itself needs four more digits to see its singularity.
constexpr double narrowest_relative_for_kernel = 1e-10;

/// Beside x = 0, as a share of the interval: the inverse width to the power of the order must not
/// overflow.
double narrowest_share(int states) { return states > 4 ? 1e-25 : (states > 2 ? 1e-50 : 1e-90); }

/// An end panel whose half-width is below this share of the interval sits on a singularity, where
/// halving would change too little to show the error. So it is cut a sixteenth of the way from the
/// end, if it is wide enough beside its distance from x = 0.
constexpr double singular_share = 1e-9;
constexpr double off_centre_cut = 0.875;
constexpr double least_off_centre_width = 1e-12;

/// A panel within this factor of the narrowest cannot be split much further. Only a narrow share of
/// the interval counts, since an interval far from x = 0 may have few doubles altogether.
constexpr double crowded_factor = 8;
constexpr double crowded_share = 1e-6;
/// Uncrowded panels are sixteen times as wide.
constexpr double uncrowded_factor = 16 * crowded_factor;

/// Keeps a panel that is exactly wide enough from being cut for its rounding.
constexpr double rounding_allowance = 0.999;

}  // namespace

double narrowest(const Grid& grid, double at) {
  const double relative =
      grid.layout->has_rounded_kernel ? narrowest_relative_for_kernel : narrowest_relative;
  return std::max(relative * std::abs(at), grid.length() * narrowest_share(grid.layout->states));
}

Vector halved_edges(const Grid& grid) {
  Vector edges;
  edges.reserve(2 * grid.cells.size() + 1);
  for (const Cell& cell : grid.cells) {
    const bool tiny = cell.half_width() < singular_share * grid.length() &&
                      cell.half_width() > least_off_centre_width * std::abs(cell.point(0));
    const int side = cell.left == grid.domain.from ? -1 : (cell.right == grid.domain.to ? 1 : 0);
    edges.insert(edges.end(), {cell.left, cell.point(tiny ? off_centre_cut * side : 0.0)});
  }
  edges.push_back(grid.cells.back().right);
  return edges;
}

Vector uncrowded_edges(const FiniteProblem& problem, const Grid& grid) {
  const auto is_crowded = [&grid](const Cell& cell) {
    return cell.half_width() < crowded_factor * narrowest(grid, cell.point(0)) &&
           cell.half_width() < crowded_share * grid.length();
  };
  if (std::none_of(grid.cells.begin(), grid.cells.end(), is_crowded)) {
    return {};
  }
  return clear_of_corners(problem, grid, grid.edges(), uncrowded_factor);
}

Vector clear_of_corners(const FiniteProblem& problem, const Grid& grid, Vector edges,
                        double factor) {
  const Vector fixed =
      edges_from({problem.features.corners, {}}, problem.domain.from, problem.domain.to);
  std::erase_if(edges, [&](double at) {
    const auto above = std::lower_bound(fixed.begin(), fixed.end(), at);
    return *above != at && std::min(*above - at, at - *(above - 1)) < factor * narrowest(grid, at);
  });
  return edges;
}

Vector subdivided(const Vector& edges, int pieces) {
  Vector finer{edges.front()};
  for (int i = 1; i < count(edges); ++i) {
    const double width = edges[i] - edges[i - 1];
    const int parts = static_cast<int>(
        std::ceil(rounding_allowance * pieces * width / (edges.back() - edges.front())));
    for (int k = 1; k < parts; ++k) {
      finer.push_back(edges[i - 1] + width * k / parts);
    }
    finer.push_back(edges[i]);
  }
  return finer;
}

Vector cut_evenly(const Grid& grid, const Vector& pieces) {
  Vector edges{grid.domain.from};
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int k = 1; k < pieces[p]; ++k) {
      edges.push_back(grid.cells[p].point(2 * k / pieces[p] - 1));
    }
    edges.push_back(grid.cells[p].right);
  }
  sort_distinct(edges);
  return edges;
}

}  // namespace tiba::detail
