#include "tiba/function.hpp"

#include "curve/poles.hpp"
#include "curve/roots.hpp"
#include "result/access.hpp"

namespace tiba {

using detail::Access;

namespace {

using SharedCurve = std::shared_ptr<const detail::Curve>;

/// The curve itself, or a copy with NaN at each pole whose integral diverges.
SharedCurve with_divergence_marked(const SharedCurve& curve) {
  const std::vector<int> divergent = detail::divergent_poles(*curve);
  if (divergent.empty()) {
    return curve;
  }
  auto marked = std::make_shared<detail::Curve>(*curve);
  for (const int index : divergent) {
    marked->coefficients[index * detail::series_terms] = std::numeric_limits<double>::quiet_NaN();
  }
  return marked;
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
  const SharedCurve integrand = with_divergence_marked(checked());
  auto area = std::make_shared<detail::Curve>(detail::antiderivative(*integrand));
  // Nothing writes to a curve that a Function holds, so the two can share it.
  area->slope = std::const_pointer_cast<detail::Curve>(integrand);
  return Access::function(std::move(area));
}

double Function::integral() const { return detail::integral(*with_divergence_marked(checked())); }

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
