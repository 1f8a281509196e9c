#include "adapt/hopeless.hpp"

namespace tiba::detail {
namespace {

/// So many panels are sampled, evenly among the rough ones, and most of them must stay rough.
constexpr int sampled_panels = 9;
/// The last terms of noise are about as large as the others. Fainter noise than this, beside the
/// data itself, may average out.
constexpr double rough_share = 0.05;
constexpr double faint_noise = 1e-4;

bool has_rough_data(const Layout& layout, const Extent& piece) {
  Series24 points;
  std::transform(series_points().begin(), series_points().end(), points.begin(),
                 [&piece](double reference) { return piece.point(reference); });
  for (int i = 0; i < layout.unknowns; ++i) {
    const Kernel& kernel = layout.equation(i);
    Vector knowns(static_cast<std::size_t>(kernel.knowns) * series_terms);
    kernel.prepare(kernel.expression,
                   {.count = series_terms, .x = points.data(), .knowns = knowns.data()});
    for (int k = 0; k < count(knowns); k += series_terms) {
      Series24 series;
      fit_series(&knowns[k], series.data());
      const double tail = largest(&series[panel_nodes], series_terms - panel_nodes);
      if (tail > rough_share * largest(&series[1], series_terms - 1) &&
          tail > faint_noise * std::abs(series[0])) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

bool data_stays_rough(const System& system, const Tails& tails, double max_unknowns) {
  std::vector<Cell> rough;
  for (int p = 0; p < count(tails); ++p) {
    if (tails[p].is_rough() && !tails[p].is_noise) {
      rough.push_back(system.grid.cells[p]);
    }
  }
  const double narrowing = std::min(1.0, count(rough) * system.grid.cell_dofs / max_unknowns);
  int votes = 0;
  for (int i = 0; i < sampled_panels && !rough.empty(); ++i) {
    const Cell& cell = rough[(2 * i + 1) * rough.size() / (2 * sampled_panels)];
    votes +=
        has_rough_data(system.layout(), {cell.point(-narrowing), cell.point(narrowing)}) ? 1 : -1;
  }
  return votes > 0;
}

}  // namespace tiba::detail
