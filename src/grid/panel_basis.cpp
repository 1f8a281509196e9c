#include "grid/panel_basis.hpp"

#include "numeric/chebyshev.hpp"
#include "numeric/wide.hpp"

namespace tiba::detail {
namespace {

// The tables are built in extended precision, from series long enough to be exact in double.
constexpr int wide_terms = 48;
using WideSeries = std::array<Wide, wide_terms>;

constexpr double frequency = 0.5;  // the method's omega
/// A Jacobi exponent just above -1 gives nearly Radau nodes, still strictly inside the panel.
constexpr double leaning_exponent = -0.99;

Wide sum(const WideSeries& series, Wide at) {
  Wide last = 0;
  Wide before = 0;
  for (int k = wide_terms - 1; k >= 1; --k) {
    before = std::exchange(last, 2 * at * last + series[k] - before);
  }
  return at * last + series[0] - before;
}

/// The integral from the centre.
WideSeries integrated(const WideSeries& series) {
  WideSeries area{};
  for (int k = 1; k + 1 < wide_terms; ++k) {
    area[k] = ((k == 1 ? 2 : 1) * series[k - 1] - series[k + 1]) / (2 * k);
  }
  area[0] = -sum(area, 0);
  return area;
}

/// The series of the trigonometric polynomials that are 1 at one node and 0 at the others.
std::vector<WideSeries> cardinal_functions(const Vector& nodes) {
  const auto sines = [&nodes](Wide at) {
    std::array<Wide, panel_nodes> all{};
    for (int j = 0; j < panel_nodes; ++j) {
      all[j] = wide_sin(frequency * (at - nodes[j]) / 2);
    }
    return all;
  };
  const auto product_without = [](const std::array<Wide, panel_nodes>& factors, int skipped) {
    Wide product = 1;
    for (int j = 0; j < panel_nodes; ++j) {
      product *= j == skipped ? 1 : factors[j];
    }
    return product;
  };
  std::array<Wide, panel_nodes> at_own_node{};
  for (int j = 0; j < panel_nodes; ++j) {
    at_own_node[j] = product_without(sines(nodes[j]), j);
  }
  std::vector<WideSeries> functions(panel_nodes);
  for (int i = 0; i < wide_terms; ++i) {
    const Wide point = wide_cos(wide_pi() * (i + 0.5) / wide_terms);
    const auto factors = sines(point);
    for (int j = 0; j < panel_nodes; ++j) {
      Wide term = 2 * product_without(factors, j) / at_own_node[j] / wide_terms;
      Wide before = term * point;
      for (int k = 0; k < wide_terms; ++k) {
        functions[j][k] += k == 0 ? term / 2 : term;
        before = std::exchange(term, 2 * point * term - before);
      }
    }
  }
  // With an even number of nodes the space holds the constants only to a few roundings.
  // Sharing out that defect makes low-degree polynomials exact.
  for (int k = 0; k < wide_terms; ++k) {
    Wide defect = k == 0 ? 1 : 0;
    for (const WideSeries& function : functions) {
      defect -= function[k];
    }
    for (WideSeries& function : functions) {
      function[k] += defect / panel_nodes;
    }
  }
  return functions;
}

}  // namespace

PanelBasis::PanelBasis(Lean lean) {
  for (const Wide node : jacobi_nodes(lean == Lean::right ? leaning_exponent : 0,
                                      lean == Lean::left ? leaning_exponent : 0)) {
    nodes.push_back(static_cast<double>(2 / frequency * wide_asin(node * wide_sin(frequency / 2))));
    top_modes_[0].push_back(std::cos(tail_degree * std::acos(nodes.back())));
    top_modes_[1].push_back(std::cos((tail_degree + 1) * std::acos(nodes.back())));
  }
  std::vector<WideSeries> columns = cardinal_functions(nodes);
  for (int depth = 0; depth <= max_order; ++depth) {
    Tables& tables = tables_[depth];
    tables.nodal = Buffer(columns.size() * panel_nodes);
    tables.series = Buffer(columns.size() * series_terms);
    double* nodal = tables.nodal.data();
    double* series = tables.series.data();
    node_matrices_[depth] = nodal;
    for (WideSeries& column : columns) {
      for (const double node : nodes) {
        *nodal++ = static_cast<double>(sum(column, node));
      }
      for (int k = 0; k < series_terms; ++k) {
        *series++ = static_cast<double>(column[k]);
      }
      tables.ends[0].push_back(static_cast<double>(sum(column, -1)));
      tables.ends[1].push_back(static_cast<double>(sum(column, 1)));
      column = integrated(column);
    }
    tables.all_ends.resize(columns.size() * end_rows(depth));
    for (int row = 0; row < 2 * depth; ++row) {
      const Vector& weights = tables_[depth - row / 2].ends[row % 2];
      for (int column = 0; column < count(weights); ++column) {
        tables.all_ends[column * end_rows(depth) + row] = weights[column];
      }
    }
    columns.push_back({1});
  }
  for (int node = 0; node < panel_nodes; ++node) {
    std::copy_n(tables_[0].series.data() + node * series_terms, panel_nodes,
                leading_terms_.data() + node * panel_nodes);
  }
}

const PanelBasis& PanelBasis::get(Lean lean) {
  if (lean == Lean::none) {
    static const PanelBasis symmetric(lean);
    return symmetric;
  }
  static const PanelBasis rightward(Lean::right);
  static const PanelBasis leftward(Lean::left);
  return lean == Lean::right ? rightward : leftward;
}

void PanelBasis::row(int depth, double at, double* out) const {
  if (std::abs(at) >= 1) {
    std::copy_n(end_row(depth, at > 0 ? 1 : 0), panel_nodes + depth, out);
    return;
  }
  for (int column = 0; column < panel_nodes + depth; ++column) {
    out[column] = sum_series(series_matrix(depth) + column * series_terms, at);
  }
}

void PanelBasis::interpolate(const Extent& cell, std::span<const CurvePointer> levels,
                             double* dofs) const {
  const int order = count(levels) - 1;
  sample(*levels[order], cell.left, cell.right, nodes.data(), dofs);
  const double factor = 1 / cell.stretch(order);
  std::transform(dofs, dofs + panel_nodes, dofs, [factor](double z) { return factor * z; });
  for (int k = 0; k < order; ++k) {
    dofs[panel_nodes + order - 1 - k] = value_at(*levels[k], cell.point(0)) / cell.stretch(k);
  }
}

}  // namespace tiba::detail
