#include "branch/arc.hpp"

#include <boost/math/tools/toms748_solve.hpp>

#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// A parabola is monotone if its rise is four times its bulge. The rest is for the higher terms.
constexpr double monotone_rise = 6;
/// Those are taken to be smaller than this share of the bulge.
constexpr double higher_terms = 0.5;

/// Of the arc. A zero on it is only a start for a solve, but it may lie very near to a fold.
constexpr double zero_accuracy = 1e-9;
constexpr std::uintmax_t most_evaluations = 60;

/// Of the chord, and of the slopes at both ends.
using Weights = std::array<double, 3>;

Weights value_weights(const Arc& arc, double height) {
  const double s = (height - arc.from.height) / arc.length();
  return {s * s * (3 - 2 * s), arc.length() * s * (1 - s) * (1 - s),
          arc.length() * s * s * (s - 1)};
}

Weights slope_weights(const Arc& arc, double height) {
  const double s = (height - arc.from.height) / arc.length();
  return {6 * s * (1 - s) / arc.length(), (1 - s) * (1 - 3 * s), s * (3 * s - 2)};
}

double weighted(const Arc& arc, const Weights& weights, int dof) {
  return weights[0] * (arc.to.dofs[dof] - arc.from.dofs[dof]) + weights[1] * arc.from.slope[dof] +
         weights[2] * arc.to.slope[dof];
}

Vector plus_weighted(Vector sum, const Arc& arc, const Weights& weights) {
  for (int dof = 0; dof < count(sum); ++dof) {
    sum[dof] += weighted(arc, weights, dof);
  }
  return sum;
}

}  // namespace

Knot knot_of(const Grid& grid, const Row& height, const Vector& dofs, const Vector& tangent) {
  Knot knot{height.times(grid, dofs), dofs, Vector(dofs.size())};
  add_scaled(knot.slope, 1 / height.times(grid, tangent), tangent);
  return knot;
}

Vector Arc::dofs_at(double height) const {
  return plus_weighted(from.dofs, *this, value_weights(*this, height));
}

double Arc::dof_at(int dof, double height) const {
  return from.dofs[dof] + weighted(*this, value_weights(*this, height), dof);
}

Knot Arc::knot_at(double height) const {
  return {height, dofs_at(height),
          plus_weighted(Vector(from.dofs.size()), *this, slope_weights(*this, height))};
}

double Arc::zero_of(const std::function<double(double)>& f, double first, double last) const {
  if (!(length() > 0)) {
    return to.height;
  }
  std::uintmax_t evaluations = most_evaluations;
  const auto is_close = [this](double a, double b) { return b - a <= zero_accuracy * length(); };
  const auto [low, high] = boost::math::tools::toms748_solve(f, from.height, to.height, first, last,
                                                             is_close, evaluations);
  return (low + high) / 2;
}

Vector carried(const Vector& dofs, const Grid& from, const Grid& to) {
  return to_dofs(to, to_profile(from, dofs, true));
}

Knot carried(const Knot& knot, const Grid& from, const Grid& to) {
  return {knot.height, carried(knot.dofs, from, to), carried(knot.slope, from, to)};
}

Arc carried(const Arc& arc, const Grid& from, const Grid& to) {
  return {carried(arc.from, from, to), carried(arc.to, from, to)};
}

bool shows_all_zeros(double first, double middle, double last, double noise) {
  const double rise = last - first;
  const double bulge = middle - (first + last) / 2;
  if (!(std::abs(bulge) > noise) || std::abs(rise) >= monotone_rise * std::abs(bulge)) {
    return true;
  }
  const double vertex = std::clamp(0.5 + rise / (8 * bulge), 0.0, 1.0);
  const double extreme = first + vertex * (rise + 4 * bulge * (1 - vertex));
  const double sign = std::copysign(1.0, first);
  return std::min({sign * first, sign * extreme, sign * last}) >= higher_terms * std::abs(bulge);
}

}  // namespace tiba::detail
