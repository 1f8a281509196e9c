#include "adapt/sensitivity_watch.hpp"

#include "adapt/targets.hpp"
#include "step/direct.hpp"
#include "verdict/crossed_corners.hpp"
#include "verdict/differentiability.hpp"
#include "verdict/spikes.hpp"

namespace tiba::detail {
namespace {

/// Refinement is no help once it has twice failed to halve the difference between the grids.
constexpr double least_gain = 2;
constexpr int most_stalls = 2;
/// The differences in a frame's Jacobian leave noise of this size in the tails.
constexpr double frame_noise = 1e-11;
/// For the edges at steep steps, and again for those at crossed corners. Each round moves such a
/// place by far less than the last did.
constexpr int most_edge_rounds = 8;

constexpr const char* steep_text =
    "an equation or an integrand steps so steeply that the panels did not resolve it; widen the "
    "step";
constexpr const char* crossing_text =
    "the solution crosses a corner of the equations at a place that the panels did not meet; raise "
    "max_unknowns, or loosen the tolerance";
constexpr const char* cornered_text =
    "the solution rests on a corner of the problem, as y = 0 does on that of abs(y); move the "
    "parameter to the side that you want";
constexpr const char* unresolved_text =
    "it is not smooth, and the panels ran out before they resolved it; raise max_unknowns, or "
    "loosen the tolerance";
constexpr const char* spike_text =
    "at other values of it, no smooth solution meets a condition at a singular end; on an axis, "
    "the slope must be zero";
constexpr const char* singular_text =
    "the linearized problem is singular or nearly so, as at a fold or a branch point, where there "
    "is none";

int count_solved(const Outcome& outcome) {
  return static_cast<int>(
      std::count_if(outcome.sensitivities.begin(), outcome.sensitivities.end(),
                    [](const Outcome& each) { return each.status == Status::solved; }));
}

Profile finer_profile(const SensitivityEvidence& evidence, int given) {
  const Curve& solution = *evidence.confirmation.candidate.profile.unknowns.front();
  Profile finer = evidence.fine.profile(evidence.fine.dofs(given), true, solution.mesh);
  for (const CurvePointer& curve : finer.unknowns) {
    curve->lasting_error = solution.lasting_error;
  }
  return finer;
}

}  // namespace

SensitivityWatch::SensitivityWatch(FiniteProblem& problem)
    : problem_(problem), followed_(problem.model.program.givens.size()) {}

bool SensitivityWatch::wants_polish() const {
  return was_judged_ ||
         Targets::for_tolerance(problem_.tolerance).solve_accuracy() < unpolished_accuracy;
}

bool SensitivityWatch::is_any_possible() const {
  return std::any_of(followed_.begin(), followed_.end(),
                     [](const Followed& each) { return each.obstacle.empty(); });
}

const GridSensitivities& SensitivityWatch::on_coarse(Iterate& coarse) {
  return coarse_ ? *coarse_ : coarse_.emplace(problem_, coarse, wants_polish());
}

Tails SensitivityWatch::tails_of_given(const GridSensitivities& on, int given) const {
  const Grid& grid = on.iterate.grid();
  Scales scales(on.iterate.scales.size(), near_underflow);
  raise_to(scales, magnitudes(grid, on.dofs(given)));
  if (const Scales& references = followed_[given].references; !references.empty()) {
    raise_to(scales, references);
  }
  Tails tails = tails_of(grid, on.dofs(given), scales);
  for (Tail& tail : tails) {
    tail = problem_.model.frame != nullptr && tail.error < frame_noise ? Tail{} : tail;
  }
  return tails;
}

bool SensitivityWatch::has_rough_tail(const GridSensitivities& on, int given) const {
  const Tails tails = tails_of_given(on, given);
  const Excess excess = Targets::for_tolerance(problem_.tolerance).excess(on.iterate.grid(), tails);
  for (int p = 0; p < count(tails); ++p) {
    if (excess[p] > 1 && tails[p].is_rough()) {
      return true;
    }
  }
  return false;
}

void SensitivityWatch::add_tails(Iterate& coarse, Tails& tails) {
  for (int g = 0; g < count(followed_); ++g) {
    if (!followed_[g].is_sought || !all_finite(on_coarse(coarse).dofs(g))) {
      continue;
    }
    const Tails own = tails_of_given(on_coarse(coarse), g);
    for (int p = 0; p < count(tails); ++p) {
      Tail worst = own[p].error_above_noise() > tails[p].error_above_noise() ? own[p] : tails[p];
      worst.lasting = std::max(own[p].lasting, tails[p].lasting);
      worst.own = std::max(own[p].own, tails[p].own);
      worst.slope = std::max(own[p].slope, tails[p].slope);
      tails[p] = worst;
    }
  }
}

Outcome SensitivityWatch::judge_alone(const SensitivityEvidence& evidence, int given,
                                      TightenTargets& wish) {
  Followed& followed = followed_[given];
  if (followed.obstacle.empty() &&
      !(all_finite(evidence.coarse.dofs(given)) && all_finite(evidence.fine.dofs(given)))) {
    followed.obstacle = not_finite_sensitivity;
  }
  followed.is_sought = false;
  if (!followed.obstacle.empty()) {
    return {Status::inaccurate, followed.obstacle};
  }
  const double tolerance = problem_.tolerance;
  Profile finer = finer_profile(evidence, given);
  const SensitivityErrors errors = estimate_sensitivity(evidence, given, finer);
  followed.references = errors.references(tolerance);
  const double difference = errors.relative(errors.differences, 0);
  const double rounding = errors.relative(errors.roundings, 0);
  add_lasting_error(finer, rounding);
  // Halving a panel does little for a singularity, so the panels must first be graded towards it.
  const bool is_rough = !was_judged_ && has_rough_tail(evidence.coarse, given);
  if (was_judged_ && spike_at_singular_end(evidence.fine.iterate, evidence.fine.dofs(given),
                                           followed.references)) {
    return {Status::inaccurate, spike_text};
  }
  followed.stalls += least_gain * difference < followed.least_difference ? 0 : 1;
  followed.least_difference = std::min(followed.least_difference, difference);
  const bool is_beyond_help = followed.stalls >= most_stalls ||
                              (was_judged_ && rounding > tolerance && rounding > difference);
  followed.is_sought = is_rough || !(errors.is_settled(tolerance) || is_beyond_help);
  if (followed.is_sought) {
    wish.difference = std::max(wish.difference, difference);
    wish.rounding = std::max(wish.rounding, rounding);
  }
  Outcome outcome = sensitivity_outcome(std::move(finer), errors, tolerance);
  if (outcome.status == Status::solved && is_rough) {
    return {Status::inaccurate, unresolved_text};
  }
  if ((outcome.status == Status::solved || !followed.is_sought) &&
      lies_on_corner(evidence, given, followed.references)) {
    return {Status::inaccurate, cornered_text};
  }
  return outcome;
}

Vector SensitivityWatch::look_for_obstacles(const Profile& solution) {
  Obstacles found = obstacles_to_sensitivities(problem_, solution);
  for (auto& [given, obstacle] : found.reasons) {
    followed_[given].obstacle = std::move(obstacle);
  }
  // A step moves as the solution gains digits, so once there is one it is sought every time.
  may_hide_steps_ = steep_rounds_ > 0 || !found.steep_edges.empty();
  return is_any_possible() ? std::move(found.steep_edges) : Vector{};
}

SensitivityWatch::Need SensitivityWatch::judge(Confirmation& confirmation, Iterate& coarse,
                                               Iterate& fine, Iterate* wider,
                                               double amplification) {
  Outcome& candidate = confirmation.candidate;
  if (Vector edges = may_hide_steps_ ? look_for_obstacles(candidate.profile) : Vector{};
      !edges.empty()) {
    keep_without_any(std::move(candidate), steep_text);
    return ++steep_rounds_ <= most_edge_rounds ? Need(std::move(edges)) : Need();
  }
  if (Vector edges = is_any_possible()
                         ? missing_corner_edges(problem_, candidate.profile, candidate.error,
                                                coarse.grid().edges())
                         : Vector{};
      !edges.empty()) {
    keep_without_any(std::move(candidate), crossing_text);
    return ++corner_rounds_ <= most_edge_rounds ? Need(std::move(edges)) : Need();
  }
  const GridSensitivities on_fine(problem_, fine, wants_polish());
  const auto on_wider =
      wider != nullptr ? std::make_unique<GridSensitivities>(problem_, *wider, true) : nullptr;
  const SensitivityEvidence evidence{problem_, confirmation,   on_coarse(coarse),
                                     on_fine,  on_wider.get(), amplification};
  const double joint = was_judged_ ? unbounded : joint_error(evidence);
  TightenTargets wish;
  candidate.sensitivities.reserve(followed_.size());
  for (int g = 0; g < count(followed_); ++g) {
    if (joint <= problem_.tolerance && followed_[g].obstacle.empty()) {
      followed_[g].is_sought = false;
      candidate.sensitivities.push_back({Status::solved, {}, joint, finer_profile(evidence, g)});
    } else {
      candidate.sensitivities.push_back(judge_alone(evidence, g, wish));
    }
  }
  was_judged_ = true;
  keep_if_best(std::move(candidate));
  const bool is_met = std::none_of(followed_.begin(), followed_.end(),
                                   [](const Followed& each) { return each.is_sought; });
  return is_met ? Need() : Need(wish);
}

void SensitivityWatch::postpone(Outcome candidate) {
  keep_without_any(std::move(candidate), singular_text);
}

void SensitivityWatch::keep_without_any(Outcome candidate, const char* reason) {
  candidate.sensitivities.assign(followed_.size(), {Status::inaccurate, reason});
  keep_if_best(std::move(candidate));
}

void SensitivityWatch::keep_if_best(Outcome candidate) {
  if (!has_solution() || count_solved(candidate) >= count_solved(best_)) {
    best_ = std::move(candidate);
  }
}

Outcome SensitivityWatch::result(const Outcome& last) {
  for (Outcome& each : best_.sensitivities) {
    if (each.status != Status::solved && problem_.effort.stopped) {
      each.message = last.message;
    }
  }
  return std::move(best_);
}

}  // namespace tiba::detail
