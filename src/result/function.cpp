#include "tiba/function.hpp"

#include "curve/calculus.hpp"
#include "curve/search.hpp"
#include "result/access.hpp"

namespace tiba {

using detail::Access;

namespace {

detail::Extreme extreme(const detail::SharedCurve& curve, double sign) {
  return detail::checked_extreme(*detail::with_far_field(curve), sign);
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
  return detail::checked_value(*curve_, at);
}

std::vector<double> Function::operator()(std::span<const double> points) const {
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), std::cref(*this));
  return values;
}

Function Function::derivative() const {
  return Access::function(detail::checked_derivative(checked()));
}

Function Function::antiderivative() const {
  return Access::function(detail::checked_antiderivative(checked()));
}

double Function::integral() const { return detail::checked_integral(checked()); }

std::vector<double> Function::roots() const {
  return detail::checked_roots(*detail::with_far_field(checked()));
}

double Function::max() const { return extreme(checked(), 1).value; }

double Function::min() const { return extreme(checked(), -1).value; }

double Function::argmax() const { return extreme(checked(), 1).at; }

double Function::argmin() const { return extreme(checked(), -1).at; }

std::array<double, 2> Function::interval() const { return detail::range(*checked()); }

}  // namespace tiba
