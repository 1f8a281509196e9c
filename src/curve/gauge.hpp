// Reads a solver's curve together with its error, which is smaller where the curve has faded.
#pragma once

#include "curve/envelope.hpp"
#include "curve/patch.hpp"

namespace tiba::detail {

/// Whether a piece is one of the narrow ones that close in on a singularity, and has not converged.
bool is_singular_piece(const Curve& curve, int index);

class Gauge {
 public:
  /// The curve's accuracy is relative to `size`. A derivative has its truncation error besides.
  /// A part of a complex function has the errors of its `other_part` too.
  Gauge(std::shared_ptr<const Curve> curve, double size, bool is_derivative,
        const Curve* other_part = nullptr);

  /// Its error is never more than what takes the value to its negative. Beyond the truncation, a
  /// curve that has faded reads as its envelope, with all of that in doubt.
  [[nodiscard]] Sample read(double at, Side side = Side::right) const;
  [[nodiscard]] const Curve& curve() const { return *curve_; }
  [[nodiscard]] double size() const { return size_; }

 private:
  void add_envelopes(int peak);

  std::shared_ptr<const Curve> curve_;
  double size_;
  bool is_exact_zero_;  // as the imaginary part of a real solution is, which lies on a branch cut
  Vector heights_;      // of each piece
  Vector errors_;
  std::array<std::optional<Envelope>, 2> envelopes_;
};

}  // namespace tiba::detail
