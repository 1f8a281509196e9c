// Cases that one check of the checklist decides.
#include "verdict/checklist.hpp"

#include "support.hpp"

TEST_CASE("a narrow source is found inside a term with the unknown") {
  const auto term = [](double s, auto value) {
    return std::exp(-std::pow((s - 0.37) / 0.003, 2)) + 0 * value;
  };
  CHECK_THAT(solve(d1(y) == fn(term)(x, y), on(0, 1), y(0) == 0)(1), near(0.003 * std::sqrt(pi)));
}

TEST_CASE("a jump that moves with the solution is refused, with a pointer to left and right") {
  const auto sol =
      try_solve(d1(where(y < 0.5, 1.0, 10.0) * d1(y)) == 0, on(0, 1), y(0) == 0, y(1) == 1);
  CHECK(sol.status() == Status::inaccurate);
  CHECK(mentions(sol.report().message, "left and right"));
}

TEST_CASE("a system that does not determine its highest derivatives says so") {
  const auto sol =
      try_solve(d1(u) + d1(v) == u, 2 * d1(u) + 2 * d1(v) == v, on(0, 1), u(0) == 1, v(0) == 2);
  CHECK_FALSE(sol);
  CHECK(mentions(sol.report().message, "highest derivatives"));
}

TEST_CASE("a refusal names the overflow, where only the response to rounding overflows") {
  const auto sol = try_solve(d1(y) == 100 * (y - 1e280), on(0, 1), y(0) == 1e280);
  CHECK(sol.status() == Status::inaccurate);
  CHECK(mentions(sol.report().message, "overflows"));
}

TEST_CASE("a switch on the unknown that falls between the nodes of both grids is found") {
  // The slope is 2 while y rises by 0.008, which gains 0.004.
  for (const double level : {0.3, 0.37, 0.61}) {
    const auto band = where(abs(y - level) < 0.004, 1.0, 0.0);
    CHECK_THAT(solve(d1(y) == 1 + band, on(0, 1), y(0) == 0)(1), near(1.004, 1e-7));
  }
}

TEST_CASE("a change too slow for a short truncation to show is followed") {
  // After a transient, y = exp(-rate x) to within the rate.
  const double rate = 1e-10;
  const auto sol = solve(d2(y) + d1(y) + rate * y == 0, on(0, infinity), y(0) == 1, d1(y)(0) == 0);
  CHECK_THAT(sol(1 / rate), near(std::exp(-1), 1e-7));
}

TEST_CASE("a solution does not jump between the roots of a constraint") {
  const auto folded =
      try_solve(d1(u) == 1, v * v * v - v == u, on(0, 2), u(0) == -1, max_unknowns(2000));
  CHECK((folded.status() == Status::not_converged || folded.status() == Status::inaccurate));
  // The guess is on one root of the slope's equation to the left of 1, and on the other to its
  // right.
  const auto slope = try_solve(d1(y) * d1(y) == 1 + x, on(0, 2), y(0) == 0, breakpoints(1),
                               guess(y, (x - 1) * (x - 1) - 1), max_unknowns(2000));
  CHECK((!slope || std::abs(std::abs(slope(2)) - (std::sqrt(27.0) - 1) * 2 / 3) < 1e-7));
}

TEST_CASE("a branch that ends just short of an end is not called a solution") {
  CHECK_FALSE(try_solve(d1(y) * d1(y) == x - 1e-4, on(0, 1), y(0) == 0, guess(y, x),
                        tolerance(1e-5), max_unknowns(2000)));
}

TEST_CASE("a fixed uniform grid is refused if the solution blows up in its margin", "[with_fftw]") {
  const auto troesch = problem(d2(y) == 3 * sinh(3 * y), on(0, 1), y(0) == 0, y(1) == 1);
  REQUIRE(try_solve(troesch));
  const auto sol = try_solve(troesch, uniform_grid{.intervals = 64, .margin = 1.0});
  CHECK(sol.status() == Status::not_converged);
  CHECK(mentions(sol.report().message, "margins"));
}

TEST_CASE("a mode along which a differentiated expression jumps is refused") {
  const auto jumping = where(x < 0.4, 1.0, 10.0);
  const auto with_spike_in_u =
      problem(-d1(jumping * d1(y)) == k * y, u == d1(jumping * y), on(0, 1), y(0) == 0, y(1) == 0);
  CHECK(mentions(thrown<SolveError>([&] { (void)eigenpairs(with_spike_in_u, lowest(2)); }),
                 "jumps near x = 0.4"));
}

TEST_CASE("an objection that gives no cause is still a refusal") {
  const detail::Objection bare{detail::LengthenInterval{}};
  CHECK(bare.refusal().status == Status::inaccurate);
}

TEST_CASE("an accurate eigenvalue is not taken for an estimate that it has strayed from") {
  using namespace tiba::detail;
  const auto objects_at = [](double stray) {
    const EigenvalueCandidate candidate{.error = 0, .tolerance = 1e-8, .stray = stray};
    return first_objection(eigenvalue_checks, candidate).has_value();
  };
  CHECK(objects_at(0.5));
  CHECK_FALSE(objects_at(0.01));
}

TEST_CASE("a bound state must have faded, even if its eigenvalue has settled") {
  using namespace tiba::detail;
  const auto objects_at = [](double leakage) {
    const BoundStateCandidate candidate{.change = 0, .leakage = leakage, .tolerance = 1e-8};
    return first_objection(bound_state_checks, candidate).has_value();
  };
  CHECK(objects_at(1e-3));
  CHECK_FALSE(objects_at(1e-5));
}
