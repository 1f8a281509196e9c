// Trigonometric interpolation on a panel, with a period longer than the panel.
#pragma once

#include <array>

#include "grid/basis.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// The terms of this degree and the next are a panel's tail: the last two that its nodes determine.
inline constexpr int tail_degree = panel_nodes - 2;

/// Where the nodes crowd. Leaning towards the end that a fast mode decays to damps that mode
/// when the panel is too wide to resolve it.
enum class Lean { none, right, left };

class PanelBasis final : public Basis {
 public:
  static const PanelBasis& get(Lean lean);

  void at_nodes(int depth, const double* dofs, double factor, double* out) const override {
    if (depth > 0) {
      simd().multiply(node_matrix(depth), panel_nodes, panel_nodes + depth, dofs, factor, out);
    } else {
      std::transform(dofs, dofs + panel_nodes, out, [factor](double z) { return factor * z; });
    }
  }
  void as_series(int depth, const double* dofs, double factor, double* out) const override {
    simd().multiply(series_matrix(depth), series_terms, panel_nodes + depth, dofs, factor, out);
  }
  void row(int depth, double at, double* out) const override;
  void interpolate(const Extent& cell, std::span<const CurvePointer> levels,
                   double* dofs) const override;
  [[nodiscard]] const double* node_matrix(int depth) const override {
    return tables_[depth].nodal.data();
  }
  [[nodiscard]] const double* series_matrix(int depth) const override {
    return tables_[depth].series.data();
  }

  /// node_matrix() for each depth.
  [[nodiscard]] const double* const* node_matrices() const { return node_matrices_.data(); }

  /// row() at the left end (0) or the right end (1).
  [[nodiscard]] const double* end_row(int depth, int end) const {
    return tables_[depth].ends[end].data();
  }

  /// For an unknown of the given order, out[2 * k + end] is its k-th derivative at that end.
  /// `out` needs room for end_rows() entries.
  void at_ends(int order, const double* dofs, double* out) const {
    simd().multiply(tables_[order].all_ends.data(), end_rows(order), panel_nodes + order, dofs, 1,
                    out);
  }
  static constexpr int end_rows(int order) { return order <= 2 ? 4 : (2 * order + 7) / 8 * 8; }

  /// The series of the highest derivative, as far as its tail.
  [[nodiscard]] std::array<double, panel_nodes> leading_terms(const double* dofs) const {
    std::array<double, panel_nodes> terms;
    simd().multiply(leading_terms_.data(), panel_nodes, panel_nodes, dofs, 1, terms.data());
    return terms;
  }

  /// The Chebyshev polynomial of one of the tail's two degrees, at the nodes.
  [[nodiscard]] const double* top_mode(int degree) const {
    return top_modes_[degree - tail_degree].data();
  }

 private:
  explicit PanelBasis(Lean lean);

  struct Tables {
    Buffer nodal;
    Buffer series;
    std::array<Vector, 2> ends;
    Vector all_ends;
  };
  std::array<Tables, max_order + 1> tables_;
  std::array<const double*, max_order + 1> node_matrices_{};
  Buffer leading_terms_{std::size_t{panel_nodes} * panel_nodes};
  std::array<Vector, 2> top_modes_;
};

}  // namespace tiba::detail
