// follow_all_branches.
#include "branch_support.hpp"

TEST_CASE("the buckled rod is one branch, through the branch point") {
  const std::vector<Branch> all = follow_all_branches(rod, vary(lambda, 1, 20), record_at(15));
  REQUIRE(all.size() == 2);
  check_values(all[0].at(15), y(0), {0});
  check_branch(all[1], {}, {pi * pi});
  check_values(all[1].at(15), abs(y(0)), {1.74710040453, 1.74710040453});
  CHECK(all[1].at(15)[0](0) * all[1].at(15)[1](0) < 0);
}

TEST_CASE("the size of the new branch is found from the equation, whatever its units") {
  for (const double size : {1e-20, 1e20}) {
    const auto all = follow_all_branches(d2(y) + size * lambda * sin(y / size) == 0, free_ends,
                                         vary(lambda, 1, 15));
    REQUIRE(all.size() == 2);
    check_values(all[1].at(15), abs(y(0)), {1.74710040453 * size, 1.74710040453 * size});
  }
}

TEST_CASE("switching leads from a buckled rod to the straight one, and on") {
  const auto all = follow_all_branches(rod, vary(lambda, 50, 5), guess(y, 3 * cos(pi * x)));
  REQUIRE(all.size() == 3);
  CHECK(all[1].branch_points().size() == 2);
  check_values(all[1].at(5), y(0), {0});
  check_branch(all[2], {}, {4 * pi * pi});
}

TEST_CASE("a loop between two branch points is listed once, and closes") {
  const auto all = follow_all_branches(d2(y) == y * (y * y + lambda * lambda - 1), free_ends,
                                       vary(lambda, -2, 2), record_at(0.6));
  REQUIRE(all.size() == 2);
  check_branch(all[0], {}, {-1, 1});
  check_branch(all[1], {}, {-1, 1});
  CHECK(all[1].is_closed());
  check_values(all[1].at(0.6), y(0) * y(0), {0.64, 0.64});
}

TEST_CASE("a small loop closes too") {
  const auto all =
      follow_all_branches(d2(y) + (pi * pi + 1e-4 - (lambda - 1) * (lambda - 1)) * y == y * y * y,
                          pinned_ends, vary(lambda, -3, 4));
  REQUIRE(all.size() == 2);
  check_branch(all[1], {}, {0.99, 1.01});
  CHECK(all[1].is_closed());
}

TEST_CASE("a species may be extinct along a whole branch") {
  const auto all = follow_all_branches(d2(u) == -u * (lambda - u - v), d2(v) == -v * (u - 2 - v),
                                       on(0, 1), d1(u)(0) == 0, d1(u)(1) == 0, d1(v)(0) == 0,
                                       d1(v)(1) == 0, vary(lambda, -1, 3), until(u(0) == -0.5));
  REQUIRE(all.size() == 3);
  check_values(all[1].at(3), u(0), {3});
  CHECK(all[1].at(3).at(0)[v].max() == 0);
  check_values(all[2].at(3), v(0), {0.5});
}

TEST_CASE("a parameter that is zero by symmetry neither stops a switch nor shortens it") {
  const auto all =
      follow_all_branches(d2(y) + lambda * sin(y) + k * cos(y) == 0, free_ends,
                          integrate(sin(y)) == 0, vary(lambda, 1, 30), guess(y, 0), guess(k, 0));
  REQUIRE(all.size() == 4);
  // The ends of the rod meet where 2 E(m) = K(m).
  constexpr double ends_meet = 21.549087443518;
  check_branch(all[1], {}, {pi * pi, ends_meet, ends_meet});
  check_branch(all[2], {}, {ends_meet});
}

TEST_CASE("a stop just beside the branch point ends the new branch") {
  const auto all = follow_all_branches(rod, vary(lambda, 1, 20), until(abs(y(0)) == 0.01));
  REQUIRE(all.size() == 2);
  check_branch(all[1], {}, {pi * pi});
  for (const Solution& point : all[1].points()) {
    CHECK(std::abs(point(0)) < 0.0100001);
  }
}

TEST_CASE(
    "a multiple branch point is listed, and the branches that are not followed are owned up to") {
  const auto all =
      follow_all_branches(d2(y) + lambda * y == y * y * y, on(0, 2 * pi), y(0) == y(2 * pi),
                          d1(y)(0) == d1(y)(2 * pi), vary(lambda, 0.5, 5));
  REQUIRE(all.size() == 3);
  check_branch(all[0], {}, {1, 4});
  CHECK(all[1].points().empty());
  CHECK(mentions(all[1].report().message,
                 "crosses at lambda = 1 was not followed: that is a multiple"));
}

TEST_CASE("a branch point may be at either end of the range") {
  const auto all = follow_all_branches(rod, vary(lambda, pi * pi, 4 * pi * pi));
  REQUIRE(all.size() == 1);
  check_branch(all[0], {}, {4 * pi * pi});
  check_values(all[0].at(4 * pi * pi), y(0), {0});
}
