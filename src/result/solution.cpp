#include "tiba/solution.hpp"

#include "result/access.hpp"
#include "result/inquiry.hpp"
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
  const auto reads = [&program](detail::Role role) {
    return std::any_of(program.inputs.begin(), program.inputs.end(),
                       [role](const detail::Input& input) { return input.role == role; });
  };
  if (answer.imaginary_eigenvalue != 0 && reads(detail::Role::parameter) &&
      reads(detail::Role::unknown) &&
      std::abs(answer.imaginary_eigenvalue) >
          answer.profile.unknowns.front()->accuracy * std::abs(answer.profile.parameters.front())) {
    throw std::invalid_argument(
        "tiba: this eigenvalue is complex, and " + answer.parameter_names.front() +
        " stands only for its real part; write the pair's value in its place");
  }
  return answer;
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
  const detail::Profile& whole = answer_->profile;
  const int unknowns = detail::count(whole.unknowns);
  for (int j = 0; j < unknowns; ++j) {
    const detail::Curve& own = *whole.unknowns[j];
    part->profile.unknowns[j] =
        answer_->part(j) == Part::real
            ? whole.unknowns[j + 1]
            : std::make_shared<detail::Curve>(
                  detail::Curve{own.mesh, detail::Vector(own.coefficients.size()), nullptr, {}});
  }
  for (int p = 0; p < detail::count(whole.parameters); ++p) {
    part->profile.parameters[p] = answer_->part(unknowns + p) == Part::real
                                      ? whole.parameters[p + 1]
                                      : answer_->imaginary_eigenvalue;
  }
  part->imaginary_eigenvalue = 0;
  return {part, report_};
}

void Solution::place_moving_points(detail::Program& program) const {
  for (detail::Input& input : program.inputs) {
    for (const int which : {0, 1}) {
      if (!input.places[which].empty()) {
        (which == 0 ? input.from : input.to) =
            detail::Query(checked(), program)
                .scalar({.role = detail::Role::parameter, .name = input.places[which]});
      }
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
  return detail::Inquiry(with_whole_parameters(checked(), program), program).number(kernel);
}

auto detail::OwnNode<Solution>::make(const Solution& solution) -> Node<CurveTag<Curve>, X> {
  return curve<Curve>(first_real_unknown(Access::answer(solution)));
}

}  // namespace tiba
