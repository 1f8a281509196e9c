#include "tiba/solution.hpp"

#include "result/access.hpp"
#include "result/inquiry.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

using detail::Access;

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
  const detail::Curve& first = *checked().profile.unknowns.front();
  detail::require_inside(first, at);
  return detail::value_at(first, at);
}

std::vector<double> Solution::operator()(std::span<const double> points) const {
  return first_unknown()(points);
}

Function Solution::first_unknown() const {
  return Access::function(checked().profile.unknowns.front());
}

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
  auto zero = std::make_shared<detail::Answer>(*answer_);
  for (detail::CurvePointer& unknown : zero->profile.unknowns) {
    unknown = std::make_shared<detail::Curve>(
        detail::Curve{unknown->mesh, detail::Vector(unknown->coefficients.size()), nullptr, {}});
  }
  std::fill(zero->profile.parameters.begin(), zero->profile.parameters.end(), 0.0);
  return {zero, report_};
}

Function Solution::function_of(const detail::Program& program, int kernel) const {
  std::string name = "f";
  if (program.kernels[kernel].is_symbol) {
    const detail::Input& input = program.inputs_of(program.kernels[kernel]).front();
    name = detail::derivative_text(input.order, std::string(input.name));
  }
  return Access::function(detail::Inquiry(checked(), program).function(kernel), std::move(name));
}

double Solution::value_of(const detail::Program& program, int kernel) const {
  return detail::Inquiry(checked(), program).number(kernel);
}

auto detail::OwnNode<Solution>::make(const Solution& solution) -> Node<CurveTag<Curve>, X> {
  return curve<Curve>(Access::answer(solution).profile.unknowns.front());
}

}  // namespace tiba
