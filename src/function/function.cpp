#include "function/answer.hpp"

namespace tiba {

using detail::Access;

namespace {

/// The curve with NaN at each pole whose integral diverges.
detail::Curve with_divergence_marked(detail::Curve curve) {
  using namespace detail;
  const Vector& edges = curve.mesh->edges;
  const auto area = [&](int index) {
    return largest(curve.piece(index), series_terms) * (edges[index + 1] - edges[index]);
  };
  double total = 0;
  for (int index = 0; index < curve.mesh->pieces(); ++index) {
    total += area(index);
  }
  for (const int index : poles(curve)) {
    if (area(index) > 1e-4 * total) {
      curve.coefficients[index * series_terms] = std::numeric_limits<double>::quiet_NaN();
    }
  }
  return curve;
}

}  // namespace

const std::shared_ptr<const detail::Curve>& Function::checked() const {
  if (!curve_) {
    throw std::logic_error("tiba: this Function is empty; assign one from a solution first");
  }
  return curve_;
}

double Function::operator()(double at) const {
  detail::require_inside(*checked(), at);
  return detail::value_at(*curve_, at);
}

std::vector<double> Function::operator()(std::span<const double> points) const {
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), std::cref(*this));
  return values;
}

Function Function::derivative() const { return Access::function(detail::derivative(*checked())); }

Function Function::antiderivative() const {
  return Access::function(
      std::make_shared<detail::Curve>(detail::antiderivative(with_divergence_marked(*checked()))));
}

double Function::integral() const { return detail::integral(with_divergence_marked(*checked())); }

std::vector<double> Function::roots() const { return detail::roots(*checked()); }

double Function::max() const {
  const auto [at, side] = detail::extreme_point(*checked(), 1);
  return detail::value_at(*curve_, at, 0, side);
}

double Function::min() const {
  const auto [at, side] = detail::extreme_point(*checked(), -1);
  return detail::value_at(*curve_, at, 0, side);
}

double Function::argmax() const { return detail::extreme_point(*checked(), 1).first; }

double Function::argmin() const { return detail::extreme_point(*checked(), -1).first; }

std::array<double, 2> Function::interval() const { return detail::range(*checked()); }

}  // namespace tiba
