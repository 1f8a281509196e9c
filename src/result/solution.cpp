#include "tiba/solution.hpp"

#include "result/access.hpp"
#include "result/inquiry.hpp"
#include "result/jumps.hpp"
#include "result/moving_corners.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

using detail::Access;
using detail::Part;

namespace {

const detail::CurvePointer& first_real_unknown(const detail::Answer& answer) {
  if (answer.part(0) != Part::none) {
    const std::string_view name = detail::whole_name(answer.unknown_names.front());
    throw std::invalid_argument(detail::joined(
        {"tiba: the first unknown is complex, so sol(x) has no real value; write sol[", name,
         "](x) for the complex one, or sol[abs(", name, ")](x)"}));
  }
  return answer.profile.unknowns.front();
}

/// The parameter holds only the real part of the eigenvalue, which would spoil E * u unseen.
const detail::Answer& with_whole_parameters(const detail::Answer& answer,
                                            const detail::Program& program) {
  const auto reads = [&program](const auto& is_wanted) {
    return std::any_of(program.inputs.begin(), program.inputs.end(), is_wanted);
  };
  const auto is_eigenvalue = [&answer](const detail::Input& input) {
    return input.name == answer.parameter_names.front();
  };
  const auto is_unknown = [](const detail::Input& input) {
    return input.role == detail::Role::unknown;
  };
  if (answer.imaginary_eigenvalue != 0 && reads(is_eigenvalue) && reads(is_unknown) &&
      std::abs(answer.imaginary_eigenvalue) >
          answer.profile.unknowns.front()->accuracy * std::abs(answer.profile.parameters.front())) {
    throw std::invalid_argument(
        "tiba: this eigenvalue is complex, and " + answer.parameter_names.front() +
        " stands only for its real part; write the pair's value in its place");
  }
  return answer;
}

/// `of_real` is what each real parameter gets.
detail::Profile imaginary_profile(const detail::Answer& answer, const detail::Profile& whole,
                                  double of_real) {
  detail::Profile part = whole;
  for (int j = 0; j < detail::count(whole.unknowns); ++j) {
    const detail::Curve& own = *whole.unknowns[j];
    part.unknowns[j] = answer.part(j) == Part::real
                           ? whole.unknowns[j + 1]
                           : std::make_shared<detail::Curve>(detail::Curve{
                                 own.mesh, detail::Vector(own.coefficients.size()), nullptr, {}});
  }
  part.parameters.resize(std::min(whole.parameters.size(), answer.parameter_names.size()));
  for (int p = 0; p < detail::count(part.parameters); ++p) {
    part.parameters[p] = answer.part(detail::count(answer.unknown_names) + p) == Part::real
                             ? whole.parameters[p + 1]
                             : of_real;
  }
  return part;
}

/// The derivative of an integrand is that of its integral only if no jump in it moves. Gives the
/// edges that it needs, since a step in the one is a spike in the other.
detail::Vector edges_for_shift(const detail::Answer& answer, const detail::Program& program,
                               const detail::Input& shift) {
  const detail::Kernel& integrand = program.kernels[shift.operand];
  if (shift.role == detail::Role::point) {
    return {};
  }
  const std::string opening = "tiba: this sensitivity cannot be taken: ";
  if (const auto at = detail::impulse_in_sensitivity(answer, program, shift)) {
    throw std::domain_error(opening + detail::moving_jump_text("an integrand", *at));
  }
  if (!integrand.may_step) {
    return {};
  }
  const auto may_change = [&](const detail::Input& input) {
    return input.role != detail::Role::parameter || answer.rate(input.name, shift.name) != 0;
  };
  const detail::Jumps jumps(answer, program, integrand, shift.role);
  if (const auto at = jumps.moving_with(may_change)) {
    throw std::domain_error(opening + detail::moving_jump_text("an integrand", *at));
  }
  if (const auto at = jumps.steep_in_t()) {
    throw std::domain_error(opening + detail::steep_step_text(*at));
  }
  return jumps.steep_edges();
}

}  // namespace

