#include "system/regrid.hpp"

#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// A rate times a half-width. Beyond it the nodes cannot resolve a mode, and leaning damps it.
constexpr double leaning = 16;
/// The rates are read this share of a half-width inside each edge, where the data may jump.
constexpr double inset = 0.1;

}  // namespace

Lean lean_for(const System& old, double left, double right) {
  const double half = (right - left) / 2;
  Lean lean = Lean::none;
  for (const double at : {left + inset * half, right - inset * half}) {
    const int p = old.grid.locate(at);
    const Cell& cell = old.grid.cells[p];
    const Vector& nodes = cell.basis->nodes;
    const auto node =
        std::lower_bound(nodes.begin(), nodes.end() - 1, cell.reference(at)) - nodes.begin();
    const double trace = sum_of_rates(old, p, static_cast<int>(node)).value_or(0);
    const Lean here = trace < 0 ? Lean::right : Lean::left;
    if (!(std::abs(trace) * half > leaning) || (lean != Lean::none && here != lean)) {
      return Lean::none;
    }
    // Leaning would amplify a fast mode that runs the other way.
    const Rates rates = local_rates(old, p, static_cast<int>(node), leaning / half);
    if (std::min(rates.growing, rates.decaying) * half > leaning) {
      return Lean::none;
    }
    lean = here;
  }
  return lean;
}

Grid regrid(const System& old, const Vector& edges, KeptCells* kept) {
  std::vector<Cell> cells;
  cells.reserve(edges.size() - 1);
  for (int i = 0, p = 0; i + 1 < count(edges); ++i) {
    while (old.grid.cells[p].right <= edges[i]) {
      ++p;
    }
    const Cell& before = old.grid.cells[p];
    const bool same = kept != nullptr && before.left == edges[i] && before.right == edges[i + 1];
    const Basis* const basis = same && old.is_up_to_date(p)
                                   ? before.basis
                                   : &PanelBasis::get(lean_for(old, edges[i], edges[i + 1]));
    if (same && basis == before.basis) {
      kept->push_back({i, p});
    }
    cells.push_back({{edges[i], edges[i + 1]}, basis});
  }
  return {old.layout(), old.grid.domain, std::move(cells)};
}

}  // namespace tiba::detail
