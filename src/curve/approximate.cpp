#include "curve/approximate.hpp"

namespace tiba::detail {
namespace {

/// Bisection may add this many pieces for each that it was given, and a fixed number besides,
/// which bounds the work on data that never becomes smooth.
constexpr int pieces_per_edge = 4;
constexpr int spare_pieces = 20'000;
/// Of the interval. It ends the descent to a singularity at x = 0, where doubles do not run out.
constexpr double narrowest_share = 1e-30;
/// Of its distance from 0. On a narrower piece, rounding moves the outer samples noticeably.
constexpr double narrowest_relative_width = 4096 * epsilon;
/// Halving shrinks the tail of a real feature at least this much in one half; not that of noise.
constexpr double least_tail_gain = 8;
/// Waves that are not yet resolved gain nothing either. So a tail counts as noise only if it is
/// this small, or its piece is this narrow a share of the interval.
constexpr double loudest_noise = 1e-9;
constexpr double widest_noisy_share = 1e-4;

struct Fit {
  double left = 0;
  double right = 0;
  Series24 series{};
  double tail = 0;
};

Fit fit(const Sampler& sampler, double left, double right) {
  const Series24 series = fit_piece(sampler, left, right);
  return {left, right, series, series_tail(series.data())};
}

}  // namespace

Series24 fit_piece(const Sampler& sampler, double left, double right) {
  Series24 points;
  Series24 values;
  for (int i = 0; i < series_terms; ++i) {
    points[i] = left + (right - left) * (1 + series_points()[i]) / 2;
  }
  sampler(points.data(), values.data());
  Series24 series;
  fit_series(values.data(), series.data());
  return series;
}

Sampler known_function(const Kernel& kernel) {
  return [&kernel](const double* points, double* values) {
    Small<double, series_terms> knowns(static_cast<std::size_t>(kernel.knowns) * series_terms);
    const Batch batch{
        .count = series_terms, .x = points, .knowns = knowns.data(), .values = values};
    kernel.prepare(kernel.expression, batch);
    kernel.evaluate(kernel.expression, batch);
  };
}

Curve approximate(const Sampler& sampler, const Vector& edges, double tolerance, Mesh mesh,
                  const std::function<double(double)>& noise) {
  std::vector<Fit> pending;
  double size = 0;
  for (int i = count(edges) - 1; i > 0; --i) {
    pending.push_back(fit(sampler, edges[i - 1], edges[i]));
    size = std::max(size, largest(pending.back().series));
  }
  const int budget = pieces_per_edge * count(edges) + spare_pieces;
  const double length = edges.back() - edges.front();
  Curve curve;
  curve.accuracy = std::max(tolerance, curve.accuracy);
  mesh.edges = {edges.front()};
  while (!pending.empty()) {
    const Fit whole = pending.back();
    pending.pop_back();
    const double middle = (whole.left + whole.right) / 2;
    const double width = whole.right - whole.left;
    if (whole.tail > tolerance * size && count(mesh.edges) < budget &&
        width > std::max(narrowest_share * length, narrowest_relative_width * std::abs(middle)) &&
        !(noise && whole.tail <= noise(middle))) {
      const Fit left = fit(sampler, whole.left, middle);
      const Fit right = fit(sampler, middle, whole.right);
      const bool stuck = std::min(left.tail, right.tail) > whole.tail / least_tail_gain &&
                         (whole.tail < loudest_noise * size || width < widest_noisy_share * length);
      if (!stuck && std::isfinite(series_integral(left.series.data()) +
                                  series_integral(right.series.data()))) {
        pending.insert(pending.end(), {right, left});
        mesh.landmarks.push_back(middle);
        continue;
      }
    }
    mesh.edges.push_back(whole.right);
    curve.coefficients.insert(curve.coefficients.end(), whole.series.begin(), whole.series.end());
  }
  sort_distinct(mesh.landmarks);
  curve.mesh = std::make_shared<const Mesh>(std::move(mesh));
  return curve;
}

}  // namespace tiba::detail
