#include "tiba/detail/curve_view.hpp"

#include "curve/curve.hpp"

namespace tiba::detail {

double evaluate(const Curve& curve, double at, int order) {
  return curve.mesh->contains(at) ? value_at(curve, at, order)
                                  : std::numeric_limits<double>::quiet_NaN();
}

std::span<const double> corners(const Curve& curve) { return curve.mesh->corners; }

std::span<const double> landmarks(const Curve& curve) { return curve.mesh->landmarks; }

std::array<double, 2> range(const Curve& curve) { return curve.mesh->ends(); }

}  // namespace tiba::detail
