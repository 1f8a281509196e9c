#include <future>

#include "support.hpp"

namespace {

std::vector<double> one_of_each_kind(const Solution& shared) {
  const auto ends = problem(on(0, 1), y(0) == 0, y(1) == 0);
  std::vector<double> results;
  for (int round = 1; round <= 3; ++round) {
    results.insert(
        results.end(),
        {solve(1e-4 * d2(y) == d1(y) + shared[y], ends)(0.5),
         solve(d2(y) + round * exp(y) == 0, ends)(0.5),
         solve(d2(y) + round * exp(y) == 0, ends, guess(shared))(0.5),
         solve(d2(y) == 1 + fredholm(abs(x - t) * y(t)), ends)(0.5),
         fit_to_data(d2(y) == k, ends, estimate(k, round), measured(y(0.5), 1, 0.1)).solution[k],
         eigenpairs(-d2(y) == k * y, ends, lowest(round)).back().value.real()});
  }
  return results;
}

void check_repeats_on_threads(const std::function<std::vector<double>()>& work) {
  std::array<std::future<std::vector<double>>, 4> runs;
  for (auto& run : runs) {
    run = std::async(std::launch::async, work);
  }
  const std::vector<double> expected = work();
  for (auto& run : runs) {
    CHECK(run.get() == expected);
  }
}

}  // namespace

TEST_CASE("concurrent solves give identical results") {
  const Solution shared = solve(d2(y) == -1, on(0, 1), y(0) == 0, y(1) == 0);
  check_repeats_on_threads([&shared] { return one_of_each_kind(shared); });
}

TEST_CASE("concurrent calls share FFTW's planner", "[with_fftw]") {
  check_repeats_on_threads([] {
    std::vector<double> results;
    for (const int intervals : {300, 600, 900}) {
      const uniform_grid grid{.intervals = intervals};
      results.push_back(solve(d2(y) == y + x, on(0, 1), y(0) == 0, y(1) == 0, grid)(0.5));
      results.push_back(interpolate(exp(x), on(0, 1), grid)(0.5));
    }
    return results;
  });
}
