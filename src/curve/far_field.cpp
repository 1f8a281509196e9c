#include "curve/far_field.hpp"

#include "curve/taylor.hpp"

namespace tiba::detail {
namespace {

/// The share of the finite part that must fit: long enough for a decay to differ from a trend.
constexpr double far_share = 0.2;
/// Up to a quartic. Higher derivatives at an edge have too few digits.
constexpr int most_terms = 5;
/// A last term below this many misfits is the tail of a decay, and would run off to infinity.
constexpr double least_trend = 1e3;

/// Sets `beyond` to the polynomial of least degree that the far part of the curve has settled on.
void continue_to_infinity(Curve& curve) {
  const Mesh& mesh = *curve.mesh;
  for (const int end : {0, 1}) {
    if (!mesh.endless[end]) {
      continue;
    }
    const double allowed = promised_error * curve.accuracy * magnitude(curve);
    const double edge = end == 0 ? mesh.edges.front() : mesh.edges.back();
    const double back =
        (end == 0 ? far_share : -far_share) * (mesh.edges.back() - mesh.edges.front());
    const auto fits = [&](const Vector& taylor) {
      return std::abs(sum_taylor(taylor, back) - value_at(curve, edge + back)) <= allowed &&
             std::abs(sum_taylor(taylor, 0) - value_at(curve, edge)) <= allowed;
    };
    Vector taylor;
    double factorial = 1;
    for (int k = 0; k < most_terms && !fits(taylor); factorial *= ++k) {
      taylor.push_back(value_at(curve, edge, k) / factorial);
    }
    const int degree = count(taylor) - 1;
    if (!fits(taylor) || (degree > 0 && std::abs(taylor.back() * integer_power(back, degree)) <
                                            least_trend * allowed)) {
      taylor.resize(1);
    }
    curve.beyond[end] = taylor;
  }
}

}  // namespace

void set_accuracy_and_far_field(Curve& curve, double accuracy) {
  curve.accuracy = accuracy;
  continue_to_infinity(curve);
  for (Curve* level = &curve; level->slope; level = level->slope.get()) {
    level->slope->accuracy = accuracy;
    level->slope->lasting_error = curve.lasting_error;
    level->slope->beyond = {taylor_derivative(level->beyond[0]),
                            taylor_derivative(level->beyond[1])};
  }
}

}  // namespace tiba::detail
