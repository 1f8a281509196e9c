// Follows the errors of a solution through a kernel.
#pragma once

#include <functional>
#include <map>

#include "curve/gauge.hpp"
#include "result/query.hpp"

namespace tiba::detail {

/// It passes on what `query` and `scalar` throw. A value that is lost in its error is no failure.
class Propagation {
 public:
  /// `query` is on the same answer and program, and must outlive this object. `scalar` gives the
  /// inputs that do not depend on x, which count as exact.
  Propagation(const Answer& answer, const Program& program, Query& query,
              std::function<double(const Input&)> scalar);

  /// Of an unknown, or of a derivative of one.
  const Gauge& gauge(const Input& input);
  /// The kernel's values, each with what the errors of its inputs do to it.
  void sample(const Kernel& kernel, std::span<const double> points, Side side, Sample* samples);
  /// The size of a kernel's terms, where its unknowns have not faded.
  double terms(const Kernel& kernel);

 private:
  const Program& program_;
  const Curve& first_;
  Query& query_;
  std::function<double(const Input&)> scalar_;
  std::map<std::pair<std::string_view, int>, Gauge> gauges_;
};

}  // namespace tiba::detail
