#include "curve/poles.hpp"

namespace tiba::detail {
namespace {

/// Bisection takes a piece on a pole far below this share of the interval.
constexpr double widest_pole_piece = 1e-4;
/// A series whose last terms are this large beside its largest has not converged.
constexpr double unconverged_tail = 1e-4;
/// A jump fails to converge too, but does not stand this far above the rest of the curve.
constexpr double least_pole_height = 1e3;

/// The ordinary size is the 90th percentile, since few evenly spaced samples fall near a pole.
constexpr int size_samples = 101;
constexpr int ordinary_rank = 90;

}  // namespace

double ordinary_size(const Curve& curve) {
  const Vector& edges = curve.mesh->edges;
  Vector sizes;
  for (int i = 0; i < size_samples; ++i) {
    const double fraction = (i + generic_fraction) / size_samples;
    sizes.push_back(
        std::abs(value_at(curve, edges.front() + fraction * (edges.back() - edges.front()))));
  }
  std::nth_element(sizes.begin(), sizes.begin() + ordinary_rank, sizes.end());
  return sizes[ordinary_rank];
}

std::vector<int> poles(const Curve& curve) {
  const Vector& edges = curve.mesh->edges;
  std::vector<int> found;
  double ordinary = -1;
  for (int index = 0; index < curve.mesh->pieces(); ++index) {
    const double size = largest(curve.piece(index), series_terms);
    if (edges[index + 1] - edges[index] < widest_pole_piece * (edges.back() - edges.front()) &&
        series_tail(curve.piece(index)) > unconverged_tail * size) {
      ordinary = ordinary < 0 ? ordinary_size(curve) : ordinary;
      if (size > least_pole_height * ordinary) {
        found.push_back(index);
      }
    }
  }
  return found;
}

}  // namespace tiba::detail
