#include "curve/curve.hpp"

#include <numbers>

#include "curve/taylor.hpp"
#include "tiba/dsl/print.hpp"
#include "tiba/dsl/table.hpp"

namespace tiba::detail {
namespace {

/// Differentiating a series multiplies its error by about the square of its effective degree.
constexpr double differentiation_loss = 100;

using PanelPoints = std::array<double, panel_nodes>;

}  // namespace

const PanelPoints& check_points() {
  static const PanelPoints points = [] {
    PanelPoints all{};
    for (int i = 0; i < panel_nodes; ++i) {
      all[i] = -std::cos(std::numbers::pi * i / (panel_nodes - 1));
    }
    return all;
  }();
  return points;
}

bool Mesh::contains(double at) const {
  const auto [from, to] = ends();
  const double slack = rounding_slack(from, to);
  return at >= from - slack && at <= to + slack;
}

int Mesh::locate(double at, Side side) const {
  const auto first = edges.begin() + 1;
  const auto last = edges.end() - 1;
  return static_cast<int>(
      (side == Side::left ? std::lower_bound(first, last, at) : std::upper_bound(first, last, at)) -
      first);
}

double value_at(const Curve& curve, double at, int order, Side side) {
  if (order > 0 && curve.slope) {
    return value_at(*curve.slope, at, order - 1, side);
  }
  const Mesh& mesh = *curve.mesh;
  const double nearest = std::clamp(at, mesh.edges.front(), mesh.edges.back());
  const int end = at > nearest ? 1 : 0;
  if (at != nearest && mesh.endless[end]) {
    if (curve.notes) {
      return curve.notes->far[end].cap->at(at, order);
    }
    Vector taylor = curve.beyond[end];
    for (int pass = 0; pass < order; ++pass) {
      taylor = taylor_derivative(taylor);
    }
    return sum_taylor(taylor, at - nearest);
  }
  const int index = mesh.locate(nearest, side);
  if (curve.notes && curve.notes->pieces[index].cap) {
    return curve.notes->pieces[index].cap->at(nearest, order);
  }
  const double left = mesh.edges[index];
  const double right = mesh.edges[index + 1];
  const double point = ((nearest - left) - (right - nearest)) / (right - left);
  if (order == 0) {
    return sum_series(curve.piece(index), point);
  }
  Series24 series = series_derivative(curve.piece(index));
  for (int pass = 1; pass < order; ++pass) {
    series = series_derivative(series.data());
  }
  return sum_series(series.data(), point) * integer_power(2 / (right - left), order);
}

void sample(const Curve& curve, double left, double right, const double* points, double* out) {
  const Vector& edges = curve.mesh->edges;
  const int first = curve.mesh->locate(left);
  const int last = right <= edges[first + 1] ? first : curve.mesh->locate(right, Side::left);
  if (left < edges.front() || right > edges.back() || last > first + 3) {
    for (int i = 0; i < panel_nodes; ++i) {
      const double at = std::min(right, left + (right - left) * (1 + points[i]) / 2);
      out[i] = value_at(curve, at, 0, points[i] > 0 ? Side::left : Side::right);
    }
    return;
  }
  for (int index = first; index <= last; ++index) {
    // Mapping one reference variable to the other keeps digits that x itself would lose.
    const double width = edges[index + 1] - edges[index];
    const double stretch = (right - left) / width;
    const double centre = ((left - edges[index]) - (edges[index + 1] - right)) / width;
    PanelPoints values;
    simd().sum_series_on(curve.piece(index), points, centre, stretch,
                         index == first ? out : values.data());
    for (int i = 0; i < panel_nodes && index > first; ++i) {
      out[i] = centre + stretch * points[i] >= -1 ? values[i] : out[i];
    }
  }
}

CurvePointer derivative(const Curve& curve) {
  if (curve.slope) {
    return curve.slope;
  }
  Curve slope{curve.mesh, {}, nullptr, {}, differentiation_loss * curve.accuracy};
  const Vector& edges = curve.mesh->edges;
  for (int index = 0; index < curve.mesh->pieces(); ++index) {
    for (const double term : series_derivative(curve.piece(index))) {
      slope.coefficients.push_back(2 * term / (edges[index + 1] - edges[index]));
    }
  }
  slope.beyond = {taylor_derivative(curve.beyond[0]), taylor_derivative(curve.beyond[1])};
  return std::make_shared<Curve>(std::move(slope));
}

Curve antiderivative(const Curve& curve) {
  Curve area{curve.mesh, {}, nullptr, {}, curve.accuracy};
  const Vector& edges = curve.mesh->edges;
  double total = 0;
  for (int index = 0; index < curve.mesh->pieces(); ++index) {
    const double half_width = (edges[index + 1] - edges[index]) / 2;
    for (const double term : series_antiderivative(curve.piece(index))) {
      area.coefficients.push_back(half_width * term);
    }
    area.coefficients[static_cast<std::size_t>(index) * series_terms] += total;
    total += half_width * series_integral(curve.piece(index));
  }
  for (const int end : {0, 1}) {
    area.beyond[end] = {end * total};
    for (int k = 0; k < count(curve.beyond[end]); ++k) {
      area.beyond[end].push_back(curve.beyond[end][k] / (k + 1));
    }
  }
  return area;
}

double integral(const Curve& curve) {
  const Curve area = antiderivative(curve);
  const auto [from, to] = curve.mesh->ends();
  return value_at(area, to) - value_at(area, from);
}

void join_parts(Curve& real, Curve& imaginary) {
  imaginary.other_part_size = magnitude(real);
  real.other_part_size = magnitude(imaginary);
  if (real.slope && imaginary.slope) {
    join_parts(*real.slope, *imaginary.slope);
  }
}

double magnitude(const Curve& curve) {
  double size = curve.other_part_size;
  for (int index = 0; index < curve.mesh->pieces(); ++index) {
    PanelPoints values;
    simd().sum_series(curve.piece(index), check_points().data(), panel_nodes, values.data());
    size = std::max(size, largest(values));
  }
  return size;
}

void widen_gap(Gap& gap, const Curve& curve, int index, const double* others) {
  PanelPoints own;
  simd().sum_series(curve.piece(index), check_points().data(), panel_nodes, own.data());
  add_scaled(own.data(), -1, others, panel_nodes);
  const double size = all_finite(own.data(), panel_nodes) ? largest(own) : unbounded;
  if (size > gap.size) {
    gap = {size, (curve.mesh->edges[index] + curve.mesh->edges[index + 1]) / 2};
  }
}

Gap largest_difference(const Curve& fine, const Curve& other) {
  Gap gap;
  const Vector& edges = fine.mesh->edges;
  for (int index = 0; index < fine.mesh->pieces(); ++index) {
    PanelPoints theirs;
    sample(other, edges[index], edges[index + 1], check_points().data(), theirs.data());
    widen_gap(gap, fine, index, theirs.data());
  }
  return gap;
}

Gap largest_mutual_difference(const Curve& one, const Curve& other) {
  const Gap on_one = largest_difference(one, other);
  const Gap on_other = largest_difference(other, one);
  return on_one.size < on_other.size ? on_other : on_one;
}

void require_inside(const Curve& curve, double at) {
  if (!curve.mesh->contains(at)) {
    const auto [from, to] = curve.mesh->ends();
    throw std::domain_error("tiba: x = " + exact_text(at) + " is outside the interval [" +
                            exact_text(from) + ", " + exact_text(to) + "]");
  }
}

}  // namespace tiba::detail
