#include "function/approximate.hpp"

namespace tiba::detail {
namespace {

struct Fit {
  double left = 0;
  double right = 0;
  Series24 series{};
  double tail = 0;
};

Fit fit(const Sampler& sampler, double left, double right) {
  const Series24 series = fit_piece(sampler, left, right);
  return {left, right, series, largest(&series[series_terms - 4], 4)};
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
  const int budget = 4 * count(edges) + 20'000;
  const double narrowest = 1e-30 * (edges.back() - edges.front());
  Curve curve;
  curve.accuracy = std::max(tolerance, curve.accuracy);
  mesh.edges = {edges.front()};
  while (!pending.empty()) {
    const Fit whole = pending.back();
    pending.pop_back();
    const double middle = (whole.left + whole.right) / 2;
    const double width = whole.right - whole.left;
    if (whole.tail > tolerance * size && count(mesh.edges) < budget &&
        width > std::max(narrowest, 4096 * epsilon * std::abs(middle)) &&
        !(noise && whole.tail <= noise(middle))) {
      const Fit left = fit(sampler, whole.left, middle);
      const Fit right = fit(sampler, middle, whole.right);
      // Noise stays as large in both halves; a real feature does not.
      const bool stuck =
          std::min(left.tail, right.tail) > whole.tail / 8 &&
          (whole.tail < 1e-9 * size || width < 1e-4 * (edges.back() - edges.front()));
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
