#include "curve/roots.hpp"

#include <numeric>

#include "curve/poles.hpp"

namespace tiba::detail {
namespace {

/// Enough to reach neighbouring doubles, for a zero down to 1e-14 of the bracket's width.
constexpr int bisections = 100;

}  // namespace

double swing(const double* series) {
  return std::accumulate(series + 1, series + series_terms, 0.0,
                         [](double total, double term) { return total + std::abs(term); });
}

bool may_cross_noise(const double* series, double noise) {
  const double centre = std::abs(series[0]);
  const double reach = swing(series);
  return centre <= reach + noise && centre + reach > noise;
}

void add_stations(const Curve& curve, int index, bool turning_points,
                  std::vector<CurveStation>& out) {
  const double left = curve.mesh->edges[index];
  const double right = curve.mesh->edges[index + 1];
  const double* const series = curve.piece(index);
  out.push_back({left, Side::right, sum_series(series, -1)});
  if (turning_points) {
    for (const double point : series_roots(series_derivative(series).data())) {
      out.push_back(
          {left + (right - left) * (1 + point) / 2, Side::right, sum_series(series, point)});
    }
  }
  out.push_back({right, Side::left, sum_series(series, 1)});
}

double bisect(const Curve& curve, const CurveStation& from, const CurveStation& to) {
  double left = from.at;
  double right = to.at;
  for (int step = 0; step < bisections; ++step) {
    const double middle = std::midpoint(left, right);
    ((value_at(curve, middle) > 0) == (from.value > 0) ? left : right) = middle;
  }
  return right;
}

Vector roots(const Curve& curve) {
  const Mesh& mesh = *curve.mesh;
  const std::vector<int> skipped = poles(curve);
  const double noise =
      zero_band * curve.accuracy * (skipped.empty() ? magnitude(curve) : ordinary_size(curve));
  std::vector<CurveStation> stations;
  for (int index = 0; index < mesh.pieces(); ++index) {
    if (std::binary_search(skipped.begin(), skipped.end(), index)) {
      stations.push_back({mesh.edges[index], Side::right, unbounded});
      continue;
    }
    add_stations(curve, index, may_cross_noise(curve.piece(index), noise), stations);
  }
  // A run of stations that cannot be told from zero is one root.
  Vector found;
  const int last = count(stations) - 1;
  for (int i = 0; i <= last; ++i) {
    const int first = i;
    while (i <= last && std::abs(stations[i].value) <= noise) {
      ++i;
    }
    const bool crosses = first > 0 && i <= last &&
                         std::isfinite(stations[first - 1].value + stations[i].value) &&
                         (stations[first - 1].value > 0) != (stations[i].value > 0);
    if (crosses && stations[first - 1].at < stations[i].at) {
      found.push_back(bisect(curve, stations[first - 1], stations[i]));
    } else if (i > first && (first == 0 || i > last)) {
      if (first == 0 ? !mesh.endless[0] : !mesh.endless[1]) {
        found.push_back(stations[first == 0 ? 0 : last].at);
      }
    } else if (i > first) {
      found.push_back(std::min_element(&stations[first], &stations[i],
                                       [](const CurveStation& a, const CurveStation& b) {
                                         return std::abs(a.value) < std::abs(b.value);
                                       })
                          ->at);
    }
  }
  return found;
}

std::pair<double, Side> extreme_point(const Curve& curve, double sign) {
  CurveStation best{0, Side::right, -sign * unbounded};
  const auto consider = [&](const CurveStation& station) {
    if (sign * station.value > sign * best.value) {
      best = station;
    }
  };
  for (const bool turning_points : {false, true}) {
    for (int index = 0; index < curve.mesh->pieces(); ++index) {
      if (sign * curve.piece(index)[0] + swing(curve.piece(index)) > sign * best.value) {
        std::vector<CurveStation> stations;
        add_stations(curve, index, turning_points, stations);
        std::for_each(stations.begin(), stations.end(), consider);
      }
    }
  }
  for (const double end : curve.mesh->ends()) {
    consider({end, Side::right, value_at(curve, end)});
  }
  return {best.at, best.side};
}

}  // namespace tiba::detail
