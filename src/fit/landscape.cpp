#include "fit/landscape.hpp"

namespace tiba::detail {

std::vector<bool> Landscape::held_at(const Trial& trial) const {
  std::vector<bool> held;
  for (int k = 0; k < trial.size(); ++k) {
    double rise = 0;
    for (int row = 0; row <= k; ++row) {
      rise += trial.reduced.at(row, k) * trial.reduced.at(row, trial.size());
    }
    held.push_back(trial.values[k] == (rise > 0 ? lows[k] : highs[k]));
  }
  return held;
}

Trial Landscape::stepped(const Trial& from, const Vector& step) const {
  Vector values = from.values;
  for (int k = 0; k < count(values); ++k) {
    values[k] = std::clamp(values[k] + step[k], lows[k], highs[k]);
  }
  return try_at(std::move(values), from);
}

Vector Landscape::beside(Vector values, double share) const {
  for (int k = 0; k < count(values); ++k) {
    const double size = values[k] != 0 ? std::abs(values[k]) : std::min(1.0, highs[k] - lows[k]);
    const double step = share * size * (k + 1);
    values[k] =
        values[k] + step <= highs[k] ? values[k] + step : std::max(values[k] - step, lows[k]);
  }
  return values;
}

Vector Landscape::off_bounds(const Vector& values, double share) const {
  Vector moved = beside(values, share);
  for (int k = 0; k < count(values); ++k) {
    moved[k] = values[k] == lows[k] || values[k] == highs[k] ? moved[k] : values[k];
  }
  return moved;
}

}  // namespace tiba::detail
