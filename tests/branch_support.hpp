// What the tests of branches share.
#pragma once

#include "support.hpp"

inline constexpr parameter<"lambda"> lambda;

inline const auto pinned_ends = problem(on(0, 1), y(0) == 0, y(1) == 0);
inline const auto free_ends = problem(on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0);
inline const auto slab = problem(d2(y) + lambda * exp(y) == 0, pinned_ends);
inline const auto rod = problem(d2(y) + lambda * sin(y) == 0, free_ends, guess(y, 0));

inline constexpr double slab_fold = 3.513830719125161;

/// The lambda at which the slab has this peak, from its closed form.
inline double slab_lambda(double peak) {
  const double quarter = std::acosh(std::exp(peak / 2));
  return 8 * quarter * quarter * std::exp(-peak);
}

/// Checks that the solutions are solved, and that `e` has these values on them, in this order.
template <class E>
void check_values(const std::vector<Solution>& solutions, const E& e,
                  const std::vector<double>& expected, double allowed = 1e-8) {
  REQUIRE(solutions.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK(solutions[i].status() == Status::solved);
    CHECK_THAT(solutions[i][e], near(expected[i], allowed));
  }
}

/// Checks that the branch reached its ends, through folds and branch points at these values.
inline void check_branch(const Branch& branch, const std::vector<double>& folds,
                         const std::vector<double>& branch_points = {}) {
  INFO(branch.report());
  CHECK(branch.status() == Status::solved);
  check_values(branch.folds(), lambda, folds);
  check_values(branch.branch_points(), lambda, branch_points);
}
