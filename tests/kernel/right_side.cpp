#include "complex_support.hpp"

TEST_CASE("a right side written for another solver agrees with that solver") {
  const unknown_array<"c"> c(4);
  const auto film = [](double, auto values, auto slope) {
    const auto rate = 20.0 * values[0] * values[1];
    slope[0] = values[2];
    slope[1] = values[3];
    slope[2] = rate;
    slope[3] = 2.0 * rate;
  };
  const auto sol = solve(first_order_system(c, film), on(0, 1), c[0](0) == 1, c[3](0) == 0,
                         c[0](1) == 0, c[1](1) == 3);
  CHECK_THAT(sol[c[2](0)], near(-2.423244776886));
  CHECK_THAT(sol[c[1](0)], near(0.1535104462285));
  CHECK(sol.report().iterations < 12);
}

TEST_CASE("a right side may branch, add up its slopes, and have an infinite slope at the start") {
  const unknown_array<"c"> c(3);
  const auto wall = [](double at, const auto& values, auto& slope) {
    slope[0] += values[1] / (at < 0.3 ? 1 : 10);
    slope[1] = 0;
    slope[2] = sqrt(values[1]) + values[0];
  };
  const auto sol =
      solve(first_order_system(c, wall), on(0, 1), c[0](0) == 0, c[0](1) == 1, c[2](0) == 0);
  CHECK_THAT(sol[c[1](0)], near(1 / 0.37, 1e-7));
  CHECK_THAT(sol[c[2](0.3)], near(0.3 / std::sqrt(0.37) + 0.045 / 0.37, 1e-7));
}

TEST_CASE("a right side works with complex values, point sources and an unknown end") {
  const complex_unknown_array<"w"> w(2);
  const auto turning = [](double, auto values, auto slope) {
    slope[0] = 1i * norm(values[0]) * values[0];
    slope[1] = values[0];
  };
  const auto sol =
      solve(first_order_system(w, turning), d1(y) == dirac(x - 0.5) + real(w[0]), on(0, k),
            w[0](0) == 1, w[1](0) == 0, y(0) == 0, y(k) == 1 + std::sin(1), guess(k, 0.8));
  CHECK_THAT(sol[k], near(1));
  CHECK(std::abs(sol[w[1](k)] - (std::exp(1i) - 1.0) / 1i) < 1e-8);
}

TEST_CASE("a right side that sets too few slopes or too many is named, and its exceptions pass") {
  const unknown_array<"c"> c(3);
  const auto solve_with = [&c](int slopes) {
    const auto sets = [slopes](double, auto values, auto slope) {
      if (slopes == 0) {
        throw std::runtime_error("mine");
      }
      std::fill_n(slope.data(), slopes, values[0]);
    };
    solve(first_order_system(c, sets), on(0, 1),
          for_all(0, 3, [&](int i) { return c[i](0) == 1; }));
  };
  CHECK(mentions(thrown<std::invalid_argument>([&] { solve_with(2); }), "no slope for c[2]"));
  CHECK(mentions(thrown<std::invalid_argument>([&] { solve_with(4); }), "a slope for c[3]"));
  CHECK(thrown<std::runtime_error>([&] { solve_with(0); }) == "mine");
}

TEST_CASE("a right side that reads past the last value is named") {
  const unknown_array<"c"> c(2);
  const auto shifted = [](double, auto values, auto slope) {
    std::copy_n(values.data() + 1, 2, slope.data());
  };
  CHECK(mentions(thrown<std::invalid_argument>([&] {
                   solve(first_order_system(c, shifted), on(0, 1), c[0](0) == 0, c[1](0) == 1);
                 }),
                 "reads c[2]"));
}
