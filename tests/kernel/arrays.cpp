#include "complex_support.hpp"

namespace {

using Array = unknown_array<"c">;

std::string rejection(const std::function<void()>& action) {
  return thrown<std::invalid_argument>(action);
}

auto both_ends(const Array& c, int first, int end) {
  return for_all(first, end, [&](int i) { return problem(c[i](0) == 1, c[i](1) == 0); });
}

}  // namespace

TEST_CASE("a chain of reactions agrees with another solver, in few Newton steps") {
  const int n = 20;
  const Array c(n);
  const auto sol = solve(
      d2(c[0]) == 30 * c[0] * c[0],
      for_all(1, n, [&](int i) { return d2(c[i]) == 30 * (c[i] * c[i] - c[i - 1] * c[i - 1]); }),
      on(0, 1), for_all(0, n, [&](int i) {
        return problem(d1(c[i])(0) == 0, c[i](1) == (i == 0 ? 1 : 0.1));
      }));
  CHECK_THAT(sol(0.0), near(0.140793065919));
  CHECK_THAT(sol[c[1](0)], near(0.189474811677));
  CHECK_THAT(sol[c[19](0)], near(0.101049338726));
  CHECK(sol.report().iterations < 12);
}

TEST_CASE("Laplace's equation on a hundred lines is solved directly") {
  const int n = 100;
  const double h = 1.0 / (n + 1);
  const Array c(n + 2);
  const auto sol =
      solve(c[0] == 0, c[n + 1] == 0,
            for_all(1, n + 1,
                    [&](int i) {
                      return problem(d2(c[i]) + (c[i - 1] - 2 * c[i] + c[i + 1]) / (h * h) == 0,
                                     c[i](0) == std::sin(pi * i * h), c[i](1) == 0);
                    }),
            on(0, 1));
  CHECK(sol.report().path == Path::direct);
  CHECK_THAT(sol[c[50](0.5)], near(0.1992558805202));
  CHECK_THAT(sol[d1(c[1])(0)], near(-0.098064830823));
}

TEST_CASE("an element that appears again, in sums and in sums of sums, has an exact Jacobian") {
  // A linear problem is solved from its Jacobian alone. Each right side is 20 c[i].
  const Array c(3);
  const auto equation = [&](int i) {
    const auto inner = [&](int count) { return sum_over(0, count, [&](int) { return c[i]; }); };
    return d1(c[i]) == c[i] + c[i] + 3 * sum_over(0, 4, inner);
  };
  STATIC_REQUIRE(is_linear_v<decltype(for_all(0, 3, equation))>);
  const auto sol = solve(for_all(0, 3, equation),
                         for_all(0, 3, [&](int i) { return c[i](0) == i + 1; }), on(0, 0.1));
  CHECK_THAT(sol[c[2](0.1)], near(3 * std::exp(2.0)));
}

TEST_CASE("a sum stands wherever an expression can") {
  const auto series = sum_over(1, 4, [](int m) { return sin(m * x); });
  CHECK_THAT(series(1.0), near(std::sin(1) + std::sin(2) + std::sin(3)));
  CHECK(to_string(2 * sum_over(0, 2, [c = Array(2)](int i) { return d1(c[i]); })) ==
        "2*(d1(c[0]) + d1(c[1]))");
  SECTION("under d1, with a jump in each term") {
    const auto flux = sum_over(1, 3, [](int m) { return where(x < m / 3.0, 1, 2) * d1(y); });
    CHECK_THAT(solve(d1(flux) == 0, on(0, 1), y(0) == 0, flux(1) == 1)(1.0),
               near((1 / 2.0 + 1 / 3.0 + 1 / 4.0) / 3));
  }
  SECTION("in an integral and in a condition") {
    const Array c(2);
    const auto all = sum_over(0, 2, [&](int i) { return c[i]; });
    const auto sol = solve(c[0] == 1 + fredholm(all(t)) / 4, d1(c[1]) == 0,
                           sum_over(0, 2, [&](int i) { return c[i](i); }) == 4, on(0, 1));
    CHECK_THAT(sol[c[1](0.5)], near(2));
  }
  SECTION("empty, or undefined in a branch that is not taken") {
    const auto roots = sum_over(0, 2, [](int) { return log(y - 10); });
    const auto sol = solve(d1(y) == where(x > 2, roots, 1) + sum_over(3, 3, [](int) { return y; }),
                           on(0, 1), y(0) == 0);
    CHECK_THAT(sol(1.0), near(1));
  }
}

