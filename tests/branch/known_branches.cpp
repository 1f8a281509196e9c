// Branches from the literature, and each kind of problem that a branch may be of.
#include "branch_support.hpp"

TEST_CASE("a slab ignites at a fold, and every point is on the closed form") {
  const Branch branch = follow_branch(slab, vary(lambda, 0, 4), record_at(1), until(y(0.5) == 10));
  check_branch(branch, {slab_fold});
  check_values(branch.folds(), y(0.5), {1.186842168634389});
  check_values(branch.at(1), y(0.5), {0.1405392144, 4.09146724619});
  CHECK(branch.points().front()[lambda] == 0);
  CHECK_THAT(branch.points().back()[y(0.5)], near(10));
  double before = -1;
  for (const Solution& point : branch.points()) {
    CHECK_THAT(point[lambda], near(slab_lambda(point(0.5)), 1e-7));
    CHECK(point(0.5) > std::exchange(before, point(0.5)));
  }
}

TEST_CASE("a sphere folds again and again") {
  const Branch branch =
      follow_branch(d2(y) + 2 * d1(y) / x + lambda * exp(y) == 0, on(0, 1), d1(y)(0) == 0,
                    y(1) == 0, vary(lambda, 0, 4), record_at(2.05), until(y(0) == 15));
  check_branch(branch, {3.32199211834, 1.66415618976, 2.10854110211});
  check_values(branch.at(2.05), y(0), {0.47374489678, 4.52247886167, 10.0704076235, 13.1650803249});
}

TEST_CASE("Arrhenius's law ignites and goes out") {
  const Branch branch = follow_branch(d2(y) + lambda * exp(y / (1 + 0.2 * y)) == 0, pinned_ends,
                                      vary(lambda, 0, 6), record_at(4));
  check_branch(branch, {4.64791800913, 3.50992894151});
  check_values(branch.at(4), y(0.5), {1.0487125258, 6.26445120835, 33.1207553959});
  CHECK(branch.points().back()[lambda] == 6);
}

TEST_CASE("a straight rod meets each buckling load") {
  const Branch branch = follow_branch(rod, vary(lambda, 1, 100), record_at(15));
  check_branch(branch, {}, {pi * pi, 4 * pi * pi, 9 * pi * pi});
  check_values(branch.at(15), y(0), {0});
}

TEST_CASE("a pitchfork met from the side is a branch point, and the branch goes on through it") {
  const Branch branch =
      follow_branch(rod, vary(lambda, 20, 5), record_at(15), guess(y, 2.2 * cos(pi * x)));
  check_branch(branch, {}, {pi * pi});
  check_values(branch.branch_points(), y(0), {0});
  check_values(branch.at(15), y(0), {1.74710040453, -1.74710040453});
}

TEST_CASE("the Falkner-Skan layer separates, on a half-line") {
  const Branch branch = follow_branch(
      d3(y) + y * d2(y) + lambda * (1 - d1(y) * d1(y)) == 0, on(0, infinity), y(0) == 0,
      d1(y)(0) == 0, d1(y)(infinity) == 1, vary(lambda, -0.05, -0.25), record_at(-0.1));
  check_branch(branch, {-0.198837735047});
  check_values(branch.folds(), d2(y)(0), {0});
  check_values(branch.at(-0.1), d2(y)(0), {0.319269759843, -0.140546212979});
}

TEST_CASE("Duffing's resonance leans over, with periodic conditions") {
  const Branch branch =
      follow_branch(lambda * lambda * d2(y) + 0.1 * lambda * d1(y) + y + y * y * y == 0.3 * cos(x),
                    on(0, 2 * pi), y(0) == y(2 * pi), d1(y)(0) == d1(y)(2 * pi), vary(lambda, 1, 2),
                    record_at(1.5), guess(y, 0.7 * cos(x)));
  check_branch(branch, {1.7797195243, 1.32423620077});
  check_values(branch.at(1.5), y(0), {0.966934833567, -0.937840440811, -0.245519415969});
}

