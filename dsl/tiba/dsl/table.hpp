// Tabulated data as a function of x.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "tiba/dsl/functions.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {

/// Piecewise data, differentiated `order` times. `Data` supplies evaluate(data, x, order),
/// corners(data) and range(data).
template <class Data>
struct CurveTag : Plain<Role::function> {
  static constexpr Manner manner = Manner::tabulated;
  static constexpr std::string_view name = "data";
  std::shared_ptr<const Data> data;
  int order = 0;

  [[nodiscard]] double value(double a) const {
    const double result = evaluate(*data, a, order);
    if (std::isnan(result) && Witness::current() != nullptr) {
      if (const auto [from, to] = range(*data); a < from || a > to) {
        Witness::current()->out_of_range = {a, from, to};
      }
    }
    return result;
  }

  template <std::size_t, class A>
  [[nodiscard]] auto slope(const A& a) const {
    if constexpr (Expression<A>) {
      return make_node(CurveTag{{}, data, order + 1}, a);
    } else {
      return evaluate(*data, a, order + 1);
    }
  }
};

/// How far a point may lie outside [from, to] and still count as an end spoilt by rounding.
inline double rounding_slack(double from, double to) {
  const auto size = [](double end) { return std::isfinite(end) ? std::abs(end) : 0.0; };
  return 4 * std::numeric_limits<double>::epsilon() * std::max(size(from), size(to));
}

struct Cubics {
  std::vector<double> knots;
  std::vector<std::array<double, 4>> pieces;  // rising powers of the distance from the left knot
};

inline std::span<const double> corners(const Cubics& cubics) { return cubics.knots; }
inline std::span<const double> landmarks(const Cubics& /*cubics*/) { return {}; }
inline std::array<double, 2> range(const Cubics& cubics) {
  return {cubics.knots.front(), cubics.knots.back()};
}

