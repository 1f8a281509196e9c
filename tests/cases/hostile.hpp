// What the hostile families share. Their answers come from closed forms, series and quadrature.
#pragma once

#include <functional>
#include <limits>
#include <numbers>
#include <string>
#include <vector>

#include "cases/frame.hpp"

namespace manufactured {

using Exact = std::function<Real(Real)>;
using Points = std::vector<double>;

inline constexpr Real pi = std::numbers::pi_v<Real>;

/// The amplification of a problem that may be refused at any tolerance.
inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Several times what any well-conditioned problem here needs, so that hopeless ones end soon.
inline constexpr int size_limit = 20'000;

/// The amplification of a mode that grows by exp(`exponent`) away from its condition.
inline double growth(Real exponent) {
  constexpr Real mild_exponent = 10;
  return exponent < mild_exponent ? std::exp(static_cast<double>(exponent)) : unbounded;
}

inline auto limited_setting(const Frame& frame) {
  return tiba::problem(frame.setting(), tiba::max_unknowns(size_limit));
}

/// What is known of a problem by construction.
struct Known {
  std::string description;
  Truth truth = Truth::one;
  /// A bound on how much the problem magnifies the rounding of its data. `judge` adds that of x.
  double amplification = 1;
  Points points{};   // rising, and dense wherever y changes
  Exact solution{};  // y as a function of x, if there is just one
};

Trial judge(const tiba::Solution& solution, double tolerance, const Known& known);

/// The largest gap at `points`, relative to the largest exact magnitude there.
double true_error(const OfX& found, const Exact& exact, const Points& points);

/// Adds the error of another unknown to a solved trial.
void compare(Trial& trial, const OfX& found, const Exact& exact, const Points& points);

/// Points across an interval, crowding to within `finest` of its length at its ends and `features`.
Points crowded_points(double from, double to, Points features, double finest);

/// The same with `features` given on [0, 1].
inline Points crowded_points(const Frame& frame, Points features, double finest) {
  for (double& feature : features) {
    feature = frame.point(feature);
  }
  return crowded_points(frame.from, frame.to, std::move(features), finest);
}

/// A function on [0, 1] as the solution in the units of `frame`.
inline Exact in_units(const Frame& frame, Exact shape) {
  return [frame, shape = std::move(shape)](Real at) {
    return frame.size * shape((at - frame.from) / frame.length);
  };
}

/// The random units of a problem whose interval has no length to scale by.
struct Units {
  explicit Units(Random& random)
      : tolerance(random.power_of_ten(-10, -4)),
        size(Frame::unit(random)),
        length(random.chance(0.5) ? random.power_of_ten(-6, 6) : random.between(0.5, 2)) {}

  [[nodiscard]] auto setting(double from, double to, int limit = size_limit) const {
    return tiba::problem(tiba::on(from, to), tiba::tolerance(tolerance), tiba::max_unknowns(limit));
  }

  double tolerance;
  double size;
  double length;
};

Trial well_trial(Random& random);
Trial infinite_trial(Random& random);
Trial singular_end_trial(Random& random);
Trial wall_trial(Random& random);
Trial constraint_trial(Random& random);
Trial layer_trial(Random& random);
Trial wave_trial(Random& random);
Trial query_trial(Random& random);
Trial complex_trial(Random& random);
Trial array_trial(Random& random);
Trial unknown_end_trial(Random& random);
Trial point_source_trial(Random& random);
Trial branch_trial(Random& random);
Trial sensitivity_trial(Random& random);

}  // namespace manufactured
