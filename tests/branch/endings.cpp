// Where a branch starts and ends, what it records, and what it refuses.
#include <future>

#include "branch_support.hpp"

TEST_CASE("from a guess the branch is followed both ways, first towards the far end") {
  const Branch branch =
      follow_branch(slab, vary(lambda, 0.5, 4), guess(lambda, 2), record_at(1, 2));
  check_branch(branch, {slab_fold});
  CHECK_FALSE(branch.is_closed());
  CHECK(branch.points().front()[lambda] == 2);
  check_values(branch.at(1), y(0.5), {4.09146724619, 0.1405392144});
  CHECK(branch.at(2).size() == 2);
  check_values(branch.at(0.5), lambda, {0.5, 0.5});

  const Branch resumed = follow_branch(slab, vary(lambda, 0.5, 4), guess(branch.at(1).front()));
  CHECK_THAT(resumed.points().front()(0.5), near(4.09146724619));
  check_branch(resumed, {slab_fold});
}

TEST_CASE("values beside a fold are recorded twice, at it once, and beyond it never") {
  const std::vector values{slab_fold - 1e-9, slab_fold, slab_fold + 1e-9};
  const Branch branch =
      follow_branch(slab, vary(lambda, 0, 4), until(y(0.5) == 2), record_at(values));
  REQUIRE(branch.at(values[0]).size() == 2);
  CHECK(branch.at(values[0])[0](0.5) < 1.18683);
  CHECK(branch.at(values[0])[1](0.5) > 1.18686);
  CHECK(branch.at(values[1]).size() == 1);
  CHECK(branch.at(values[2]).empty());
}

TEST_CASE("a recorded value that cannot be solved is reported, and the branch goes on") {
  const Branch branch = follow_branch(slab, vary(lambda, 0, 4), until(y(0.5) == 2),
                                      record_at(slab_fold - 1e-9), tolerance(1e-12));
  CHECK(branch.status() == Status::inaccurate);
  CHECK(mentions(branch.report().message, "a solution at lambda = 3.5138307 is missing"));
  CHECK_THAT(branch.points().back()(0.5), near(2));
}

TEST_CASE("the first stop to hold ends the branch, even one that holds only briefly") {
  const auto ending = [](const auto&... stops) {
    return follow_branch(slab, vary(lambda, 0, 4), stops...).points().back();
  };
  CHECK_THAT(ending(until(y(0.5) == 1.01), until(y(0.5) == 1))(0.5), near(1));
  CHECK_THAT(ending(until((y(0.5) - 2) * (y(0.5) - 2) == 1e-6), until(y(0.5) == 5))(0.5),
             near(1.999));
  // The first holds all along, and the second changes sign at a pole.
  CHECK_THAT(ending(until(y(0.3) == y(0.7)), until(1 / (y(0.5) - 1) == 0), until(y(0.5) == 3))(0.5),
             near(3));
}

TEST_CASE("a branch that has no end keeps what it found, and says where and why it stopped") {
  const Branch resonance = follow_branch(d2(y) + lambda * y == 1, pinned_ends, vary(lambda, 0, 20));
  CHECK(resonance.status() == Status::not_converged);
  CHECK(mentions(resonance.report().message, "lambda = 9.8696044, where y has grown"));
  CHECK(mentions(resonance.report().message, "no end short of infinity"));
  CHECK(resonance.branch_points().empty());

  const Branch spiral = follow_branch(d2(y) + d1(y) / x == lambda / ((1 + y) * (1 + y)), on(0, 1),
                                      d1(y)(0) == 0, y(1) == 0, vary(lambda, 0, 1));
  CHECK(mentions(spiral.report().message, "spirals in"));
  CHECK(spiral.folds().size() > 6);
  CHECK_THAT(spiral.folds().back()[lambda], near(4.0 / 9, 1e-6));

  const Branch edge = follow_branch(d2(y) == sqrt(2 - lambda), pinned_ends, vary(lambda, 0, 3));
  CHECK(mentions(edge.report().message, "stops at lambda = 2"));

  const Branch helix = follow_branch(d1(y) == 0, on(0, 1), sin(y(0)) == lambda, vary(lambda, -2, 2),
                                     guess(lambda, 0));
  CHECK(mentions(helix.report().message, "no end in"));
  CHECK(mentions(helix.report().message, "The other way"));
}

