// Timing for the benchmarks.
#pragma once

#include <algorithm>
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
