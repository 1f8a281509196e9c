#include "system/regrid.hpp"

#include "system/rates.hpp"

namespace tiba::detail {
namespace {

constexpr double leaning = 16;  // a rate times a half-width, beyond which leaning nodes pay

Lean lean_for(const System& old, double left, double right) {
  const double half = (right - left) / 2;
  Lean lean = Lean::none;
  for (const double at : {left + 0.1 * half, right - 0.1 * half}) {
    const int p = old.grid.locate(at);
    const Cell& cell = old.grid.cells[p];
    const Vector& nodes = cell.basis->nodes;
    const auto node =
        std::lower_bound(nodes.begin(), nodes.end() - 1, cell.reference(at)) - nodes.begin();
    const double trace = local_rates(old, p, static_cast<int>(node), unbounded).trace;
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

}  // namespace

Grid regrid(System& old, const Vector& edges, bool reuse) {
  std::vector<Cell> cells;
  cells.reserve(edges.size() - 1);
  Small<std::pair<int, int>, 16> unchanged;
  for (int i = 0, p = 0; i + 1 < count(edges); ++i) {
    while (old.grid.cells[p].right <= edges[i]) {
      ++p;
    }
    const Cell& before = old.grid.cells[p];
    const bool same = reuse && before.left == edges[i] && before.right == edges[i + 1];
    const Basis* const basis = same && before.evaluated
                                   ? before.basis
                                   : &PanelBasis::get(lean_for(old, edges[i], edges[i + 1]));
    if (same && basis == before.basis) {
      unchanged.emplace_back(i, p);
    }
    cells.push_back({edges[i], edges[i + 1], basis});
  }
  for (const auto& [i, p] : unchanged) {
    std::swap(cells[i], old.grid.cells[p]);
  }
  return {old.layout(), old.grid.domain, std::move(cells)};
}

}  // namespace tiba::detail
