// leftmost, and what try_eigenpairs says of a short list.
#include "spectrum/spectra.hpp"

using namespace std::complex_literals;

namespace {

template <class Problem>
void check_no_left_end(const Problem& eigenproblem) {
  CHECK(mentions(thrown<SolveError>([&] { (void)eigenpairs(eigenproblem, leftmost(2)); }),
                 "no left end"));
  const EigenpairList list = try_eigenpairs(eigenproblem, leftmost(2));
  CHECK(list.pairs.empty());
  CHECK(list.report.status != Status::solved);
}

}  // namespace

TEST_CASE("leftmost gives the ground state without a shift") {
  const Values levels{-1, -0.25, -1.0 / 9, -0.0625};
  check_values(eigenpairs(schroedinger(-2 / x, 0, infinity), leftmost(4)), levels);
  check_values(eigenpairs(schroedinger_system(-2 / x, 0, infinity), leftmost(4)), levels);
}

TEST_CASE("leftmost finds what lies far from the rest") {
  // A mode of 71 half-waves, a mode in a thin layer, and a pair far up the imaginary axis.
  const auto buckled = [](double n) { return n * n * (n * n - 1e4); };
  check_values(eigenpairs(d4(y) + 1e4 * d2(y) == k * y, hinged_ends(pi), leftmost(2)),
               {buckled(71), buckled(70)});
  check_values(eigenpairs(-d2(y) == k * y, on(0, 1), d1(y)(0) + 1000 * y(0) == 0,
                          d1(y)(1) == k * y(1), leftmost(1)),
               {-1e6});
  check_values(
      eigenpairs(-d2(u) + 1000 * v == k * u, -d2(v) - 1000 * u == k * v, u(0) == 0, u(pi) == 0,
                 v(0) == 0, v(pi) == 0, -d2(y) + 2 * y == k * y, fixed_ends(0, pi), leftmost(3)),
      {1.0 + 1000i, 1.0 - 1000i, 3});
}

TEST_CASE("a spectrum without a left end is refused") {
  check_no_left_end(problem(d2(y) == k * y, fixed_ends(0, 1)));
  check_no_left_end(problem(-d2(y) == k * x * y, fixed_ends(-1, 1)));
  check_no_left_end(schroedinger(-1 / (x * x), 0, 1));
  check_no_left_end(schroedinger(x, -infinity, infinity));
  check_no_left_end(schroedinger_system(x, -infinity, infinity));
  // It rises for a hundred modes first.
  check_no_left_end(problem(-d2(y) - 1e-4 * d4(y) == k * y, hinged_ends(pi)));
  // All the real parts are the same.
  check_no_left_end(problem(d2(y) == (k * k + k) * y, fixed_ends(0, pi)));
}

TEST_CASE("leftmost ends where the real parts crowd together") {
  const auto list = try_eigenpairs(d2(y) == (k * k + 3 * k) * y, fixed_ends(0, pi), leftmost(3));
  check_values(list.pairs, {-1.5 - std::sqrt(1.25)});
  CHECK(list.report.status == Status::inaccurate);
}

TEST_CASE("a far shift on either side of a complex spectrum finds its flank") {
  for (const double side : {-1, 1}) {
    check_values(eigenpairs(d2(y) + 2 * d1(y) == side * k * y, on(0, 2 * pi), y(0) == y(2 * pi),
                            d1(y)(0) == d1(y)(2 * pi), nearest(1e7 * side, 3)),
                 {0, -side + 2i, -side - 2i});
  }
}

TEST_CASE("a complex shift finds an eigenvalue just off the axis before a real one") {
  // The eigenvalues of the 2 by 2 matrix of the first sine.
  const double first = 0.01 * pi * pi - 100;
  const double second = pi * pi + 150;
  const auto root = std::sqrt(std::complex(std::pow((first - second) / 2, 2) - 130 * 130));
  check_values(
      eigenpairs(0.01 * d2(u) + 100 * u - 130 * v == -k * u, d2(v) + 130 * u - 150 * v == -k * v,
                 on(0, 1), u(0) == 0, u(1) == 0, v(0) == 0, v(1) == 0, nearest(300i, 1)),
      {(first + second) / 2 + root});
}

TEST_CASE("a mode that has the waves of a kernel is found") {
  check_values(eigenpairs(-d2(y) - 32 * fredholm(cos(10 * (x - t)) * y(t)) == k * y, on(0, 2 * pi),
                          y(0) == y(2 * pi), d1(y)(0) == d1(y)(2 * pi), lowest(3)),
               {0, 100 - 32 * pi, 100 - 32 * pi});
  const auto wave = sin(18 * pi * x);
  check_values(eigenpairs(-d2(y) - 3196 * wave * integrate(2 * wave * y) == k * y, fixed_ends(0, 1),
                          lowest(1)),
               {324 * pi * pi - 3196});
}

TEST_CASE("a finite spectrum has a left end") {
  check_values(eigenpairs(k * fredholm(x * t * y(t)) == y, on(0, 1), leftmost(2)), {3});
}

