// Answers a user's question about a solution: rightly, or by an exception that says why not.
#pragma once

#include "curve/calculus.hpp"
#include "curve/gauge.hpp"
#include "result/query.hpp"

namespace tiba::detail {

/// Unlike Query, it follows the errors of the unknowns through the expression. It throws what
/// Query does, and std::domain_error where they, or an undefined value, hide the answer.
class Inquiry {
 public:
  Inquiry(const Answer& answer, const Program& program);

  /// The value of a kernel that does not depend on x.
  double number(int kernel);
  SharedCurve function(int kernel);

 private:
  const Gauge& gauge(const Input& input);
  double scalar(const Input& input);
  double at_point(int kernel, double at, Side side);
  double integral(const Input& input);
  void sample(const Kernel& kernel, std::span<const double> points, Side side, Sample* samples);
  /// The size of a kernel's terms, where its unknowns have not faded.
  double terms(const Kernel& kernel);
  /// Where a comparison or an absolute value of the unknowns changes sides.
  const Vector& switch_points();
  SharedCurve examined(int index, std::array<double, 2> range);

  const Program& program_;
  const Curve& first_;
  Query query_;
  std::map<std::pair<std::string_view, int>, Gauge> gauges_;
  std::map<const Input*, double> scalars_;
  std::optional<Vector> switch_points_;
};

}  // namespace tiba::detail
