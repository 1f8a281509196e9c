#include "branch/steered_problem.hpp"

#include "adapt/refine.hpp"
#include "branch/zeros.hpp"
#include "curve/far_field.hpp"
#include "ends/placing.hpp"
#include "infinite/lengthening.hpp"
#include "kernel/plain_kernels.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// A start that needs more steps or real damping is not near, and might change branch.
constexpr NewtonLimits corrector_limits{.max_steps = 7, .least_damping = 0.5};

/// Refinement that multiplies the unknowns by more than this, and some, has left the branch. With a
/// shorter step it may not.
constexpr double most_growth = 20;
constexpr double spare_unknowns = 4000;

/// An unknown that is below this share of its size at the points before is all but zero.
constexpr double least_share_at_event = 0.05;

/// Zero solves every truncation, but the modes that branch off it need room.
constexpr int lengthenings_for_zero = 4;

/// Leaves room for the shift that an error in an unknown end gives to the functions.
constexpr double share_with_unknown_end = 0.5;

std::optional<StretchedModel> stretched_if_needed(const Model& model, Interval interval) {
  return has_unknown_end(model)
             ? std::optional<StretchedModel>(std::in_place, model, interval, Corners::stay)
             : std::optional<StretchedModel>();
}

/// Whether the next truncation would still be shorter than the profile's.
bool is_far_short_of(Truncation truncation, const Profile& profile) {
  const Vector& edges = profile.unknowns.front()->mesh->edges;
  return truncation.lengthen() &&
         (truncation.interval().from > edges.front() || truncation.interval().to < edges.back());
}

}  // namespace

SteeredProblem::SteeredProblem(const Model& original, Interval interval, Effort& spent)
    : stretched_(stretched_if_needed(original, interval)),
      model(stretched_ ? stretched_->model : original),
      effort(spent),
      varied(SymbolIndex(original.parameters)(original.variation.value_or(Variation{}).name)) {
  model.linear = false;
  model.wants_sensitivities = false;
  model.steering = &steering;
  steering.condition = count(model.conditions);
  model.conditions.push_back(add_constant(model.program, 0));
  if (stretched_) {
    model.tolerance = share_with_unknown_end * tolerance_of(original);
  }
  const auto [name, from, to] = model.variation.value_or(Variation{});
  low = std::min(as_solved(from), as_solved(to));
  high = std::max(as_solved(from), as_solved(to));
  Vector values = model.recorded;
  values.insert(values.end(), {from, to});
  sort_distinct(values);
  for (const double value : values) {
    levels.push_back({as_solved(value), value, value == from || value == to});
  }
  if (levels.front().value > levels.back().value) {
    std::reverse(levels.begin(), levels.end());
  }
}

Outcome SteeredProblem::as_start(Outcome first) const {
  if (stretched_) {
    first.profile = stretched_->as_start(std::move(first.profile));
    // Its error has the shift in it already.
    first.parameter_error = 0;
  }
  return first;
}

void SteeredProblem::restore(Outcome& outcome) const {
  if (stretched_) {
    stretched_->restore(outcome);
  }
}

double SteeredProblem::as_solved(double value) const {
  const MovingEnd* const end = stretched_ ? stretched_->end_for(varied) : nullptr;
  return end != nullptr ? 1 + (value - end->reference) / end->unit : value;
}

double SteeredProblem::as_given(double value) const {
  const MovingEnd* const end = stretched_ ? stretched_->end_for(varied) : nullptr;
  return end != nullptr ? end->place(value) : value;
}

Ground SteeredProblem::ground_on(const Truncation& truncation) {
  return {&truncated_.emplace_back(model, truncation, effort).problem, truncation};
}

Ground SteeredProblem::ground_for(const Profile& start) {
  if (is_finite(model.interval)) {
    return {finite_ ? &*finite_ : &finite_.emplace(model, model.interval, effort)};
  }
  Truncation truncation(model);
  while (is_far_short_of(truncation, start)) {
    truncation.lengthen();
  }
  const bool has_zero =
      std::any_of(start.unknowns.begin(), start.unknowns.end(),
                  [](const CurvePointer& curve) { return magnitude(*curve) == 0; });
  for (int more = 0; has_zero && more < lengthenings_for_zero; ++more) {
    truncation.lengthen();
  }
  return ground_on(truncation);
}

