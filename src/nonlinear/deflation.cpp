#include "nonlinear/deflation.hpp"

#include "adapt/edges.hpp"
#include "adapt/refine.hpp"
#include "nonlinear/varied_starts.hpp"
#include "step/inner_product.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// Enough for solutions with several waves. With integrals each panel is far dearer.
constexpr int search_panels = 6;
constexpr int dense_search_panels = 2;
/// The target lies well below the distance at which two solutions on that grid are the same.
constexpr double search_target = 1e-9;
constexpr double same_on_grid = 1e-7;
/// The starts are far from any solution.
constexpr NewtonLimits search_limits{.max_steps = 40, .least_damping = 1e-3};
/// Deflation may lengthen or reverse a step only this much; its factor has a pole.
constexpr double strongest_push = 10;
/// One start seldom leads to more solutions than this.
constexpr int deflations_per_start = 4;
/// A solution on the search grid that needs this many times its unknowns is an artefact of it.
constexpr double most_growth = 100;
/// In evaluations of a panel. A last resort must fail quickly; solve_all may take seconds.
constexpr double work_for_one = 5e4;
constexpr double work_for_all = 2e6;

/// Two solutions within this many tolerances are the same: well beyond what the promise allows
/// each. That distance is kept where rounding cannot split a solution nor a loose tolerance merge
/// two.
constexpr double same_tolerances = 100;
constexpr double nearest_distinct = 1e-7;
constexpr double farthest_same = 0.01;
/// Beside the largest unknown, a difference this small is rounding.
constexpr double rounding_difference = 1e-13;

bool is_same(const Outcome& a, const Outcome& b, double tolerance) {
  const double near = std::clamp(same_tolerances * tolerance, nearest_distinct, farthest_same);
  double overall = 0;
  for (const CurvePointer& curve : a.profile.unknowns) {
    overall = std::max(overall, magnitude(*curve));
  }
  for (int j = 0; j < count(a.profile.unknowns); ++j) {
    const Curve& own = *a.profile.unknowns[j];
    if (largest_difference(own, *b.profile.unknowns[j]).size >
        near * magnitude(own) + rounding_difference * overall) {
      return false;
    }
  }
  for (int p = 0; p < count(a.profile.parameters); ++p) {
    const double own = a.profile.parameters[p];
    if (std::abs(own - b.profile.parameters[p]) >
        near * std::max(std::abs(own), a.least_size(count(a.profile.unknowns) + p)) +
            rounding_difference * overall) {
      return false;
    }
  }
  return true;
}

/// Deflation changes only the length of a Newton step.
double step_factor(const std::vector<Vector>& known, const Iterate& iterate, const Vector& step) {
  const Grid& grid = iterate.grid();
  const Vector here = weighted_samples(grid, iterate.dofs, iterate.scales);
  const Vector direction = weighted_samples(grid, step, iterate.scales);
  double slope = 0;
  for (const Vector& solution : known) {
    Vector away = here;
    add_scaled(away, -1, weighted_samples(grid, solution, iterate.scales));
    const double square = dot(away, away) + near_underflow;
    slope -= 2 * dot(away, direction) / (square * (1 + square));
  }
  return std::clamp(1 / (1 - slope), -strongest_push, strongest_push);
}

class DeflatedSearch {
 public:
  DeflatedSearch(FiniteProblem& problem, const Start& start, std::vector<Outcome>& found)
      : problem_(problem),
        edges_(subdivided(start.edges,
                          problem.layout.has_integrals ? dense_search_panels : search_panels)),
        grid_(problem.layout, edges_),
        found_(found),
        avoids_poles_(!problem.pole_sides.empty()) {
    base_ = to_dofs(grid_, start.profile);
    for (const Outcome& outcome : found) {
      known_.push_back(to_dofs(grid_, outcome.profile));
    }
  }

  [[nodiscard]] Vector start(int index) const {
    return index < 0 ? base_ : varied_start(grid_, base_, index);
  }

  /// Returns whether it reached a discrete solution that was not known.
  bool attempt(const Vector& from, bool deflated) {
    auto iterate = make_iterate(Grid(problem_.layout, edges_));
    iterate->dofs = from;
    problem_.pole_sides.clear();
    if (iterate->evaluate(problem_, &from) ||
        (!keep_to_its_side(problem_, *iterate) && avoids_poles_)) {
      return false;
    }
    const Deflation deflation = [this](const Iterate& at, const Vector& step) {
      return step_factor(known_, at, step);
    };
    if (!newton(problem_, *iterate, {search_target, search_limits, deflated ? &deflation : nullptr})
             .converged) {
      return false;
    }
    for (Vector other : known_) {
      add_scaled(other, -1, iterate->dofs);
      if (iterate->norm(other) < same_on_grid) {
        return false;
      }
    }
    known_.push_back(iterate->dofs);
    const double max_unknowns = std::min(problem_.max_unknowns, most_growth * grid_.size());
    keep_if_new(found_,
                refine_until_judged(problem_, iterate, newton_solver(problem_), max_unknowns),
                problem_.tolerance);
    return true;
  }

  [[nodiscard]] bool knows_any() const { return !known_.empty(); }

 private:
  FiniteProblem& problem_;
  Vector edges_;
  Grid grid_;
  Vector base_;
  std::vector<Vector> known_;
  std::vector<Outcome>& found_;
  bool avoids_poles_;
};

}  // namespace

void keep_if_new(std::vector<Outcome>& found, Outcome outcome, double tolerance) {
  if (outcome.status == Status::solved &&
      std::none_of(found.begin(), found.end(),
                   [&](const Outcome& other) { return is_same(other, outcome, tolerance); })) {
    found.push_back(std::move(outcome));
  }
}

void search_for_solutions(FiniteProblem& problem, const Start& start, std::vector<Outcome>& found,
                          int enough) {
  DeflatedSearch search(problem, start, found);
  const double budget = problem.effort.work +
                        (enough == 1 ? std::min(work_for_one, problem.spare_work()) : work_for_all);
  const auto goes_on = [&] {
    return count(found) < enough && problem.effort.work < budget && !problem.effort.stopped;
  };
  for (int index = -1; index < varied_starts && goes_on(); ++index) {
    const Vector from = search.start(index);
    search.attempt(from, false);
    for (int again = 0; again < deflations_per_start && goes_on() && search.knows_any(); ++again) {
      if (!search.attempt(from, true)) {
        break;
      }
    }
  }
}

}  // namespace tiba::detail
