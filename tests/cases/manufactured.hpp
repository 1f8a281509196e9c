// Random problems with known solutions, for testing the promise that `solved` means accurate.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <tiba/report.hpp>

namespace manufactured {

enum class Family { second_order, any_order, system, integral, nonlinear };

inline constexpr std::array families{Family::second_order, Family::any_order, Family::system,
                                     Family::integral, Family::nonlinear};
inline constexpr std::array family_names{"second order", "orders 1 to 4", "systems",
                                         "integral terms", "nonlinear"};

struct Trial {
  tiba::Report report;
  double tolerance = 0;
  double error = 0;  // the true one, relative to the largest magnitude of each unknown
  /// By construction: a maximum principle, or small lower-order terms, bound the inverse.
  bool well_conditioned = false;

  [[nodiscard]] bool solved() const { return report.status == tiba::Status::solved; }
  [[nodiscard]] bool breaks_promise() const { return solved() && !(error <= 10 * tolerance); }
};

Trial run(Family family, std::uint64_t seed);

struct Tally {
  int cases = 0;
  int broken = 0;
  int refused = 0;
  int well_conditioned = 0;
  int well_conditioned_refused = 0;
  double worst_ratio = 0;  // of true error to tolerance, among the solved
  std::string failures;    // a line for each broken promise or wrongly refused case
};

Tally run_many(Family family, std::uint64_t first_seed, int cases);

}  // namespace manufactured