std::optional<Ground> SteeredProblem::ground_beyond(const Ground& ground,
                                                    const Profile& confirmed) {
  if (!ground.truncation || !is_far_short_of(*ground.truncation, confirmed)) {
    return std::nullopt;
  }
  Truncation longer = *ground.truncation;
  longer.lengthen();
  Ground next = ground_on(longer);
  next.problem->pole_sides = ground.problem->pole_sides;
  return next;
}

void SteeredProblem::steer_to_value(double value, double heading) {
  Normal normal{.by_parameter = Small<double, 2>(model.parameters.size())};
  normal.by_parameter[varied] = heading;
  steering.turn_to(std::move(normal));
  steering.height = heading * value;
}

GridResult SteeredProblem::solve_by(const GridSolver& solver, FiniteProblem& problem,
                                    Iterate& iterate, double accuracy) const {
  iterate.least_scales = least_scales;
  give_scales_to_zeros(problem, iterate);
  const GridResult result = solver(iterate, accuracy);
  clear_noise(problem, iterate, iterate.dofs, 1);
  return result;
}

GridResult SteeredProblem::solve(FiniteProblem& problem, Iterate& iterate, double accuracy) const {
  const auto corrector = [&problem](Iterate& on, double target) {
    return newton(problem, on, {target, corrector_limits});
  };
  return solve_by(corrector, problem, iterate, accuracy);
}

Outcome SteeredProblem::judge(FiniteProblem& problem, IteratePointer& iterate) const {
  const GridSolver by_newton = newton_solver(problem);
  const GridSolver solver = [&](Iterate& on, double accuracy) {
    return solve_by(by_newton, problem, on, accuracy);
  };
  return refine_until_judged(
      problem, iterate, solver,
      std::min(problem.max_unknowns, most_growth * iterate->system.size() + spare_unknowns));
}

Outcome SteeredProblem::confirm(const Ground& ground, IteratePointer& iterate,
                                const Locator& locate) const {
  const auto located = [&](FiniteProblem& problem, IteratePointer& near) {
    Outcome outcome = locate(problem, near);
    outcome.least_sizes.resize(least_scales.size());
    for (int j = 0; j < count(least_scales); ++j) {
      outcome.least_sizes[j] = std::max(outcome.least_sizes[j], least_scales[j]);
    }
    return outcome;
  };
  Outcome outcome = located(*ground.problem, iterate);
  if (ground.truncation && outcome.status == Status::solved) {
    Truncation truncation = *ground.truncation;
    const Profile first = outcome.profile;
    bool is_first = true;
    const TruncationSolver solver = [&](FiniteProblem& problem, const Profile* start) {
      if (std::exchange(is_first, false)) {
        return outcome;
      }
      IteratePointer near = iterate_near(problem, *start);
      return located(problem, near);
    };
    outcome = lengthen_until_judged(model, effort, solver, truncation, &first);
  }
  if (stretched_ && outcome.status == Status::solved &&
      outcome.error + stretched_->shift_error(outcome) >
          tolerance_of(model) / share_with_unknown_end) {
    return {Status::inaccurate,
            "the solution is so steep that the last digits of the unknown end move it by more than "
            "the tolerance; loosen that"};
  }
  return outcome;
}

Outcome SteeredProblem::confirm_event(const Ground& ground, IteratePointer& iterate,
                                      const Locator& locate, const Scales& sizes) {
  const Scales ordinary = least_scales;
  for (int j = 0; j < count(least_scales); ++j) {
    least_scales[j] = j == varied_scale() ? ordinary[j] : least_share_at_event * sizes[j];
  }
  Outcome outcome = confirm(ground, iterate, locate);
  least_scales = ordinary;
  return outcome;
}

IteratePointer iterate_near(const FiniteProblem& problem, const Profile& profile) {
  return iterate_from(problem, profile,
                      edges_from({problem.first_edges, profile.unknowns.front()->mesh->landmarks},
                                 problem.domain.from, problem.domain.to));
}

IteratePointer iterate_near(const FiniteProblem& problem, const Iterate& elsewhere) {
  const Profile profile =
      to_profile(elsewhere.grid(), elsewhere.dofs, true, problem.mesh(elsewhere.grid()));
  for (const CurvePointer& curve : profile.unknowns) {
    set_accuracy_and_far_field(*curve, problem.tolerance);
  }
  return iterate_near(problem, profile);
}

}  // namespace tiba::detail
