#include "result/inquiry.hpp"

#include "curve/examine.hpp"
#include "curve/search.hpp"
#include "grid/survey.hpp"
#include "kernel/inputs.hpp"
#include "result/evaluation.hpp"

namespace tiba::detail {
namespace {

/// Quadrature cannot grade towards a singular kernel on much less than this share of the interval.
constexpr double narrowest_integral_share = 1e-7;

}  // namespace

Inquiry::Inquiry(const Answer& answer, const Program& program)
    : program_(program),
      first_(*answer.profile.unknowns.front()),
      query_(answer, program),
      errors_(answer, program, query_, [this](const Input& input) { return scalar(input); }) {}

double Inquiry::scalar(const Input& input) {
  if (input.role == Role::parameter || input.is_shift()) {
    return query_.scalar(input);
  }
  if (!scalars_.contains(&input)) {
    const double value = input.role == Role::point ? at_point(input.operand, input.from, input.side)
                                                   : integral(input);
    scalars_[&input] = value;
  }
  return scalars_[&input];
}

double Inquiry::at_point(int kernel, double at, Side side) {
  require_inside(first_, at);
  const Kernel& operand = program_.kernels[kernel];
  const std::span<const Input> inputs = program_.inputs_of(operand);
  const bool singular = std::any_of(inputs.begin(), inputs.end(), [&](const Input& input) {
    return input.role == Role::unknown && input.order > 0 &&
           is_singular_piece(*query_.unknown(input), first_.mesh->locate(at, side));
  });
  if (const Input* const symbol = bare_unknown(program_, kernel); symbol != nullptr && !singular) {
    return value_at(*query_.unknown(*symbol), at, 0, side);
  }
  if (!singular && std::isfinite(at)) {
    Sample found;
    errors_.sample(operand, std::span(&at, 1), side, &found);
    const double least_size = found.blame * found.error() / allowed_doubt(first_.accuracy);
    const bool may_vanish = std::any_of(inputs.begin(), inputs.end(), [&](const Input& input) {
      if (input.role != Role::unknown) {
        return false;
      }
      const Sample reading = errors_.gauge(input).read(at, side);
      return std::abs(reading.value) <= reading.error();
    });
    if (std::isfinite(found.value) && ((least_size <= std::abs(found.value) && !may_vanish) ||
                                       least_size <= errors_.terms(operand))) {
      return found.value;
    }
  }
  // As with d1(y) / x at 0, the expression may have a limit where it has no value.
  return checked_value(*function(kernel), at, side);
}

double Inquiry::integral(const Input& input) {
  if (input.whole) {
    return checked_integral(function(input.operand));
  }
  require_inside(first_, input.from);
  require_inside(first_, input.to);
  const auto [first, last] = first_.mesh->ends();
  const double from = std::clamp(std::min(input.from, input.to), first, last);
  const double to = std::clamp(std::max(input.from, input.to), first, last);
  const double area = from < to ? checked_integral(examined(input.operand, {from, to})) : 0.0;
  return input.from <= input.to ? area : -area;
}

const Vector& Inquiry::switch_points() {
  if (!switch_points_) {
    switch_points_.emplace();
    // Inner switches come first, so each is examined with those that it depends on.
    for (const int kernel : program_.moving_switches) {
      try {
        const Vector found = crossings(*with_far_field(function(kernel)));
        switch_points_->insert(switch_points_->end(), found.begin(), found.end());
      } catch (const std::domain_error&) {
        // The switch may lie in a branch that is never taken. If not, the whole throws too.
      }
    }
  }
  return *switch_points_;
}

SharedCurve Inquiry::examined(int index, std::array<double, 2> range) {
  const Kernel& kernel = program_.kernels[index];
  Subject subject;
  subject.sampler = [&](std::span<const double> points, Sample* samples) {
    errors_.sample(kernel, points, Side::both, samples);
  };
  subject.mesh = *first_.mesh;
  subject.range = range;
  subject.accuracy = first_.accuracy;
  subject.terms = errors_.terms(kernel);
  subject.may_jump = kernel.moving_corner || kernel.moving_feature;
  subject.may_cancel = kernel.knowns > 0 || kernel.moving_feature || kernel.moving_corner;
  subject.reads_data = !program_.data_ranges.empty();
  for (const Input& input : program_.inputs_of(kernel)) {
    if (is_integral_in_t(input.role)) {
      subject.narrowest_share = narrowest_integral_share;
    }
  }
  const Vector switches = switch_points();
  subject.mesh.corners.insert(subject.mesh.corners.end(), switches.begin(), switches.end());
  subject.survey = [&](double from, double to, Mesh& mesh) {
    Survey found =
        survey(program_, std::span(&index, kernel.wild ? 1 : 0), from, to, first_.mesh->corners);
    mesh.corners = std::move(found.corners);
    mesh.landmarks = std::move(found.landmarks);
  };
  return examine(std::move(subject));
}

SharedCurve Inquiry::function(int kernel) {
  if (const Input* const input = bare_unknown(program_, kernel)) {
    return input->order == 0 ? query_.unknown(*input) : with_singularities(query_.unknown(*input));
  }
  return examined(kernel, first_.mesh->ends());
}

double Inquiry::number(int kernel) {
  const Kernel& wanted = program_.kernels[kernel];
  Evaluation evaluation(wanted, std::array{0.0});
  const std::span<const Input> inputs = program_.inputs_of(wanted);
  for (int k = 0; k < count(inputs); ++k) {
    *evaluation.input(k) = scalar(inputs[k]);
  }
  const double value = evaluation.values().front();
  if (count(inputs) == 1 && value == *evaluation.input(0)) {
    return value;
  }
  // A value from a faded tail is noise, which a logarithm or a quotient would pass off as a result.
  for (int k = 0; k < count(inputs); ++k) {
    const Input* const symbol = inputs[k].role == Role::point && !inputs[k].is_shift()
                                    ? bare_unknown(program_, inputs[k].operand)
                                    : nullptr;
    if (symbol == nullptr || largest(query_.unknown(*symbol)->coefficients) == 0) {
      continue;
    }
    const double at = inputs[k].from;
    const auto change = [&](double step) {
      const double old = *evaluation.input(k);
      const auto moved = [&](int /*point*/) { return old + std::copysign(step, old); };
      return std::abs(evaluation.values_with(k, moved).front() - value);
    };
    const Gauge& gauge = errors_.gauge(*symbol);
    const Sample reading = gauge.read(at, inputs[k].side);
    if (std::isfinite(at) && reading.blame >= 1 &&
        change(reading.error()) >
            allowed_doubt(first_.accuracy) * std::max(std::abs(value), change(gauge.size()))) {
      throw_flaw(Flaw::drowned, "the value", at);
    }
  }
  return value;
}

}  // namespace tiba::detail
