#include "system/nested.hpp"

namespace tiba::detail {
namespace {

/// Where a part lies in the reference variable of a whole panel.
struct Placement {
  Placement(const Extent& whole, double left, double right)
      : centre(((left - whole.left) - (whole.right - right)) / (whole.right - whole.left)),
        stretch((right - left) / (whole.right - whole.left)) {}

  double centre;
  double stretch;
};

/// Fills the dofs of one unknown on the parts from `first` to before `last` of one panel.
void interpolate_parts(const Cell& whole, const double* dofs, int unknown, const Grid& fine,
                       int first, int last, Vector& out) {
  const int order = fine.layout->order(unknown);
  for (int depth = 0; depth <= order; ++depth) {
    Series24 series;
    whole.panel().as_series(depth, dofs, 1, series.data());
    for (int p = first; p < last; ++p) {
      const Cell& part = fine.cells[p];
      const Placement place(whole, part.left, part.right);
      const double factor = integer_power(place.stretch, order - depth);
      double* const own = &out[fine.offset(p, unknown)];
      if (depth > 0) {
        own[panel_nodes + depth - 1] = factor * sum_series(series.data(), place.centre);
        continue;
      }
      simd().sum_series_on(series.data(), part.basis->nodes.data(), place.centre, place.stretch,
                           own);
      std::transform(own, own + panel_nodes, own, [factor](double z) { return factor * z; });
    }
  }
}

}  // namespace

bool is_nested(const Grid& fine, const Grid& coarse) {
  auto whole = coarse.cells.begin();
  for (const Cell& part : fine.cells) {
    if (whole == coarse.cells.end() || part.left < whole->left || part.right > whole->right) {
      return false;
    }
    whole += part.right == whole->right ? 1 : 0;
  }
  return !coarse.is_uniform();
}

Vector nested_dofs(const Grid& fine, const Grid& coarse, const Vector& dofs) {
  Vector out(fine.size());
  for (int p = 0, last = 0; last < fine.cell_count(); ++p) {
    const Cell& whole = coarse.cells[p];
    const int first = last;
    while (last < fine.cell_count() && fine.cells[last].right <= whole.right) {
      ++last;
    }
    const Cell& part = fine.cells[first];
    if (part.left == whole.left && part.right == whole.right && part.basis == whole.basis) {
      std::copy_n(&dofs[coarse.offset(p, 0)], coarse.cell_dofs, &out[fine.offset(first, 0)]);
      continue;
    }
    for (int j = 0; j < fine.layout->unknowns; ++j) {
      interpolate_parts(whole, &dofs[coarse.offset(p, j)], j, fine, first, last, out);
    }
  }
  std::copy(dofs.begin() + coarse.function_dofs(), dofs.end(), out.begin() + fine.function_dofs());
  return out;
}

Gap nested_difference(const Curve& fine, const Grid& coarse, int unknown, const Vector& dofs) {
  const Vector& edges = fine.mesh->edges;
  Gap gap;
  int index = 0;
  for (int p = 0; p < coarse.cell_count(); ++p) {
    const Cell& whole = coarse.cells[p];
    Series24 series;
    whole.panel().as_series(coarse.layout->order(unknown), &dofs[coarse.offset(p, unknown)], 1,
                            series.data());
    for (; index < fine.mesh->pieces() && edges[index + 1] <= whole.right; ++index) {
      const Placement place(whole, edges[index], edges[index + 1]);
      std::array<double, panel_nodes> values;
      simd().sum_series_on(series.data(), check_points().data(), place.centre, place.stretch,
                           values.data());
      widen_gap(gap, fine, index, values.data());
    }
  }
  return gap;
}

}  // namespace tiba::detail
