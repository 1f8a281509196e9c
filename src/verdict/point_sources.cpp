#include "verdict/point_sources.hpp"

#include "numeric/text.hpp"
#include "result/query.hpp"

namespace tiba::detail {
namespace {

/// A jump that a condition sets to zero is met to about this share of its sides, however tight the
/// tolerance.
constexpr double least_jump = 1e-11;

class Sides {
 public:
  Sides(const FiniteProblem& problem, const Outcome& candidate)
      : program_(problem.model.program),
        answer_(make_answer(problem.model, candidate.profile, problem.tolerance)),
        query_(*answer_, program_),
        length_(problem.domain.to - problem.domain.from),
        allowed_(std::max(problem.tolerance, least_jump)) {}

  /// Whether a strength is more than the errors of the point values that it is made of.
  bool is_present(int strength, double at) {
    const Kernel& kernel = program_.kernels[strength];
    const std::span<const Input> inputs = program_.inputs_of(kernel);
    Vector values(inputs.size());
    Vector slopes(inputs.size());
    Vector knowns(kernel.knowns);
    Small<const double*> arguments;
    Small<double*> partials;
    for (int i = 0; i < count(inputs); ++i) {
      values[i] = query_.scalar(inputs[i]);
      arguments.push_back(&values[i]);
      partials.push_back(&slopes[i]);
    }
    double value = 0;
    const Batch batch{.count = 1,
                      .x = &at,
                      .knowns = knowns.data(),
                      .inputs = arguments.data(),
                      .values = &value,
                      .partials = partials.data()};
    kernel.prepare(kernel.expression, batch);
    kernel.evaluate(kernel.expression, batch);
    double terms = 0;
    for (int i = 0; i < count(inputs); ++i) {
      const bool is_a_side = inputs[i].side != Side::both;
      terms += is_a_side ? std::abs(slopes[i]) * (std::abs(values[i]) +
                                                  query_.response(inputs[i].operand, at, length_))
                         : 0.0;
    }
    return std::abs(value) > allowed_ * terms;
  }

  /// Its inputs count too: a factor may be the same on both sides and differ on the way between,
  /// or hold an impulse of its own.
  bool is_continuous(int factor, double at) {
    for (const Input& input : program_.inputs_of(program_.kernels[factor])) {
      if (input.role == Role::unknown &&
          (jumps(input.name, input.order, at) ||
           (input.order > 0 && jumps(input.name, input.order - 1, at)))) {
        return false;
      }
    }
    const double right = query_.at_point(factor, at, Side::right);
    const double left = query_.at_point(factor, at, Side::left);
    // A factor that vanishes there is measured against what it is a little way off.
    const double nearby = query_.at_point(factor, at + allowed_ * length_, Side::right);
    return std::abs(right - left) <=
           allowed_ * (std::abs(right) + query_.response(factor, at, length_)) +
               std::abs(nearby - right);
  }

 private:
  bool jumps(std::string_view unknown, int order, double at) {
    const CurvePointer curve = query_.unknown({.name = unknown, .order = order});
    return std::abs(value_at(*curve, at, 0, Side::right) - value_at(*curve, at, 0, Side::left)) >
           allowed_ * std::max(magnitude(*curve), magnitude(*query_.unknown({.name = unknown})) /
                                                      integer_power(length_, order));
  }

  const Program& program_;
  std::shared_ptr<const Answer> answer_;
  Query query_;
  double length_;
  double allowed_;
};

}  // namespace

Finding find_ambiguous_impulse(const FiniteProblem& problem, const Outcome& candidate) {
  if (problem.model.program.impulse_factors.empty()) {
    return no_objection;
  }
  Sides sides(problem, candidate);
  for (const auto& [at, strength, factor] : problem.model.program.impulse_factors) {
    if (sides.is_present(strength, at) && (factor < 0 || !sides.is_continuous(factor, at))) {
      return refusal_without_estimate(
          candidate,
          "the point source at x = " + place(at) +
              (factor < 0 ? " puts an impulse in an unknown itself, or under a function"
                          : ", or the derivative that balances it, has a factor that jumps there") +
              ", so the equation does not say what happens; write it in flux form, as in d1(k * "
              "d1(y)), or state the conditions there with left and right");
    }
  }
  return no_objection;
}

Finding impulses_have_a_meaning(const Confirmation& confirmation) {
  return find_ambiguous_impulse(confirmation.problem, confirmation.candidate);
}

}  // namespace tiba::detail
