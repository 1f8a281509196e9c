#include "infinite/solve_to_infinity.hpp"

#include "infinite/lengthening.hpp"
#include "infinite/members.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {
namespace {

Outcome solve_from(const Model& model, Effort& effort, const SolverPath& path,
                   Truncation truncation, const Profile* start) {
  Outcome outcome = lengthen_until_judged(model, effort, path.on_panels, truncation, start);
  if (!outcome.is_one_of_a_family) {
    return outcome;
  }
  if (start == nullptr) {
    return_to_guess(model, effort, path, truncation, outcome);
  }
  return settled_member(model, effort, path, truncation, std::move(outcome));
}

}  // namespace

Outcome solve_to_infinity(const Model& model, Effort& effort, const SolverPath& path,
                          const Profile* start) {
  const Truncation shortest(model);
  Truncation covering = shortest;
  if (model.linear || start != nullptr || !covering.cover_guesses(model)) {
    return solve_from(model, effort, path, shortest, start);
  }
  Outcome outcome = solve_from(model, effort, path, covering, nullptr);
  if (outcome.status == Status::solved || outcome.is_one_of_a_family || effort.stopped ||
      effort.work >= work_limit(model)) {
    return outcome;
  }
  // A poor guess does less harm on a short truncation, whose solution can then be led outwards.
  Outcome from_short = solve_from(model, effort, path, shortest, nullptr);
  return from_short.status == Status::solved || effort.stopped ? from_short : outcome;
}

}  // namespace tiba::detail
