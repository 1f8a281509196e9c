#include "infinite/members.hpp"

#include "infinite/truncated.hpp"
#include "nonlinear/nearest.hpp"
#include "verdict/settling.hpp"

namespace tiba::detail {
namespace {

/// Each is twice as long, which squares the pull of its ends.
constexpr int longer_truncations = 2;
/// A member this near its guess has not moved. Another replaces it only if clearly nearer.
constexpr double unmoved_distance = 0.02;
constexpr double nearer_share = 0.9;
/// A member of a family is followed out until it stops changing, or this often.
constexpr int family_lengthenings = 4;

}  // namespace

void return_to_guess(const Model& model, Effort& effort, const SolverPath& path,
                     Truncation& truncation, Outcome& member) {
  const auto distance = [&](const Truncation& part, const Outcome& outcome) {
    Truncated on(model, part, effort);
    return distance_from_guess(on.problem, first_start(on.problem, nullptr), outcome.profile);
  };
  double least = distance(truncation, member);
  Truncation longer = truncation;
  Truncation holding = truncation;
  for (int retry = 0; retry <= longer_truncations && least > unmoved_distance;
       ++retry, longer.lengthen()) {
    Truncated part(model, longer, effort);
    Outcome again = path.on_panels(part.problem, nullptr);
    if (!again.is_one_of_a_family) {
      continue;
    }
    // On one truncation, since a front's distance falls as its flanks lengthen.
    const double own = distance(truncation, again);
    if (own < nearer_share * least) {
      least = own;
      member = std::move(again);
      holding = longer;
    }
  }
  truncation = holding;
}

Outcome settled_member(const Model& model, Effort& effort, const SolverPath& path,
                       Truncation truncation, Outcome member) {
  for (int step = 0; step < family_lengthenings && truncation.lengthen(); ++step) {
    Truncated longer(model, truncation, effort);
    longer.fit_far_fields(member.profile);
    longer.problem.starts_in_a_family = true;
    Outcome next = path.on_panels(longer.problem, &member.profile);
    if (!next.is_one_of_a_family) {
      break;
    }
    longer.fit_far_fields(next.profile);
    next.error += change_between(next, member);
    member = std::move(next);
    if (member.error <= longer.tolerance) {
      break;
    }
  }
  return member;
}

}  // namespace tiba::detail
