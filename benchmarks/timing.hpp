// Timing for the benchmarks.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>

template <class Action>
double seconds_for(const Action& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The least time of as many runs as fit in `budget` seconds, and at least one.
template <class Action>
double best_seconds(const Action& action, double budget) {
  double best = seconds_for(action);
  for (double spent = best; spent < budget;) {
    const double time = seconds_for(action);
    best = std::min(best, time);
    spent += time;
  }
  return best;
}

/// The least time of each. Taking turns evens out a machine whose speed drifts.
template <class Shorter, class Longer>
std::array<double, 2> seconds_of_both(const Shorter& shorter, const Longer& longer) {
  std::array best{1e9, 1e9};
  for (int round = 0; round < 10; ++round) {
    best = {std::min(best[0], best_seconds(shorter, 0.02)),
            std::min(best[1], best_seconds(longer, 0.04))};
  }
  return best;
}
