#include "entry/publish.hpp"

#include "ends/passes.hpp"
#include "ends/placing.hpp"
#include "result/access.hpp"

namespace tiba::detail {

namespace {

/// A mode decays, so what it has left at the end of its truncation does not go on for ever.
void end_at_truncation(const Profile& profile) {
  for (const CurvePointer& curve : profile.unknowns) {
    for (Curve* level = curve.get(); level != nullptr; level = level->slope.get()) {
      level->beyond = {};
    }
  }
}

std::shared_ptr<Answer> answer_for_mode(const Model& model, Profile profile, double accuracy) {
  auto answer = make_answer(model, std::move(profile), accuracy);
  end_at_truncation(answer->profile);
  return answer;
}

void add_sensitivities(Answer& answer, Outcome& outcome) {
  for (int g = 0; g < count(answer.givens); ++g) {
    GivenAnswer& given = answer.givens[g];
    if (g < count(outcome.sensitivities) &&
        (outcome.status == Status::solved || outcome.sensitivities[g].status != Status::solved)) {
      Outcome& own = outcome.sensitivities[g];
      finish_curves(own.profile, own.error);
      given.sensitivity = std::move(own.profile);
      given.lack = std::move(own.message);
    } else {
      given.lack = "it is " + to_string(outcome.status) +
                   ", and only one that is solved has any. At a fold there is none";
    }
  }
}

std::shared_ptr<Answer> imaginary_answer(const Model& model, Profile profile, double accuracy,
                                         const Answer& real) {
  auto answer = answer_for_mode(model, std::move(profile), accuracy);
  answer->givens = real.givens;
  for (GivenAnswer& given : answer->givens) {
    given.value = 0;
    auto& rates = given.sensitivity.parameters;
    rates.erase(rates.begin(), rates.begin() + (rates.empty() ? 0 : 1));
  }
  return answer;
}

Eigenpair make_eigenpair(const Model& model, Mode mode) {
  Outcome& real = mode.real;
  auto answer = answer_for_mode(model, std::move(real.profile), real.error);
  answer->imaginary_eigenvalue = model.is_complex ? mode.value.imag() : 0.0;
  add_sensitivities(*answer, real);
  for (const GivenAnswer& given : answer->givens) {
    end_at_truncation(given.sensitivity);
  }
  if (!mode.imaginary.unknowns.empty()) {
    answer->imaginary_part =
        imaginary_answer(model, std::move(mode.imaginary), real.error, *answer);
  }
  return {mode.value, Access::solution(std::move(answer), {.status = real.status,
                                                           .error_estimate = real.error,
                                                           .unknowns = real.unknowns,
                                                           .panels = real.panels,
                                                           .message = std::move(real.message)})};
}

}  // namespace

Solution make_solution(const Model& model, const Effort& effort, Outcome outcome) {
  Report report{.status = outcome.status,
                .path = model.linear ? Path::direct : Path::ceres,
                .error_estimate = outcome.error,
                .unknowns = outcome.unknowns,
                .panels = outcome.panels,
                .iterations = effort.iterations,
                .continuation_steps = effort.continuation_steps,
                .message = std::move(outcome.message),
                .ceres_iterations = effort.ceres_iterations};
  if (outcome.profile.unknowns.empty()) {
    return Access::solution(nullptr, std::move(report));
  }
  const std::optional<Model> placed =
      has_unknown_end(model) ? std::optional(placed_on(model, interval_of(outcome.profile)))
                             : std::nullopt;
  auto answer = make_answer(placed ? *placed : model, std::move(outcome.profile), outcome.error);
  add_sensitivities(*answer, outcome);
  for (Profile& homogeneous : outcome.null_space) {
    Report own = report;
    own.status = Status::solved;
    own.message = "a solution of the homogeneous problem";
    auto member = make_answer(model, std::move(homogeneous), outcome.error);
    member->givens = answer->givens;
    answer->null_space.push_back(Access::solution(std::move(member), own));
  }
  return Access::solution(std::move(answer), std::move(report));
}

EigenpairList make_eigenpair_list(const Model& model, Listing listing) {
  EigenpairList list;
  Report& report = list.report;
  report.status = listing.ending.status;
  report.message = std::move(listing.ending.message);
  report.error_estimate = listing.modes.empty() ? unbounded : 0.0;
  int rough_modes = 0;
  for (Mode& mode : listing.modes) {
    report.error_estimate = std::max(report.error_estimate, mode.error);
    report.unknowns = std::max(report.unknowns, mode.real.unknowns);
    report.panels = std::max(report.panels, mode.real.panels);
    rough_modes += mode.real.status == Status::solved ? 0 : 1;
    list.pairs.push_back(make_eigenpair(model, std::move(mode)));
  }
  if (rough_modes > 0) {
    report.message += (report.message.empty() ? "" : ". ") + std::to_string(rough_modes) +
                      " of the modes may miss the tolerance, as their own reports say";
  }
  return list;
}

}  // namespace tiba::detail
