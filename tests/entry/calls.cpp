#include "support.hpp"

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