TEST_CASE("leftmost finds the centre modes of plane Poiseuille flow") {
  // Orr and Sommerfeld's equation at a Reynolds number of 2000. The last pair is by
  // Legendre-Galerkin.
  const auto flow = [](auto own, auto other, double sign) {
    return problem(d4(own) - 2 * d2(own) + own +
                           sign * 2000 * ((1 - x * x) * (d2(other) - other) + 2 * other) ==
                       k * (own - d2(own)),
                   own(-1) == 0, own(1) == 0, d1(own)(-1) == 0, d1(own)(1) == 0);
  };
  const auto pairs = eigenpairs(flow(u, v, 1), flow(v, u, -1), on(-1, 1), leftmost(6));
  REQUIRE(pairs.size() == 6);
  CHECK(std::abs(pairs[4].value - (156.09 + 1841.57i)) < 0.01);
}

TEST_CASE("a weakly driven unknown is resolved, even from a shift on another mode") {
  // The second mode is v = sin(x), and drives u through a jump. The first is u's own.
  constexpr double drive = 1e-3;
  const auto pairs = eigenpairs(
      -d2(v) == k * v, -d2(u) - 4000 * u - drive * where(x < 1, 1, 0) * v == k * u, on(0, pi),
      u(0) == 0, u(pi) == 0, v(0) == 0, v(pi) == 0, nearest(63 * 63 - 4000, 2), tolerance(1e-10));
  check_values(pairs, {63 * 63 - 4000, 1});
  const double wave = std::sqrt(4001.0);
  const double beyond = -drive / (4000 * wave * std::sin(wave * pi)) *
                        (wave * std::sin(1.0) * std::cos(wave) - std::cos(1.0) * std::sin(wave));
  const Solution& mode = pairs[1].mode;
  CHECK(std::abs(std::abs(mode[u(2)] / mode[v(pi / 2)]) -
                 std::abs(beyond * std::sin(wave * (pi - 2)))) <=
        1e-4 * mode.report().error_estimate + 1e-19);
}

TEST_CASE("an eigenvalue may have more copies than a ring gives it") {
  // Seven wells so deep that rounding cannot part their ground states, which are nearly harmonic.
  const auto pairs = eigenpairs(-d2(y) + 1e5 * (1 - cos(7 * x)) * y == k * y, on(0, 2 * pi),
                                y(0) == y(2 * pi), d1(y)(0) == d1(y)(2 * pi), lowest(8));
  const double ground = 7 * std::sqrt(0.5e5);
  check_values(pairs, values_of(0, 8, [ground](double n) { return n < 7 ? ground : 3 * ground; }),
               1e-2);
}

TEST_CASE("both sides of a wide gap are searched") {
  const auto level = [](double n) { return std::hypot(100, n * pi / 10); };
  check_values(eigenpairs(d1(u) == (k + 100) * v, d1(v) == (100 - k) * u, on(0, 10), u(0) == 0,
                          u(10) == 0, nearest(1e-4, 4)),
               {-100, level(1), -level(1), level(2)}, 1e-10);
}

TEST_CASE("a whole list reports that it is, with the largest error of an eigenvalue") {
  const auto list = try_eigenpairs(-d2(y) == k * y, fixed_ends(0, pi), lowest(3), tolerance(1e-6));
  CHECK(list.report.status == Status::solved);
  CHECK(list.report.message.empty());
  check_values(list.pairs, {1, 4, 9}, 2 * list.report.error_estimate);
  CHECK(list.report.error_estimate <= 1e-6);
}

TEST_CASE("a list cut short by max_unknowns is a correct beginning") {
  const auto check_beginning = [](const EigenpairList& list, int power) {
    REQUIRE(!list.pairs.empty());
    CHECK(list.report.status == Status::inaccurate);
    CHECK(mentions(list.report.message, "max_unknowns = 600"));
    check_values(list.pairs, values_of(1, static_cast<int>(list.pairs.size()) + 1,
                                       [power](double n) { return std::pow(n, power); }));
  };
  check_beginning(try_eigenpairs(-d2(y) == k * y, fixed_ends(0, pi), lowest(90), max_unknowns(600)),
                  2);
  check_beginning(try_eigenpairs(d4(y) == k * y, hinged_ends(pi), lowest(90), max_unknowns(600)),
                  4);
}

TEST_CASE("a stop keeps the eigenvalues that were found") {
  int calls = 0;
  const auto stopped = problem(-d2(y) == k * y, fixed_ends(0, pi), lowest(50),
                               on_progress([&calls](const Progress&) { return ++calls < 7; }));
  const EigenpairList list = try_eigenpairs(stopped);
  CHECK(mentions(list.report.message, "on_progress"));
  REQUIRE(!list.pairs.empty());
  check_values(list.pairs, values_of(1, static_cast<int>(list.pairs.size()) + 1,
                                     [](double n) { return n * n; }));
  CHECK_THROWS_AS(eigenpairs(stopped), SolveError);
}

TEST_CASE("try_eigenpairs reports a fault, and passes on what a callable throws") {
  const auto list = try_eigenpairs(schroedinger(sqrt(x - 1), 0, 2), lowest(1));
  CHECK(list.report.status == Status::not_finite);
  const auto failing =
      fn([](double) -> double { throw SolveError({.message = "the user's own"}); });
  CHECK_THROWS_AS(try_eigenpairs(schroedinger(failing(x), 0, 1), lowest(1)), SolveError);
  CHECK_THROWS_AS(try_eigenpairs(-d2(y) + 1 == k * y, fixed_ends(0, infinity), lowest(1)),
                  std::invalid_argument);
}
