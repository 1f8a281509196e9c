#include "entry/branches.hpp"

#include "branch/network.hpp"
#include "ends/passes.hpp"
#include "ends/placing.hpp"
#include "entry/capacity.hpp"
#include "entry/held_parameter.hpp"
#include "entry/publish_branch.hpp"
#include "entry/validate.hpp"
#include "kernel/plain_kernels.hpp"
#include "nonlinear/guesses.hpp"
#include "numeric/text.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// An earlier solution sets the start only if it lies in the range.
double start_of(const Model& model, const Variation& variation) {
  const double guessed = guessed_parameter(model, variation.name).value_or(variation.from);
  const bool is_inside = guessed >= std::min(variation.from, variation.to) &&
                         guessed <= std::max(variation.from, variation.to);
  if (!is_inside && guess_kernel(model, variation.name) != nullptr) {
    reject(joined({"the guess ", variation.name, " = ", exact_text(guessed),
                   " is outside the range given to vary"}));
  }
  const double start = is_inside ? guessed : variation.from;
  if (std::isinf(start)) {
    reject(joined({"a branch cannot start at infinity; give guess(", variation.name, ", ...)"}));
  }
  return start;
}

}  // namespace

std::vector<Branch> followed_branches(Model& model, bool with_crossing_ones) {
  const Variation variation = model.variation.value_or(Variation{});
  validate_variation(model, variation);
  const double start = start_of(model, variation);
  model.guesses.push_back({variation.name, add_constant(model.guess_program, start)});
  validate_for_branches(model);

  Effort effort{.parameter = start};
  std::optional<SteeredProblem> steered;
  std::vector<Course> courses;
  const auto follow = [&] {
    Outcome first = solve_with_parameter_held(model, start, effort);
    if (first.status != Status::solved) {
      courses.push_back({.start = {std::move(first)}, .effort = effort});
      return;
    }
    first.sensitivities.clear();
    admit(model);
    steered.emplace(model, interval_of(first.profile), effort);
    const double heading =
        steered->as_solved(variation.to) > steered->as_solved(variation.from) ? 1 : -1;
    follow_network(*steered, steered->as_start(std::move(first)), heading, with_crossing_ones,
                   courses);
  };
  within_memory(follow, [&courses](const Outcome& refused) {
    if (courses.empty() || courses.back().runs.empty()) {
      courses.resize(std::max<std::size_t>(1, courses.size()));
      courses.back().start.outcome = refused;
    } else {
      courses.back().runs.back().status = refused.status;
      courses.back().runs.back().message = refused.message;
    }
  });
  if (Outcome& first = courses.front().start.outcome; first.status != Status::solved) {
    first.message = joined({"the branch has no start at ", variation.name, " = ", place(start),
                            ": ", first.message.empty() ? "no solution was found" : first.message});
  }
  std::vector<Branch> branches;
  branches.reserve(courses.size());
  for (Course& course : courses) {
    branches.push_back(make_branch(model, steered ? &*steered : nullptr, std::move(course)));
  }
  return branches;
}

}  // namespace tiba::detail