Solution::Solution() {
  report_.error_estimate = detail::unbounded;
  report_.message = "this Solution is empty; assign one from solve first";
}

Solution::Solution(std::shared_ptr<const detail::Answer> answer, Report report)
    : answer_(std::move(answer)), report_(std::move(report)) {}

const detail::Answer& Solution::checked() const {
  if (!answer_) {
    throw SolveError(report_);
  }
  return *answer_;
}

double Solution::operator()(double at) const {
  const detail::Curve& first = *first_real_unknown(checked());
  detail::require_inside(first, at);
  return detail::value_at(first, at);
}

std::vector<double> Solution::operator()(std::span<const double> points) const {
  return first_unknown()(points);
}

Function Solution::first_unknown() const { return Access::function(first_real_unknown(checked())); }

std::ostream& operator<<(std::ostream& out, const Solution& solution) {
  return out << solution.report();
}

std::vector<Solution> Solution::null_space() const {
  return answer_ ? answer_->null_space : std::vector<Solution>{};
}

Solution Solution::imaginary_part() const {
  if (checked().imaginary_part) {
    return {answer_->imaginary_part, report_};
  }
  auto part = std::make_shared<detail::Answer>(*answer_);
  part->profile = imaginary_profile(*answer_, answer_->profile, answer_->imaginary_eigenvalue);
  for (int g = 0; g < detail::count(part->givens); ++g) {
    const detail::GivenAnswer& whole = answer_->givens[g];
    const auto& rates = whole.sensitivity.parameters;
    part->givens[g].value = whole.part == Part::real ? answer_->givens[g + 1].value : 0.0;
    part->givens[g].sensitivity =
        imaginary_profile(*answer_, whole.sensitivity,
                          rates.size() > answer_->parameter_names.size() ? rates.back() : 0.0);
  }
  part->imaginary_eigenvalue = 0;
  return {part, report_};
}

detail::Program Solution::empty_query() {
  detail::Program program;
  program.kernels.reserve(4);
  program.inputs.reserve(4);
  return program;
}

void Solution::place_moving_points(detail::Program& program) const {
  for (detail::Input& input : program.inputs) {
    for (const int which : {0, 1}) {
      if (!input.places[which].empty()) {
        (which == 0 ? input.from : input.to) =
            detail::Query(checked(), program)
                .scalar({.role = detail::Role::parameter, .name = input.places[which]});
      }
      if (input.is_shift()) {
        const bool is_at_end = input.role != detail::Role::point && input.whole;
        input.rates[which] = checked().rate(
            is_at_end ? checked().end_names[which] : input.places[which], input.name);
      }
    }
  }
  for (const detail::Input& input : program.inputs) {
    if (input.is_shift()) {
      const detail::Vector edges = edges_for_shift(checked(), program, input);
      program.landmarks.insert(program.landmarks.end(), edges.begin(), edges.end());
    }
  }
}

Function Solution::function_of(const detail::Program& program, int kernel) const {
  std::string name = "f";
  if (program.kernels[kernel].is_symbol) {
    const detail::Input& input = program.inputs_of(program.kernels[kernel]).front();
    name = detail::derivative_text(input.order, std::string(input.name));
  }
  return Access::function(
      detail::Inquiry(with_whole_parameters(checked(), program), program).function(kernel),
      std::move(name));
}

double Solution::value_of(const detail::Program& program, int kernel) const {
  const double value =
      detail::Inquiry(with_whole_parameters(checked(), program), program).number(kernel);
  if (std::isnan(value) && detail::reads_sensitivity(program)) {
    throw std::domain_error(
        "tiba: this sensitivity is not a number. If an integrand is singular at a place that "
        "moves, change the variable so that the place stays put");
  }
  return value;
}

auto detail::OwnNode<Solution>::make(const Solution& solution) -> Node<CurveTag<Curve>, X> {
  return curve<Curve>(first_real_unknown(Access::answer(solution)));
}

}  // namespace tiba
