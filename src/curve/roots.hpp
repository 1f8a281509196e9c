// Zeros and extremes from the series alone, as the solver needs them. They read no notes and never
// throw; curve/search.hpp builds on them for the user.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

/// Values within this many times their error cannot be told from zero.
inline constexpr double zero_band = 2;

struct CurveStation {
  double at;
  Side side;
  double value;
};

/// The most by which a series departs from its first term.
double swing(const double* series);

/// Whether a series may lie within `noise` of zero at one place and beyond it at another. Only then
/// do its turning points matter to its zeros.
bool may_cross_noise(const double* series, double noise);

/// Adds the ends of a piece and, if asked, its turning points: it is monotone between them.
void add_stations(const Curve& curve, int index, bool turning_points,
                  std::vector<CurveStation>& out);

/// Where the curve changes sign between two stations.
double bisect(const Curve& curve, const CurveStation& from, const CurveStation& to);

/// Where the series cannot be told from zero, in rising order. A pole is no such place.
Vector roots(const Curve& curve);

/// Where sign * curve is largest.
std::pair<double, Side> extreme_point(const Curve& curve, double sign);

}  // namespace tiba::detail
