// The search for further solutions: Newton's method on the residual times 1 + 1 / distance^2 from
// each solution already known, after Farrell, Birkisson and Funke.
#include "solve/nonlinear.hpp"
#include "solve/overlap.hpp"

namespace tiba::detail {
namespace {

constexpr int search_panels = 6;
constexpr int most_solutions = 32;

bool is_same(const Outcome& a, const Outcome& b, double tolerance) {
  const double near = std::max(100 * tolerance, 1e-7);
  double overall = 0;
  for (const CurvePointer& curve : a.profile.unknowns) {
    overall = std::max(overall, magnitude(*curve));
  }
  for (int j = 0; j < count(a.profile.unknowns); ++j) {
    const Curve& own = *a.profile.unknowns[j];
    if (largest_difference(own, *b.profile.unknowns[j]).size >
        std::min(near, 0.01) * magnitude(own) + 1e-13 * overall) {
      return false;
    }
  }
  for (int p = 0; p < count(a.profile.parameters); ++p) {
    const double own = a.profile.parameters[p];
    if (std::abs(own - b.profile.parameters[p]) > near * std::abs(own) + 1e-13 * overall) {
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
    const double square = dot(away, away) + 1e-300;
    slope -= 2 * dot(away, direction) / (square * (1 + square));
  }
  return std::clamp(1 / (1 - slope), -10.0, 10.0);
}

class Search {
 public:
  Search(Job& job, const Start& start, std::vector<Outcome>& found)
      : job_(job),
        edges_(subdivided(start.edges, job.layout.has_integrals ? 2 : search_panels)),
        grid_(job.layout, edges_),
        found_(found),
        avoids_poles_(!job.pole_sides.empty()) {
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
    auto iterate = std::make_unique<Iterate>(Grid(job_.layout, edges_));
    iterate->dofs = from;
    job_.pole_sides.clear();
    if (iterate->evaluate(job_, &from) || (!keep_to_its_side(job_, *iterate) && avoids_poles_)) {
      return false;
    }
    const Deflation deflation = [this](const Iterate& at, const Vector& step) {
      return step_factor(known_, at, step);
    };
    if (!newton(job_, *iterate, {1e-9, 40, 1e-3, deflated ? &deflation : nullptr}).converged) {
      return false;
    }
    for (Vector other : known_) {
      add_scaled(other, -1, iterate->dofs);
      if (iterate->norm(other) < 1e-7) {
        return false;
      }
    }
    known_.push_back(iterate->dofs);
    Refiner refiner(job_, iterate, newton_corrector(job_));
    refiner.max_unknowns = std::min(job_.max_unknowns, 100.0 * grid_.size());
    Outcome outcome = refiner.run();
    if (outcome.status == Status::solved &&
        std::none_of(found_.begin(), found_.end(), [&](const Outcome& other) {
          return is_same(other, outcome, job_.tolerance);
        })) {
      found_.push_back(std::move(outcome));
    }
    return true;
  }

  [[nodiscard]] bool knows_any() const { return !known_.empty(); }

 private:
  Job& job_;
  Vector edges_;
  Grid grid_;
  Vector base_;
  std::vector<Vector> known_;
  std::vector<Outcome>& found_;
  bool avoids_poles_;
};

}  // namespace

void search_for_solutions(Job& job, const Start& start, std::vector<Outcome>& found, int enough) {
  Search search(job, start, found);
  const double budget = job.tally.work + (enough == 1 ? 5e4 : 2e6);
  const auto goes_on = [&] {
    return count(found) < enough && job.tally.work < budget && !job.tally.stopped;
  };
  for (int index = -1; index < varied_starts && goes_on(); ++index) {
    const Vector from = search.start(index);
    search.attempt(from, false);
    for (int again = 0; again < 4 && goes_on() && search.knows_any(); ++again) {
      if (!search.attempt(from, true)) {
        break;
      }
    }
  }
}

std::vector<Solution> solve_all_with_ceres(Model& model) {
  validate(model);
  if (model.grid) {
    throw std::invalid_argument("tiba: solve_all works on panels; leave out uniform_grid");
  }
  Tally tally;
  Model copy = model;
  Vector stages;
  if (!is_finite(model.interval)) {
    Truncation truncation(model);
    for (int step = 0; step < 3; ++step) {
      truncation.lengthen();
    }
    stages = truncation.stages;
  }
  Job job(copy, stages.empty() ? model.interval : Interval{stages.front(), stages.back()}, tally,
          false, stages);
  std::vector<Outcome> found;
  if (Outcome first = ceres_method.on_panels(job, nullptr); first.status == Status::solved) {
    found.push_back(std::move(first));
  } else if (first.status == Status::not_finite) {
    throw SolveError(make_solution(model, tally, std::move(first)).report());
  }
  search_for_solutions(job, first_start(job, nullptr), found, most_solutions);

  std::vector<Outcome> kept;
  for (Outcome& outcome : found) {
    if (!stages.empty()) {
      outcome = solve_to_infinity(model, tally, ceres_method, &outcome.profile);
    }
    if (outcome.status == Status::solved &&
        std::none_of(kept.begin(), kept.end(), [&](const Outcome& other) {
          return is_same(other, outcome, job.tolerance);
        })) {
      kept.push_back(std::move(outcome));
    }
  }
  std::stable_sort(kept.begin(), kept.end(), [](const Outcome& a, const Outcome& b) {
    return magnitude(*a.profile.unknowns[0]) < magnitude(*b.profile.unknowns[0]);
  });
  std::vector<Solution> solutions;
  solutions.reserve(kept.size());
  for (Outcome& outcome : kept) {
    solutions.push_back(make_solution(model, tally, std::move(outcome)));
  }
  return solutions;
}

}  // namespace tiba::detail
