#include <set>

#include "factor/equation_order.hpp"
#include "support.hpp"

namespace {

using Array = unknown_array<"c">;

auto zero_at_both_ends(const Array& c) {
  return for_all(0, c.size(), [&](int i) { return problem(c[i](0) == 0, c[i](1) == 0); });
}

}  // namespace

TEST_CASE("the order of elimination follows a shuffled chain, and leaves a hub for last") {
  const int n = 31;
  std::vector<detail::Small<int, 16>> unknowns(n + 1);
  for (int i = 0; i < n; ++i) {
    const int place = 7 * i % n;
    unknowns[i + 1] = {std::max(0, place - 1), place, n};
    unknowns[0].push_back(i);
  }
  const std::vector<int> order = detail::equation_order(unknowns);
  std::set<int> taken;
  for (int step = 0; step < n; ++step) {
    taken.insert(unknowns[order[step]].begin(), unknowns[order[step]].end());
    CHECK(detail::count(taken) <= step + 3);
  }
}

TEST_CASE("no equation needs an unknown of its own") {
  // Each highest derivative is in two equations, in a ring, and the conditions are periodic.
  const int n = 5;
  const Array c(n);
  const auto sol =
      solve(for_all(0, n,
                    [&](int i) {
                      const auto next = c[(i + 1) % n];
                      return problem(d2(c[i]) + 3 * d2(next) - 1e4 * (c[i] + 3 * next) ==
                                         -(1e4 + 900) * (i + 3 * ((i + 1) % n)) * cos(30 * x),
                                     c[i](0) == c[i](2 * pi), d1(c[i])(0) == d1(c[i])(2 * pi));
                    }),
            on(0, 2 * pi));
  CHECK(true_error(
            sol[c[4]], [](double s) { return 4 * std::cos(30 * s); }, 0, 2 * pi) < 1e-7);
}

TEST_CASE("a parameter and an integral that every equation reads are found with the rest") {
  const Array c(6);
  const auto sol = solve(for_all(0, 6, [&](int i) { return d2(c[i]) == i * k + integrate(c[5]); }),
                         zero_at_both_ends(c), d1(c[0])(1) == 1, on(0, 1));
  CHECK_THAT(sol[k], near(-26.0 / 5));
}

TEST_CASE("a large system is singular in as many ways as it is") {
  const auto nullity = [](const Solution& sol) { return sol.null_space().size(); };
  const Array c(12);
  CHECK(nullity(try_solve(for_all(0, 12, [&](int i) { return d2(c[i]) + pi * pi * c[i] == 0; }),
                          zero_at_both_ends(c), on(0, 1))) == 12);
  const auto ends = [&](int i) { return problem(c[i](0) == 1, c[i](1) == 0); };
  CHECK(nullity(try_solve(for_all(0, 12, [&](int i) { return d2(c[i]) == c[(i + 1) % 12]; }),
                          for_all(1, 12, ends), ends(3), on(0, 1))) == 2);

  // The response of thirty resonances in a row overflows.
  const Array chain(30);
  CHECK_FALSE(try_solve(
      d2(chain[0]) + pi * pi * chain[0] == 0,
      for_all(1, 30, [&](int i) { return d2(chain[i]) + pi * pi * chain[i] == chain[i - 1]; }),
      zero_at_both_ends(chain), on(0, 1)));
}

TEST_CASE("a valley shows in a large system whose unknowns all share it") {
  // The mean obeys 0.01 y'' = x y', so it is 1/2 in the middle. No diagonal entry changes sign.
  const int n = 8;
  const Array c(n);
  const auto mean = sum_over(0, n, [&](int j) { return c[j] / n; });
  const auto sol = try_solve(
      for_all(0, n,
              [&](int i) {
                return problem(0.01 * d2(c[i]) == x * d1(mean) + 2 * (d1(c[i]) - d1(mean)),
                               c[i](-1) == 0, c[i](1) == 1);
              }),
      on(-1, 1));
  CHECK((!sol || std::abs(sol[mean(0)] - 0.5) < 1e-7));
}