TEST_CASE("arrays mix with other unknowns, parameters, guesses and complex values") {
  const Array c(2);
  const auto sol = solve(
      for_all(0, 2, [&](int i) { return problem(c[i] * c[i] == k + y, guess(c[i], 1 - 2 * i)); }),
      d1(y) == 1, y(0) == 0, c[0](0) == 2, on(0, 5));
  CHECK_THAT(sol[c[1](5)], near(-3));
  CHECK(mentions(rejection([&] { static_cast<void>(sol[Array(9)[7]]); }), "c[7]"));

  const complex_unknown_array<"w"> w(3);
  const auto turning =
      solve(for_all(0, 3,
                    [&](int i) {
                      return problem(d1(w[i]) == 1i * sum_over(0, i + 1, [&](int) { return w[i]; }),
                                     w[i](0) == 1);
                    }),
            on(0, 1));
  CHECK(std::abs(turning[w[2](1)] - std::exp(3i)) < 1e-8);
}

TEST_CASE("an array of forty has its complex eigenvalues") {
  // Pairs that turn into each other: the eigenvalues are m^2 + 10 pair + i, and their conjugates.
  const Array c(40);
  const auto pairs = eigenpairs(
      for_all(0, 40,
              [&](int i) {
                const int pair = i / 2;
                return problem(
                    -d2(c[i]) + 10 * pair * c[i] + (i % 2 == 0 ? 1 : -1) * c[i ^ 1] == k * c[i],
                    c[i](0) == 0, c[i](pi) == 0);
              }),
      on(0, pi), nearest({4, 1}, 1));
  REQUIRE(pairs.size() == 1);
  CHECK(std::abs(pairs[0].value - std::complex<double>(4, 1)) < 1e-7);
}

TEST_CASE("a wrong size, index or count names the unknown") {
  const Array c(20);
  const auto equation = [&](int i) { return d2(c[i]) == c[(i + 1) % 20]; };
  const auto all = for_all(0, 20, equation);
  const auto says = [](const std::string& part, const auto&... arguments) {
    return mentions(rejection([&] { solve(on(0, 1), arguments...); }), part);
  };
  CHECK(mentions(rejection([&] { c[20]; }), "no c[20]"));
  CHECK(mentions(rejection([&] { c[-1]; }), "no c[-1]"));
  CHECK(mentions(rejection([] { Array(0); }), "from 1 to 1024"));
  CHECK(mentions(rejection([] { Array(std::size_t{1} << 32U); }), "from 1 to 1024"));
  CHECK(mentions(rejection([] { sum_over(0, std::size_t{0} - 1, [](int) { return x; }); }),
                 "does not fit"));
  CHECK(says("c[17] has no equation", for_all(0, 17, equation), for_all(18, 20, equation),
             both_ends(c, 0, 20)));
  CHECK(says("c[17] has more than one", all, equation(17), both_ends(c, 0, 20)));
  CHECK(says("c[19] has order 2 and is in 0", all, both_ends(c, 0, 19)));
  CHECK(says("c[17] has order 2 and is in 3", all, both_ends(c, 0, 20), c[17](0.5) == 0));
  CHECK(says("d3(c[17])", all, both_ends(c, 0, 20), d3(c[17])(0) == 0));
  CHECK(says("c[1] is in no equation", c[0] == 0));
  CHECK(says("two arrays named c", all, Array(3)[0](0) == 0));
  CHECK(says("at most 1024", c[0] == unknown_array<"b">(1024)[0]));
}