TEST_CASE("a fold that is too flat, and a jump that moves, are refused") {
  const Branch flat =
      follow_branch(d2(y) == pow(y - 2, 4) - lambda, free_ends, vary(lambda, 1, -1), guess(y, 3));
  CHECK(mentions(flat.report().message, "a fold is too flat"));
  CHECK(flat.folds().empty());
  const Branch jump = follow_branch(d2(y) + lambda * exp(y) * where(y > 0.5, 1.001, 1) == 0,
                                    pinned_ends, vary(lambda, 0, 4));
  CHECK(mentions(jump.report().message, "the equations jump near"));
  CHECK(jump.folds().empty());
}

TEST_CASE("a branch without a first solution has no points") {
  const Branch none = follow_branch(slab, vary(lambda, 5, 0), record_at(1));
  CHECK_FALSE(none);
  CHECK(mentions(none.report().message, "no start at lambda = 5"));
  CHECK(none.points().empty());
  CHECK(none.at(1).empty());
  CHECK_FALSE(Branch());
}

TEST_CASE("on_progress is shown the parameter, and can stop the branch") {
  double reached = -1;
  const Branch branch =
      follow_branch(slab, vary(lambda, 0, 4), on_progress([&](const Progress& progress) {
                      reached = progress.parameter;
                      return progress.parameter < 2;
                    }));
  CHECK(mentions(branch.report().message, "stopped by the on_progress callback"));
  CHECK(reached >= 2);
  CHECK(branch.points().back()[lambda] == reached);
  CHECK(branch.folds().empty());
}

TEST_CASE("bad arguments of a branch are named") {
  const auto complaint = [](const auto&... options) {
    return thrown<std::invalid_argument>([&] { (void)follow_branch(slab, options...); });
  };
  const auto range = vary(lambda, 0, 1);
  CHECK(mentions(complaint(vary(lambda, 1, 1)), "needs two different numbers"));
  CHECK(mentions(complaint(vary(lambda, 0, std::nan(""))), "needs two different numbers"));
  CHECK(
      mentions(complaint(vary(k, 0, 1)), "vary(k, 0, 1) names a parameter that is in no equation"));
  CHECK(mentions(complaint(vary(lambda, -infinity, 1)), "cannot start at infinity"));
  CHECK(mentions(complaint(range, guess(lambda, 2)), "outside the range"));
  CHECK(mentions(complaint(range, record_at(2)), "record_at(2) is outside"));
  CHECK(mentions(complaint(range, until(u(0) == 1)), "until reads u"));
  CHECK(mentions(complaint(range, until(y(2) == 1)), "outside the interval"));
  CHECK(mentions(complaint(range, uniform_grid{}), "leave out uniform_grid"));
  CHECK(mentions(thrown<std::invalid_argument>([&] { (void)follow_branch(slab, range).at(0.5); }),
                 "give record_at(0.5)"));
  CHECK(mentions(thrown<std::invalid_argument>([] {
                   (void)follow_branch(d2(y) == where(x < 1, 1, 2), on(0, lambda), y(0) == 0,
                                       y(lambda) == 0, vary(lambda, 0.5, 2));
                 }),
                 "scale x"));
}

TEST_CASE("branches may be followed at the same time") {
  const auto fold = [] {
    return follow_branch(slab, vary(lambda, 0, 4), until(y(0.5) == 3)).folds().at(0)[lambda];
  };
  auto other = std::async(std::launch::async, fold);
  CHECK_THAT(fold(), near(slab_fold));
  CHECK_THAT(other.get(), near(slab_fold));
}
