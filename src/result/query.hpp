// Evaluates an expression on a finished solution, as the solver's checks need it: fast, and
// whatever the value.
#pragma once

#include <map>

#include "curve/approximate.hpp"
#include "result/answer.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// Throws std::invalid_argument for a name that the answer lacks, and std::domain_error for a
/// point outside its interval.
class Query {
 public:
  Query(const Answer& answer, const Program& program);

  double at_point(int kernel, double at, Side side);
  void evaluate(const Kernel& kernel, std::span<const double> points, Side side, double* out);
  CurvePointer curve(int index);
  /// The size of a kernel's terms at one point, or more: the sum of its changes when each
  /// unknown in it changes by its own magnitude over the given length.
  double response(int kernel, double at, double length);
  [[nodiscard]] CurvePointer unknown(const Input& input) const;
  /// Of a part of a complex unknown; otherwise null.
  [[nodiscard]] CurvePointer other_part(const Input& input) const;
  double scalar(const Input& input);
  /// An integral of the operand of `input`, at each of the given x. Returns the size that their
  /// errors are relative to.
  double integrals(const Input& input, std::span<const double> points, double* out);
  /// Makes integrals in t start from wide pieces unless trial rows show a ridge, as a system's do.
  void trust_trial_rows() { trusts_trial_rows_ = true; }
  /// A row for each input of a kernel. `ts` is empty, but for an integrand in t.
  std::vector<Vector> inputs_at(const Kernel& kernel, std::span<const double> xs,
                                std::span<const double> ts);

 private:
  /// As with d1(y) / x at 0, an expression may have a limit where it has no value.
  double value_or_limit(int kernel, double at, Side side);
  /// The derivative in x of the operand of a point value.
  double slope_at(const Input& point);
  /// As `integrals`, for what they gain at their moving limits.
  double shifts(const Input& input, std::span<const double> points, double* out);
  double size_of(const Input& input);
  /// An unknown at the points. The equations of a system ask for the same ones in turn.
  const Vector& samples(const Input& input, std::span<const double> points, Side side);
  Sampler sampler(int kernel);

  const Answer& answer_;
  const Program& program_;
  const Curve& first_;
  bool trusts_trial_rows_ = false;
  const Input* disturbed_ = nullptr;  // only inside response
  double disturbance_ = 0;
  std::map<std::string_view, double> sizes_;
  Vector sampled_points_;
  Side sampled_side_ = Side::both;
  std::map<std::pair<std::string_view, int>, Vector> samples_;
  std::map<const Input*, double> scalars_;
};

}  // namespace tiba::detail