TEST_CASE("an isola ends where it began") {
  const Branch branch = follow_branch(d2(y) + (3 + lambda * lambda) * exp(y) == 0, pinned_ends,
                                      vary(lambda, -1, 1), record_at(0.5, 0), guess(lambda, 0));
  check_branch(branch, {0.716819865186, -0.716819865186});
  check_values(branch.at(0.5), y(0.5), {0.779284556633, 1.71404823756});
  CHECK(branch.is_closed());
  CHECK(branch.points().back()(0.5) == branch.points().front()(0.5));
  CHECK(branch.at(0).size() == 2);
}

TEST_CASE("the parameter may stand in a condition or in a kernel") {
  const Branch warm_walls = follow_branch(d2(y) + exp(y) == 0, on(0, 1), y(0) == lambda,
                                          y(1) == lambda, vary(lambda, -1, 2), until(y(0.5) == 5));
  check_branch(warm_walls, {std::log(slab_fold)});
  // y is a constant c, with c = exp(lambda c) / 2.
  const Branch nonlocal = follow_branch(y == fredholm(t * exp(lambda * y(t))), on(0, 1),
                                        vary(lambda, 0, 1), until(y(0) == 3));
  check_branch(nonlocal, {2 / std::numbers::e});
  check_values(nonlocal.folds(), y(0.3), {std::numbers::e / 2});
}

TEST_CASE("a branch may have other parameters, and an end may be the one that varies") {
  const Branch by_peak = follow_branch(d2(y) + k * exp(y) == 0, pinned_ends, y(0.5) == lambda,
                                       vary(lambda, 0.1, 6), record_at(4));
  check_branch(by_peak, {});
  check_values(by_peak.at(4), k, {slab_lambda(4)});
  const Branch by_width =
      follow_branch(d2(y) + exp(y) == 0, on(0, lambda), y(0) == 0, y(lambda) == 0,
                    vary(lambda, 0.5, 3), record_at(1), until(d1(y)(lambda) == -12));
  check_branch(by_width, {std::sqrt(slab_fold)});
  check_values(by_width.at(1), y(0.5), {0.1405392144, 4.09146724619});
  CHECK_THAT(by_width.folds().at(0)[y].interval()[1], near(std::sqrt(slab_fold)));
}

TEST_CASE("a complex unknown passes where one of its parts is still") {
  constexpr complex_unknown<"w"> w;
  // The intensity I has lambda^2 = I (1 + (I - 2)^2).
  const Branch cavity = follow_branch(4i * d2(w) - (1.0 + 2i) * w + 1i * norm(w) * w + lambda == 0,
                                      on(0, 1), d1(w)(0) == 0, d1(w)(1) == 0, vary(lambda, 0, 3));
  check_branch(cavity, {std::sqrt(2.0), std::sqrt(50.0 / 27)});
  check_values(cavity.folds(), norm(w(0)), {1, 5.0 / 3});
}

TEST_CASE("a system sized at run time meets the branch point of each equation") {
  const unknown_array<"c"> c(4);
  const auto each = [&](int i) {
    return problem(d2(c[i]) + lambda * (1 + i / 8.0) * sin(c[i]) == c[std::max(i - 1, 0)] * c[i],
                   c[i](0) == 0, c[i](1) == 0);
  };
  const double load = pi * pi;
  check_branch(follow_branch(for_all(0, 4, each), on(0, 1), vary(lambda, 1, 12)), {},
               {load * 8 / 11, load * 8 / 10, load * 8 / 9, load});
}

TEST_CASE("a point source may carry the parameter") {
  // The peak p has 4 p = lambda exp(p).
  check_branch(follow_branch(d2(y) + lambda * exp(y) * dirac(x - 0.5) == 0, pinned_ends,
                             vary(lambda, 0, 2), until(y(0.5) == 3)),
               {4 / std::numbers::e});
}

TEST_CASE("a soliton leaves zero at a bound state, and the continuous spectrum ends the branch") {
  const auto well = problem(d2(y) + (lambda + 2 / (cosh(x) * cosh(x))) * y == y * y * y,
                            on(-infinity, infinity), y(-infinity) == 0, y(infinity) == 0);
  const Branch zero = follow_branch(well, vary(lambda, -2, 1));
  check_values(zero.branch_points(), lambda, {-1});
  CHECK(mentions(zero.report().message, "continuous spectrum"));
}
