#include "branch/stepper.hpp"

#include "adapt/merging.hpp"
#include "branch/moving_jumps.hpp"
#include "branch/singularities.hpp"
#include "branch/step_rules.hpp"
#include "branch/stops.hpp"
#include "system/conversion.hpp"
#include "system/regrid.hpp"

namespace tiba::detail {
namespace {

/// Of the range, so that even a straight branch has some points, and none at a round value.
constexpr double widest_step = 0.1237;

// Lengths of a step, relative to the sizes.
/// Two events closer than this are not told apart, as the zeros of a function that touches zero.
constexpr double least_telling_step = 1e-6;
/// A singular place that only this short a step would reach may be a double zero, as where a mode
/// just touches its limit. A point beside it is singular to rounding, so the steps pass over it.
constexpr double least_cleared_step = 2e-5;
/// A branch that still bends on this scale has a corner, which the step may cut.
constexpr double least_smooth_step = 1e-8;
/// Rounding would be a good part of a shorter one.
constexpr double least_step = 1e-11;
/// Where all passes through zero, no step is short beside the sizes.
constexpr int most_attempts = 60;

/// Of the slopes of the parameter at the two ends of a step.
constexpr double least_slope_ratio = 0.15;

/// Each refusal by the checklist counts 1, and each step forgives a part of one. A few may be bad
/// luck, but more mean that the branch goes beyond what can be solved.
constexpr double most_refusals = 6;
constexpr double forgiveness = 0.2;

/// After Newton's method has failed; and on the way to a point that is not quite a branch point.
constexpr double failure_cut = 0.35;
constexpr double near_miss_cut = 0.8;

/// The panels are thinned out once they have grown by this factor, and some. Merging keeps far
/// below the tolerance, so that refinement does not undo it.
constexpr double merging_growth = 1.25;
constexpr int few_extra_panels = 2;
constexpr double merging_margin = 1e-2;

/// The rounding of a value, which the difference of two magnifies.
constexpr double value_noise = 100 * epsilon;

Outcome stalled_outcome() {
  return {Status::not_converged,
          "no step, however short, finds a solution beyond it; the solution or the equations are "
          "singular there"};
}

}  // namespace

struct Stepper::Trial {
  Step step{};
  Station next{};
  std::optional<double> bound{};  // the end of the range that it aims at
  double stride = 0;
  double roughness = 0;
  std::vector<std::complex<double>> places{};
  std::optional<double> crossing{};
};

Stepper::Stepper(SteeredProblem& steered, Entry entry)
    : steered_(steered),
      ground_(std::move(entry.ground)),
      base_(std::move(entry.station)),
      stride_(entry.stride),
      recent_(std::move(entry.sizes)) {
  recent_.add(steered_, *base_.iterate);
}

std::optional<Step> Stepper::advance() {
  obstacle_ = obstacle_ ? obstacle_ : refusal_for_moving_jump(problem(), *base_.iterate);
  if (obstacle_) {
    trouble_ = *obstacle_;
    return std::nullopt;
  }
  merge_panels();
  trouble_ = stalled_outcome();
  for (attempts_ = 0; attempts_ < most_attempts && stride_ > 0 && refusals_ < most_refusals &&
                      problem().spare_work() > 0 && !steered_.effort.stopped;
       ++attempts_) {
    if (std::optional<Step> step = attempt()) {
      refusals_ = std::max(0.0, refusals_ - forgiveness);
      return step;
    }
  }
  return std::nullopt;
}

Vector Stepper::predicted(double stride) const {
  if (last_) {
    return last_->dofs_at(last_->to.height + stride);
  }
  Vector dofs = base_.dofs();
  add_scaled(dofs, stride, base_.tangent);
  return dofs;
}

bool Stepper::shorten(double share) {
  stride_ *= share;
  return false;
}

bool Stepper::refuse(Outcome reason, double share) {
  if (!reason.message.empty()) {
    refusals_ += 1;
    trouble_ = std::move(reason);
  }
  return shorten(share);
}

std::optional<Step> Stepper::attempt() {
  const double rate = std::abs(base_.tangent[steered_.varied_dof(base_.grid())]);
  stride_ = std::min(stride_, widest_step * steered_.range() / rate);
  Scales change = magnitudes(base_.grid(), base_.tangent);
  for (double& each : change) {
    each *= stride_;
  }
  Trial trial;
  trial.step.sizes = recent_.for_step(steered_, change);
  if (stride_ * length_of(base_.grid(), base_.tangent, trial.step.sizes) < least_step) {
    stride_ = 0;
    return std::nullopt;
  }
  trial.step.normal = normal_along(*base_.iterate, base_.tangent, trial.step.sizes);
  steered_.least_scales = recent_.least_scales(steered_, trial.step.sizes);
  const double stride = stride_;
  if (correct(trial) && passes_tests(trial) && confirm(trial) && cross(trial)) {
    return accept(std::move(trial));
  }
  // An end of the range may be a branch point or beside a fold, so the next attempt passes it.
  stride_ = trial.bound ? stride : stride_;
  return std::nullopt;
}

/// The equations may be undefined beyond the range, so a step that would leave it aims at its end.
bool Stepper::correct(Trial& trial) {
  const Grid& grid = base_.grid();
  const int varied = steered_.varied_dof(grid);
  trial.stride = stride_;
  Vector dofs = predicted(stride_);
  const double bound = std::clamp(dofs[varied], steered_.low, steered_.high);
  const double way = bound - base_.dofs()[varied];
  has_aimed_ = !has_aimed_ && bound != dofs[varied] && way * base_.tangent[varied] > 0;
  std::optional<Station> next;
  if (has_aimed_) {
    trial.bound = bound;
    trial.stride *= way / (dofs[varied] - base_.dofs()[varied]);
    dofs = predicted(trial.stride);
    dofs[varied] = bound;
    steered_.steer_to_value(bound, std::copysign(1.0, way));
    next = settle(steered_, problem(), iterate_on(grid, std::move(dofs)));
  } else {
    steered_.steering.turn_to(trial.step.normal);
    next = settle_through(steered_, problem(), grid, std::move(dofs));
  }
  if (!next) {
    return shorten(failure_cut);
  }
  trial.next = *std::move(next);
  return true;
}

bool Stepper::shows_all_events(const Arc& arc, const Scales& sizes) const {
  const Grid& grid = base_.grid();
  const int varied = steered_.varied_dof(grid);
  const Knot middle = arc.knot_at(arc.from.height + arc.length() / 2);
  const double noise = slope_noise(problem().tolerance) * sizes[steered_.varied_scale()] +
                       value_noise * std::abs(arc.to.dofs[varied]) / arc.length();
  bool shows_all =
      shows_all_zeros(arc.from.slope[varied], middle.slope[varied], arc.to.slope[varied], noise);
  for (int stop = 0; stop < count(steered_.model.stops) && shows_all; ++stop) {
    const auto at = [&](const Knot& knot) { return stop_value(problem(), stop, grid, knot.dofs); };
    const double first = at(arc.from);
    const double between = at(middle);
    const double last = at(arc.to);
    shows_all =
        first == 0 || shows_all_zeros(first, between, last, 0) ||
        shows_all_zeros(first, between, last, stop_noise(problem(), stop, grid, arc.to.dofs));
  }
  return shows_all;
}

/// Beside an end at which the parameter has all but stopped, the cubic is too rough to tell one
/// fold from two or none.
bool Stepper::is_lopsided(const Arc& arc, const Scales& sizes) const {
  const int varied = steered_.varied_dof(base_.grid());
  const double first = std::abs(arc.from.slope[varied]);
  const double last = std::abs(arc.to.slope[varied]);
  return std::max(std::min(first, last),
                  slope_noise(problem().tolerance) * sizes[steered_.varied_scale()]) <
         least_slope_ratio * std::max(first, last);
}

bool Stepper::passes_tests(Trial& trial) {
  const Row height = height_row(base_.grid(), trial.step.normal);
  const Arc& arc = trial.step.arc = {base_.knot(height), trial.next.knot(height)};
  if (!(arc.length() > 0 && height.times(base_.grid(), trial.next.tangent) > 0)) {
    return shorten(failure_cut);
  }
  trial.roughness = roughness_of(base_.grid(), arc, trial.step.sizes);
  if (!(trial.roughness <= 1) && arc.length() > least_smooth_step) {
    return shorten(factor_for_roughness(trial.roughness));
  }
  const bool can_tell = arc.length() > least_telling_step;
  if (can_tell &&
      (!shows_all_events(arc, trial.step.sizes) || is_lopsided(arc, trial.step.sizes))) {
    return shorten(0.5);
  }
  trial.places = singular_places(steered_.steering, *base_.iterate, *trial.next.iterate);
  const bool flips = base_.orientation != trial.next.orientation;
  const Passage passage = passage_through(trial.places, flips);
  trial.crossing = passage.crossing;
  const bool is_cleared = arc.length() >= least_cleared_step;
  if (passage.share < 1 && (flips || is_cleared || (can_tell && !passage.only_nears))) {
    return shorten(passage.share);
  }
  if (!is_cleared) {
    return true;
  }
  if (const double share = share_without_crossing(clearance_, trial.stride);
      !trial.crossing && share < 1) {
    return shorten(share * trial.stride / stride_);
  }
  return jacobian_is_straight(trial) || shorten(0.5);
}

bool Stepper::jacobian_is_straight(const Trial& trial) const {
  const Arc& arc = trial.step.arc;
  const IteratePointer between =
      iterate_on(base_.grid(), arc.dofs_at(arc.from.height + generic_fraction * arc.length()));
  return !between->evaluate(problem(), &between->dofs) &&
         is_on_the_line(steered_.steering, *base_.iterate, *between, generic_fraction,
                        *trial.next.iterate);
}

bool Stepper::confirm(Trial& trial) {
  const Vector edges = base_.grid().edges();
  Outcome& end = trial.step.end = steered_.confirm(
      ground_, trial.next.iterate, [this](FiniteProblem& on, IteratePointer& iterate) {
        return &on == ground_.problem ? steered_.judge(on, iterate)
                                      : solve_and_judge(steered_, on, iterate);
      });
  if (end.status != Status::solved) {
    return refuse(std::move(end), failure_cut);
  }
  if (std::optional<Outcome> refused = refusal_for_moving_jump(problem(), *trial.next.iterate)) {
    return refuse(*std::move(refused), failure_cut);
  }
  if (trial.bound) {
    end.profile.parameters[steered_.varied] = *trial.bound;
  }
  if (std::optional<Ground> longer = steered_.ground_beyond(ground_, end.profile)) {
    steered_.steering.turn_to(trial.step.normal);
    has_aimed_ = false;
    return shorten(move_base(*std::move(longer)) ? 1 : failure_cut);
  }
  if (trial.next.grid().edges() == edges) {
    return true;
  }
  // The tests compare the two ends, so both must be on the panels that this one needs.
  std::optional<Station> again = settle(steered_, problem(), std::move(trial.next.iterate));
  steered_.steering.turn_to(trial.step.normal);
  if (!again || !move_base(again->grid())) {
    return shorten(failure_cut);
  }
  trial.next = *std::move(again);
  return passes_tests(trial);
}

bool Stepper::cross(Trial& trial) {
  if (!trial.crossing) {
    if (is_undecided_ && is_lost_in_rounding(steered_.steering, problem(), trial.next)) {
      obstacle_ = {
          Status::inaccurate,
          "it is so near to singular there that rounding hides whether another branch crosses"};
    }
    return true;
  }
  steered_.steering.turn_to(trial.step.normal);
  BranchCrossing crossing =
      find_crossing(steered_, ground_, base_, trial.next, *trial.crossing, trial.step.sizes);
  is_undecided_ = crossing.outcome.status != Status::solved && !crossing.is_near_miss;
  if (crossing.outcome.status == Status::solved) {
    // A pitchfork is symmetric, so the whole step would not show a fold on each of its arms.
    const Step& step = trial.step;
    if (step.arc.length() > least_telling_step &&
        !(shows_all_events({step.arc.from, crossing.knot}, step.sizes) &&
          shows_all_events({crossing.knot, step.arc.to}, step.sizes))) {
      return shorten(near_miss_cut * *trial.crossing);
    }
    trial.step.crossing = std::move(crossing);
    obstacle_.reset();
    return true;
  }
  if (!crossing.outcome.message.empty()) {
    // Ever shorter steps would find a way round it that only rounding has made.
    obstacle_ = std::move(crossing.outcome);
  } else if (trial.step.arc.length() < least_telling_step &&
             base_.orientation == trial.next.orientation) {
    return true;
  }
  return shorten(near_miss_cut * *trial.crossing);
}

Step Stepper::accept(Trial trial) {
  base_ = std::move(trial.next);
  const Arc& arc = trial.step.arc;
  base_.tangent = arc.to.slope;
  const double foreseen = arc.length() * (clearance_ / trial.stride - 1);
  clearance_ = arc.length() * clearance_of(trial.places);
  const double wanted = arc.length() * std::min(attempts_ > 0 ? 1.0 : unbounded,
                                                factor_for_roughness(trial.roughness));
  stride_ = std::max(stride_towards(clearance_, trial.crossing ? unbounded : foreseen, wanted),
                     std::min(wanted, least_cleared_step / 2));
  last_ = arc;
  if (trial.roughness > 1) {
    last_.reset();
    stride_ = arc.length();
  }
  has_aimed_ = false;

  recent_.add(steered_, *base_.iterate);
  return std::move(trial.step);
}

/// With the steering's normal, which must face along the branch.
bool Stepper::move_base(const Grid& grid) {
  std::optional<Station> moved =
      settle_through(steered_, problem(), grid, carried(base_.dofs(), base_.grid(), grid));
  if (!moved) {
    return false;
  }
  const double rate = height_along(base_.grid(), steered_.steering.normal, base_.tangent);
  std::transform(moved->tangent.begin(), moved->tangent.end(), moved->tangent.begin(),
                 [rate](double dof) { return rate * dof; });
  if (last_) {
    last_ = {carried(last_->from, base_.grid(), grid),
             {last_->to.height, moved->dofs(), moved->tangent}};
  }
  base_ = *std::move(moved);
  return true;
}

bool Stepper::move_base(Ground longer) {
  const IteratePointer near = iterate_near(*longer.problem, *base_.iterate);
  std::optional<Station> moved =
      settle_through(steered_, *longer.problem, near->grid(), near->dofs);
  if (!moved) {
    return false;
  }
  const double rate = height_along(base_.grid(), steered_.steering.normal, base_.tangent);
  stride_ *= rate;
  clearance_ *= rate;
  last_.reset();
  base_ = *std::move(moved);
  ground_ = std::move(longer);
  return true;
}

void Stepper::merge_panels() {
  const int panels = base_.grid().cell_count();
  if (panels_to_merge_at_ == 0) {
    panels_to_merge_at_ = static_cast<int>(merging_growth * panels) + few_extra_panels;
  }
  if (panels <= panels_to_merge_at_) {
    return;
  }
  panels_to_merge_at_ = 0;
  const Vector edges = merged_edges(problem(), to_profile(base_.grid(), base_.dofs(), false),
                                    base_.grid().edges(), merging_margin * problem().tolerance);
  if (count(edges) <= panels) {
    steered_.steering.turn_to(
        normal_along(*base_.iterate, base_.tangent,
                     recent_.for_step(steered_, Scales(base_.iterate->scales.size()))));
    move_base(regrid(base_.iterate->system, edges, nullptr));
  }
}

}  // namespace tiba::detail
