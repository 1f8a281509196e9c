// Random problems with known answers, for testing the promise: `solved` means accurate, and a
// verdict of `no_solution` or `infinitely_many` is true.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <tiba/report.hpp>
#include <vector>

namespace manufactured {

class Random;

enum class Truth {
  one,              // or several isolated ones, of which any will do
  nearly_singular,  // one, but too near a singular problem to be told from it
  infinitely_many,
  none,
};

struct Trial {
  static constexpr double promised_ratio = 10;  // of true error to tolerance

  tiba::Report report;
  double tolerance = 0;
  double error = 0;  // the true one, relative to the largest magnitude of each unknown
  /// By construction: there is a solution, rounding the data moves it far less than the tolerance,
  /// and no documented limit applies.
  bool well_conditioned = false;
  std::string description;
  Truth truth = Truth::one;
  bool null_space_fits = true;  // it is neither empty nor larger than the order

  [[nodiscard]] bool solved() const { return report.status == tiba::Status::solved; }
  [[nodiscard]] bool wrong_answer() const {
    return solved() && !(error <= promised_ratio * tolerance);
  }
  [[nodiscard]] bool wrong_verdict() const;
  [[nodiscard]] bool breaks_promise() const { return wrong_answer() || wrong_verdict(); }
  /// Whether the status claims nothing about the problem.
  [[nodiscard]] bool refused() const;
};

struct Family {
  const char* name;
  Trial (*draw)(Random&);
  int share;  // of the benchmark, relative to the sum of all shares
  bool hostile;
};

std::span<const Family> families();

/// `family` is an index into `families()`.
Trial run(std::size_t family, std::uint64_t seed);

struct Tally {
  int cases = 0;
  int wrong_answers = 0;
  int wrong_verdicts = 0;
  int refused = 0;
  int well_conditioned = 0;
  int well_conditioned_refused = 0;
  double worst_ratio = 0;             // of true error to tolerance, among the solved
  std::vector<std::string> broken;    // a line for each wrong answer or verdict
  std::vector<std::string> refusals;  // and for each refusal of a well-conditioned case

  void add(const Tally& other);
  [[nodiscard]] bool refuses_few() const {
    constexpr int cases_per_refusal = 100;
    return cases_per_refusal * well_conditioned_refused <= well_conditioned;
  }
  /// The first `most` lines of each of the two kinds.
  [[nodiscard]] std::string failures(std::size_t most) const;
};

Tally run_many(std::size_t family, std::uint64_t first_seed, int cases);

}  // namespace manufactured
