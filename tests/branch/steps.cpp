// What a step must not pass over, and what it must not depend on.
#include "branch_support.hpp"
#include "cases/manufactured.hpp"

namespace {

/// The constants y on the curve f = 0.
template <class F>
auto curve(const F& f) {
  return problem(d2(y) == f, free_ends);
}

}  // namespace

TEST_CASE("units and the width of the range do not matter") {
  for (const auto& [size, unit, top] :
       {std::array{1e-9, 1e12, 4.0}, {1e15, -1e-7, 4.0}, {1, 1, 1e9}, {1, 1, infinity}}) {
    const Branch branch =
        follow_branch(d2(y) + size * (lambda / unit) * exp(y / size) == 0, pinned_ends,
                      vary(lambda, 0, top * unit), until(y(0.5) == 6 * size));
    check_branch(branch, {slab_fold * unit});
    CHECK(branch.points().size() < 40);
  }
}

TEST_CASE("two folds close together are both found") {
  for (const double depth : {1e-1, 1e-3, 1e-5}) {
    const auto z = y - 2;
    const double gap = 2 * depth / 3 * std::sqrt(depth / 3);
    const Branch branch =
        follow_branch(curve(z * z * z - depth * z + 3 - lambda), vary(lambda, 2, 4), guess(y, 1));
    check_branch(branch, {3 + gap, 3 - gap});
    check_values(branch.folds(), y(0), {2 - std::sqrt(depth / 3), 2 + std::sqrt(depth / 3)});
  }
}

TEST_CASE("a fold on each arm of a pitchfork is found, however near") {
  const Branch branch = follow_branch(curve(y * (pow(y, 4) - 1e-3 * y * y + 1 - lambda)),
                                      vary(lambda, 2, 0), guess(y, 1));
  check_branch(branch, {1 - 2.5e-7, 1 - 2.5e-7}, {1});
  check_values(branch.folds(), y(0), {std::sqrt(5e-4), -std::sqrt(5e-4)}, 1e-7);
}

TEST_CASE("a flat pitchfork, or one with a corner, is no fold") {
  check_branch(follow_branch(curve(y * (pow(y, 4) + 1 - lambda)), vary(lambda, 2, 0), guess(y, 1)),
               {}, {1});
  check_branch(follow_branch(curve(y * (abs(y) + 1 - lambda)), vary(lambda, 2, 0), guess(y, 1)), {},
               {1});
}

TEST_CASE("no branch point is missed in a long range, or beside another") {
  std::vector<double> loads;
  for (int n = 1; n <= 20; ++n) {
    loads.push_back(n * n * pi * pi);
  }
  check_branch(follow_branch(rod, vary(lambda, 0, 4000)), {}, loads);
  const Branch two_rods =
      follow_branch(d2(u) + lambda * sin(u) == 0, d2(v) + 1.0001 * lambda * sin(v) == 0, on(0, 1),
                    u(0) == 0, u(1) == 0, v(0) == 0, v(1) == 0, vary(lambda, 1, 20));
  check_branch(two_rods, {}, {pi * pi / 1.0001, pi * pi});
  for (const double depth : {1e-6, -1e-6, 0.0}) {
    const Branch dip = follow_branch(curve(y * ((lambda - 1) * (lambda - 1) - depth) + y * y * y),
                                     vary(lambda, -3, 4));
    check_branch(dip, {}, depth > 0 ? std::vector{0.999, 1.001} : std::vector<double>{});
  }
}

TEST_CASE("a straight branch does not outrun a Jacobian that is periodic") {
  std::vector<double> zeros;
  for (int n = 1; n <= 31; ++n) {
    zeros.push_back(n * pi);
  }
  check_branch(follow_branch(curve(y * sin(lambda) + y * y * y), vary(lambda, 1, 100)), {}, zeros);
}

TEST_CASE("a slight imperfection is followed round its bend") {
  for (const double flaw : {1e-3, 1e-6, -1e-9}) {
    const Branch bent = follow_branch(curve((y - 2) * ((y - 2) * (y - 2) + 3 - lambda) - flaw),
                                      vary(lambda, 2, 4), guess(y, 2));
    check_branch(bent, {});
    CHECK_THAT(bent.points().back()(0), near(2 + std::copysign(1.0, flaw), 1e-3));
  }
}

TEST_CASE("the path keeps to its branch where another crosses at a narrow angle") {
  for (const double angle : {0.3, 0.07, 0.01}) {
    const auto z = y - exp(lambda);
    const auto both =
        follow_all_branches(curve(z * (z - angle * (lambda - 1))), vary(lambda, 0, 4), guess(y, 1));
    REQUIRE(both.size() == 2);
    check_branch(both[0], {}, {1});
    check_branch(both[1], {}, {1});
    check_values(both[0].at(4), z(0), {0}, 1e-6);
    check_values(both[1].at(4), z(0), {3 * angle}, 1e-5);
  }
}

TEST_CASE("rare branches keep the promise, each of which one rule of the steps decides") {
  constexpr std::size_t branches = 17;
  for (const std::uint64_t seed : {1276, 1317, 1564, 5494, 5723, 27915, 31845}) {
    INFO(seed);
    CHECK_FALSE(manufactured::run(branches, seed).breaks_promise());
  }
}

TEST_CASE("the panels follow a layer as it narrows, to the very end of the range") {
  const Branch branch =
      follow_branch(lambda * d2(y) + d1(y) == 1, pinned_ends, vary(lambda, 1, 1e-6));
  check_branch(branch, {});
  CHECK(branch.points().back()[lambda] == 1e-6);
  for (const Solution& point : branch.points()) {
    const double eps = point[lambda];
    CHECK(true_error(
              point[y],
              [eps](double at) { return at - std::expm1(-at / eps) / std::expm1(-1 / eps); }, 0,
              1) < 1e-7);
  }
}

TEST_CASE("a fold and a branch point meet a tight tolerance") {
  const Branch ignition =
      follow_branch(slab, vary(lambda, 0, 4), until(y(0.5) == 2), tolerance(1e-12));
  check_values(ignition.folds(), y(0.5), {1.186842168634389}, 1e-11);
  check_values(follow_branch(rod, vary(lambda, 1, 12), tolerance(1e-12)).branch_points(), lambda,
               {pi * pi}, 1e-11);
}
