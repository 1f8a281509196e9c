#include "result/evaluation.hpp"

#include <cfenv>

namespace tiba::detail {

Evaluation::Evaluation(const Kernel& kernel, std::span<const double> points)
    : kernel_(kernel),
      points_(points.begin(), points.end()),
      storage_((kernel.input_count + kernel.knowns) * points_.size()) {
  for (int i = 0; i < kernel.input_count; ++i) {
    rows_.push_back(&storage_[i * points_.size()]);
  }
  kernel.prepare(kernel.expression, batch(nullptr));
}

Vector Evaluation::values() {
  Vector all(points_.size());
  kernel_.evaluate(kernel_.expression, batch(all.data()));
  return all;
}

bool Evaluation::leaves_range() {
  constexpr int flags = FE_OVERFLOW | FE_UNDERFLOW;
  std::fexcept_t before{};
  std::fegetexceptflag(&before, flags);
  std::feclearexcept(flags);
  kernel_.prepare(kernel_.expression, batch(nullptr));
  values();
  const bool raised = std::fetestexcept(flags) != 0;
  std::fesetexceptflag(&before, flags);
  return raised;
}

Batch Evaluation::batch(double* values) {
  return {.count = count(points_),
          .x = points_.data(),
          .knowns = storage_.data() + kernel_.input_count * points_.size(),
          .inputs = rows_.data(),
          .values = values};
}

}  // namespace tiba::detail
