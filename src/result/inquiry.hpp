// Answers a user's question about a solution: rightly, or by an exception that says why not.
#pragma once

#include "curve/calculus.hpp"
#include "result/propagation.hpp"
#include "result/query.hpp"

namespace tiba::detail {

/// Unlike Query, it follows the errors of the unknowns through the expression. It throws what
/// Query does, and std::domain_error where they, or an undefined value, hide the answer.
class Inquiry {
 public:
  Inquiry(const Answer& answer, const Program& program);
  Inquiry(const Inquiry&) = delete;
  Inquiry& operator=(const Inquiry&) = delete;

  /// The value of a kernel that does not depend on x.
  double number(int kernel);
  SharedCurve function(int kernel);

 private:
  double scalar(const Input& input);
  double at_point(int kernel, double at, Side side);
  double integral(const Input& input);
  /// Where a comparison or an absolute value of the unknowns changes sides.
  const Vector& switch_points();
  SharedCurve examined(int index, std::array<double, 2> range);

  const Program& program_;
  const Curve& first_;
  Query query_;
  Propagation errors_;
  std::map<const Input*, double> scalars_;
  std::optional<Vector> switch_points_;
};

}  // namespace tiba::detail
