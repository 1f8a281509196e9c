#include "ends/differences.hpp"

#include "numeric/basics.hpp"

namespace tiba::detail {
namespace {

/// A side that changes this many times faster than the other holds a jump.
constexpr double jump_ratio = 1e3;

/// Of the central differences at one, two and three steps.
constexpr std::array central_weights{1.5, -0.6, 0.1};
// For seven values, from the innermost: the rate at the last of them, and the sixth difference.
constexpr std::array inward_weights{1.0 / 6, -1.2, 3.75, -20.0 / 3, 7.5, -6.0, 2.45};
constexpr std::array roughness_weights{1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0};
constexpr int central_reach = central_weights.size();
constexpr int inward_reach = 2 * central_reach;
/// The inward formula has fifteen times the noise. So it serves only where the central one's values
/// are rougher than this share of themselves, and this many times rougher than its own.
constexpr double rounding_roughness = 1e3 * epsilon;
constexpr double roughness_ratio = 100;

using Rows = Small<double, 256>;

double slope_from_sides(double forward, double backward) {
  const double smaller =
      std::isnan(forward) || std::abs(backward) < std::abs(forward) ? backward : forward;
  if (std::abs(forward + backward) <= jump_ratio * std::abs(smaller) &&
      std::isfinite(forward + backward)) {
    return (forward + backward) / 2;
  }
  return std::isfinite(smaller) ? smaller : 0.0;
}

}  // namespace

void quick_changes(std::span<const double> values, const AfterSteps& after, double* out) {
  Rows behind(values.size(), boost::container::default_init);
  after(1, out);
  after(-1, behind.data());
  for (int k = 0; k < count(values); ++k) {
    out[k] = slope_from_sides(out[k] - values[k], values[k] - behind[k]);
  }
}

void sharp_changes(std::span<const double> values, const AfterSteps& after, double* out) {
  const int size = count(values);
  Rows all((inward_reach + 1 + central_reach) * values.size());
  // Each row holds the change from the values themselves.
  const auto row = [&](int steps) { return &all[(steps + inward_reach) * size]; };
  const auto fill = [&](int from, int to) {
    for (int steps = from; steps <= to; ++steps) {
      after(steps, row(steps));
      add_scaled(row(steps), -1, values.data(), size);
    }
  };
  const auto weighted = [&](const auto& weights, int first, int k) {
    double sum = 0;
    for (int i = 0; i < count(weights); ++i) {
      sum += weights[i] * row(first + i)[k];
    }
    return sum;
  };
  fill(-central_reach, -1);
  fill(1, central_reach);
  bool has_inward_rows = false;
  for (int k = 0; k < size; ++k) {
    out[k] = 0;
    for (int steps = 1; steps <= central_reach; ++steps) {
      out[k] +=
          central_weights[steps - 1] / steps * slope_from_sides(row(steps)[k], -row(-steps)[k]);
    }
    const double roughness = std::abs(weighted(roughness_weights, -central_reach, k));
    if (roughness <= rounding_roughness * (std::abs(values[k]) + std::abs(out[k]))) {
      continue;
    }
    if (!std::exchange(has_inward_rows, true)) {
      fill(-inward_reach, -central_reach - 1);
    }
    const double inward = std::abs(weighted(roughness_weights, -inward_reach, k));
    if (std::isfinite(inward) && !(roughness <= roughness_ratio * inward)) {
      out[k] = weighted(inward_weights, -inward_reach, k);
    }
  }
}

}  // namespace tiba::detail