/// NaN outside the data, which is never extrapolated.
inline double evaluate(const Cubics& cubics, double at, int order) {
  const auto& knots = cubics.knots;
  const double slack = rounding_slack(knots.front(), knots.back());
  if (!(at >= knots.front() - slack && at <= knots.back() + slack)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const auto index = std::upper_bound(knots.begin() + 1, knots.end() - 1, at) - knots.begin() - 1;
  std::array<double, 4> c = cubics.pieces[index];
  for (int pass = 0; pass < order; ++pass) {
    c = {c[1], 2 * c[2], 3 * c[3], 0};
  }
  const double s = at - knots[index];
  return c[0] + s * (c[1] + s * (c[2] + s * c[3]));
}

inline Cubics straight_pieces(std::vector<double> xs, const std::vector<double>& ys) {
  if (xs.size() != ys.size() || xs.size() < 2) {
    throw std::invalid_argument("tiba: a table needs as many values as points, at least two; got " +
                                std::to_string(xs.size()) + " points and " +
                                std::to_string(ys.size()) + " values");
  }
  Cubics cubics{std::move(xs), {}};
  const auto& knots = cubics.knots;
  for (std::size_t i = 0; i < knots.size(); ++i) {
    if (!std::isfinite(knots[i]) || !std::isfinite(ys[i]) || (i > 0 && knots[i] <= knots[i - 1])) {
      throw std::invalid_argument(
          "tiba: a table must be finite and sorted by strictly increasing x, but entry " +
          std::to_string(i) + " is not");
    }
    if (i > 0) {
      cubics.pieces.push_back({ys[i - 1], (ys[i] - ys[i - 1]) / (knots[i] - knots[i - 1]), 0, 0});
    }
  }
  return cubics;
}

/// Half the second derivative at each knot of the not-a-knot spline through straight pieces.
inline std::vector<double> spline_bends(const Cubics& lines) {
  const std::size_t n = lines.pieces.size();
  const auto width = [&](std::size_t i) { return lines.knots[i + 1] - lines.knots[i]; };
  const auto turn = [&](std::size_t i) { return lines.pieces[i][1] - lines.pieces[i - 1][1]; };
  std::vector<double> bend(n + 1, n == 2 ? turn(1) / (width(0) + width(1)) : 0.0);
  if (n < 3) {
    return bend;
  }
  // The end conditions are folded into the first and last rows of the tridiagonal system.
  const double first = width(0) / width(1);
  const double last = width(n - 1) / width(n - 2);
  std::vector<double> above(n);
  for (std::size_t i = 1; i < n; ++i) {
    double below = i == 1 ? 0 : width(i - 1);
    double middle = 2 * (width(i - 1) + width(i));
    above[i] = i == n - 1 ? 0 : width(i);
    if (i == 1) {
      middle += width(0) * (1 + first);
      above[i] -= width(0) * first;
    } else if (i == n - 1) {
      middle += width(i) * (1 + last);
      below -= width(i) * last;
    }
    middle -= below * above[i - 1];
    above[i] /= middle;
    bend[i] = (3 * turn(i) - below * bend[i - 1]) / middle;
  }
  for (std::size_t i = n - 2; i >= 1; --i) {
    bend[i] -= above[i] * bend[i + 1];
  }
  bend[0] = bend[1] + first * (bend[1] - bend[2]);
  bend[n] = bend[n - 1] + last * (bend[n - 1] - bend[n - 2]);
  return bend;
}

inline Cubics bent(Cubics cubics) {
  const std::vector<double> bend = spline_bends(cubics);
  for (std::size_t i = 0; i < cubics.pieces.size(); ++i) {
    const double width = cubics.knots[i + 1] - cubics.knots[i];
    auto& c = cubics.pieces[i];
    c = {c[0], c[1] - width * (2 * bend[i] + bend[i + 1]) / 3, bend[i],
         (bend[i + 1] - bend[i]) / (3 * width)};
  }
  return cubics;
}

template <class Values>
concept Numbers = requires(const Values& values) {
  { *std::begin(values) } -> std::convertible_to<double>;
  std::end(values);
};

template <Numbers Values>
std::vector<double> copied(const Values& values) {
  return std::vector<double>(std::begin(values), std::end(values));
}

template <class Values>
concept ComplexNumbers = requires(const Values& values) {
  requires ComplexScalar<std::remove_cvref_t<decltype(*std::begin(values))>>;
  std::end(values);
};

/// The function that `make` gives for each part of the values.
template <ComplexNumbers Values, class Make>
auto from_parts(const Values& values, const Make& make) {
  std::array<std::vector<double>, 2> parts;
  for (const auto& value : values) {
    parts[0].push_back(value.real());
    parts[1].push_back(value.imag());
  }
  return make_node(Plain<Role::complex>{}, make(parts[0]), make(parts[1]));
}

template <class Data>
auto curve(std::shared_ptr<const Data> data) {
  return make_node(CurveTag<Data>{{}, std::move(data), 0}, X{});
}

}  // namespace tiba::detail

namespace tiba {

/// Straight lines through the points (xs, ys), which are copied.
template <detail::Numbers Xs = std::vector<double>, detail::Numbers Ys = std::vector<double>>
auto table(const Xs& xs, const Ys& ys) {
  using namespace detail;
  return curve(std::make_shared<const Cubics>(straight_pieces(copied(xs), copied(ys))));
}

/// The not-a-knot cubic spline through the points (xs, ys), which are copied.
template <detail::Numbers Xs = std::vector<double>, detail::Numbers Ys = std::vector<double>>
auto spline(const Xs& xs, const Ys& ys) {
  using namespace detail;
  return curve(std::make_shared<const Cubics>(bent(straight_pieces(copied(xs), copied(ys)))));
}

template <detail::Numbers Xs = std::vector<double>, detail::ComplexNumbers Ys>
auto table(const Xs& xs, const Ys& ys) {
  return detail::from_parts(ys, [&xs](const std::vector<double>& part) { return table(xs, part); });
}

template <detail::Numbers Xs = std::vector<double>, detail::ComplexNumbers Ys>
auto spline(const Xs& xs, const Ys& ys) {
  return detail::from_parts(ys,
                            [&xs](const std::vector<double>& part) { return spline(xs, part); });
}

}  // namespace tiba
