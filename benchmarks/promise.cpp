// The promise on many random problems. Usage: promise [cases [first seed [family]]]
// A family is given by its row in the table, from 0.
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <future>
#include <string>
#include <thread>
#include <vector>

#include "cases/manufactured.hpp"

namespace {

using namespace manufactured;

constexpr int default_cases = 1'170'000;
constexpr std::uint64_t default_first_seed = 1000;
constexpr std::size_t most_failure_lines = 20;  // of each kind, for each family

/// Threads take small batches in turn. The result does not depend on how many there are.
Tally run_on_all_threads(std::size_t family, std::uint64_t first_seed, int cases) {
  constexpr int batch = 50;
  std::vector<Tally> parts((cases + batch - 1) / batch);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < parts.size(); i = next++) {
      const int before = static_cast<int>(i) * batch;
      parts[i] = run_many(family, first_seed + before, std::min(batch, cases - before));
    }
  };
  std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (auto& worker : workers) {
    worker = std::async(std::launch::async, work);
  }
  for (auto& worker : workers) {
    worker.get();
  }
  Tally total;
  for (const Tally& part : parts) {
    total.add(part);
  }
  return total;
}

/// The cases of each family, which add up to `total`.
std::vector<int> split_by_share(int total) {
  std::int64_t shares = 0;
  for (const Family& family : families()) {
    shares += family.share;
  }
  std::vector<int> counts;
  for (const Family& family : families()) {
    counts.push_back(static_cast<int>(std::int64_t{total} * family.share / shares));
    total -= counts.back();
    shares -= family.share;
  }
  return counts;
}

void print_row(const char* name, const Tally& tally, double seconds) {
  std::printf("| %s | %d | %d | %d | %.2g | %d | %d | %d | %.1f |\n", name, tally.cases,
              tally.wrong_answers, tally.wrong_verdicts, tally.worst_ratio, tally.refused,
              tally.well_conditioned, tally.well_conditioned_refused, seconds);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  using Clock = std::chrono::steady_clock;
  const auto seconds_since = [](Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  const int total = argc > 1 ? std::stoi(argv[1]) : default_cases;
  const std::uint64_t first_seed = argc > 2 ? std::stoull(argv[2]) : default_first_seed;
  std::vector<int> counts = split_by_share(total);
  if (argc > 3) {
    counts.assign(counts.size(), 0);
    counts.at(std::stoul(argv[3])) = total;
  }
  std::puts(
      "| Family | Cases | Wrong answers | Wrong verdicts | Worst error / tolerance | Refused | "
      "Well-conditioned | Of those refused | Seconds |");
  std::puts("|---|---|---|---|---|---|---|---|---|");
  const auto start = Clock::now();
  Tally all;
  int hostile = 0;
  bool kept = true;
  std::string failures;
  for (std::size_t f = 0; f < counts.size(); ++f) {
    if (counts[f] <= 0) {
      continue;
    }
    const Family& family = families()[f];
    const auto family_start = Clock::now();
    const Tally tally = run_on_all_threads(f, first_seed, counts[f]);
    print_row(family.name, tally, seconds_since(family_start));
    all.add(tally);
    hostile += family.hostile ? tally.cases : 0;
    kept = kept && tally.broken.empty() && tally.refuses_few();
    if (const std::string lines = tally.failures(most_failure_lines); !lines.empty()) {
      failures += std::string("\n") + family.name + ":\n" + lines;
    }
  }
  print_row("all", all, seconds_since(start));
  std::printf("\n%d of the cases are hostile.\n%s", hostile, failures.c_str());
  return kept ? 0 : 1;
}
