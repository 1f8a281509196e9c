#include "infinite/far_sensitivities.hpp"

#include "verdict/far_modes.hpp"

namespace tiba::detail {
namespace {

/// Enough for a tail that is a billion times as long as the solution's.
constexpr int most_lengthenings = 20;

bool is_solved(const Outcome& outcome) { return outcome.status == Status::solved; }

/// For each sensitivity, its error with its change from the shorter truncation.
Vector far_errors(const Truncated& part, const Outcome& longer, const Outcome& shorter) {
  Vector errors(longer.sensitivities.size(), unbounded);
  if (modes_may_yet_act({part.problem, longer, shorter, 0, part.tolerance})) {
    return errors;
  }
  for (int g = 0; g < count(errors); ++g) {
    const Outcome& own = longer.sensitivities[g];
    if (is_solved(own) && g < count(shorter.sensitivities) && is_solved(shorter.sensitivities[g])) {
      part.fit_far_fields(own.profile);
      part.fit_far_fields(shorter.sensitivities[g].profile);
      errors[g] = own.error + change_between(own, shorter.sensitivities[g]);
    }
  }
  return errors;
}

}  // namespace

void settle_sensitivities(const Model& model, const TruncationSolver& solver, Truncation truncation,
                          const Truncated& first, Outcome& solved, const Outcome& shorter) {
  if (solved.sensitivities.empty()) {
    return;
  }
  const double tolerance = first.tolerance;
  const auto count_settled = [tolerance](const Vector& errors) {
    return std::count_if(errors.begin(), errors.end(),
                         [tolerance](double error) { return error <= tolerance; });
  };
  const auto are_all_settled = [&](const Outcome& outcome, const Vector& errors) {
    const std::vector<Outcome>& all = outcome.sensitivities;
    return count_settled(errors) == std::count_if(all.begin(), all.end(), is_solved);
  };
  Vector errors = far_errors(first, solved, shorter);
  Outcome last = solved;
  for (int step = 0; step < most_lengthenings && !are_all_settled(solved, errors) &&
                     first.problem.spare_work() > 0 && truncation.lengthen();
       ++step) {
    Truncated part(model, truncation, first.problem.effort);
    Outcome next = solver(part.problem, &last.profile);
    if (!is_solved(next)) {
      break;
    }
    part.fit_far_fields(next.profile);
    next.error += change_between(next, last);
    const Vector own = far_errors(part, next, last);
    if (next.error <= tolerance && count_settled(own) > count_settled(errors)) {
      solved = next;
      errors = own;
    }
    last = std::move(next);
  }
  for (int g = 0; g < count(errors); ++g) {
    Outcome& own = solved.sensitivities[g];
    if (errors[g] <= tolerance) {
      add_lasting_error(own.profile, errors[g] - own.error);
      own.error = errors[g];
    } else if (is_solved(own)) {
      own = {Status::inaccurate,
             "it does not settle towards infinity; check that the far conditions can hold at "
             "other values of the parameter, or use a finite interval"};
    }
  }
}

}  // namespace tiba::detail
