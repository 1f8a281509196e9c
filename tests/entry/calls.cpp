#include "support.hpp"

namespace {

using tiba::problem;
using tiba::solve;

// A user's own functions, each called below through a conversion.
auto problem(double rate) { return tiba::problem(d1(y) == rate * y, on(0, 1), y(0) == 1); }
std::size_t solve(const std::string& text) { return text.size(); }
double solve(const std::vector<double>& a, const std::vector<double>& b) { return a[1] * b[1]; }

template <class Equation>
double solve(const Equation& equation, std::pair<double, double> ends) {
  return tiba::solve(equation, on(ends.first, ends.second), y(ends.first) == 1)(ends.second);
}

}  // namespace

TEST_CASE("a user's own solve and problem keep their calls") {
  CHECK_THAT(solve(problem(2))(1), near(std::exp(2)));
  CHECK(solve("abc") == 3);
  CHECK(solve({1, 2, 3}, {4, 5, 6}) == 10);
  CHECK_THAT(solve(d1(y) == y, {0, 1}), near(std::exp(1)));
}

TEST_CASE("solve throws the status and the message") {
  try {
    solve(d2(y) == log(x - 0.5), on(0, 1), y(0) == 0, y(1) == 0);
    FAIL("nothing was thrown");
  } catch (const SolveError& error) {
    CHECK(error.status() == Status::not_finite);
    CHECK(mentions(error.what(), "equation 1 gives NaN or infinity at x = 0.4"));
  }
  CHECK(mentions(try_solve(d1(y) == 0, on(0, 1), y(0) == std::nan("")).report().message,
                 "condition 1"));
}

TEST_CASE("bad values throw from every call") {
  const auto bvp = problem(d2(y) == y * y, y(0) == 0, y(1) == 1);
  CHECK_THROWS_AS(try_solve(bvp, on(1, 0)), std::invalid_argument);
  CHECK_THROWS_AS(try_solve(bvp, on(0, 0)), std::invalid_argument);
  CHECK_THROWS_AS(try_solve(bvp, on(0, std::nan(""))), std::invalid_argument);
  CHECK_THROWS_AS(solve_all(bvp, on(0, 0.5)), std::invalid_argument);
  CHECK_THROWS_AS(try_solve(bvp, on(0, 1), tolerance(0)), std::invalid_argument);
  CHECK_THROWS_AS(try_solve(bvp, on(0, 1), max_unknowns(-1)), std::invalid_argument);
  CHECK_THROWS_AS(try_solve(bvp, on(0, 1), breakpoints(2)), std::invalid_argument);
  CHECK_THROWS_AS(try_solve(bvp, on(0, 1), guess(u, 1)), std::invalid_argument);
}
