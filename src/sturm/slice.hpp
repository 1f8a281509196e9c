// The equation as y'' + drift y' + (lambda weight - potential) y = 0, on a short piece of the axis.
// With y = u exp(-1/2 of the drift's integral), that is u'' = q u.
#pragma once

#include "sturm/form.hpp"

namespace tiba::detail {

/// Thrown and caught inside the library, once the equation proves to be of another kind, or too
/// rough or too long for slices.
struct CannotCount {};

/// A function at the three Gauss points of a slice.
using Triple = std::array<double, 3>;

/// The same as a Legendre series.
struct Parabola {
  explicit Parabola(const Triple& values);
  double mean;
  double tilt;
  double bend;
};

struct Slice : Extent {
  Triple potential{};  // of u, so with the drift's part
  Triple weight{};
  Triple drift{};
  Transfer passage{};  // at the left edge
  bool has_passage = false;
  bool may_bind = false;  // a condition beside it may hold a mode where the equation does not

  [[nodiscard]] Triple q(double lambda) const {
    return {potential[0] - lambda * weight[0], potential[1] - lambda * weight[1],
            potential[2] - lambda * weight[2]};
  }
  [[nodiscard]] bool is_finite() const { return all_finite(potential.data(), count(potential)); }
  /// Half the drift at the left (0) or the right (1) edge: u' / u less y' / y.
  [[nodiscard]] double lean(int end) const;
};

/// How far q is from constant across a slice, in terms of what one step can follow. Below 1, the
/// step is good to about four digits.
double roughness(const Parabola& q, double width);

class CoefficientReader {
 public:
  explicit CoefficientReader(const FiniteProblem& problem) : layout_(problem.layout) {}

  /// A slice that the equation cannot be evaluated on is not finite. Throws CannotCount.
  std::vector<Slice> operator()(std::span<const Extent> extents);

  /// The same pieces of the axis, each cut until a series resolves the equation's data on it. What
  /// the nodes of a panel only glimpse then shows at the few points of its slices.
  [[nodiscard]] Vector resolving(const Vector& edges) const;

  /// The weight has been made positive. So this is -1 if the eigenvalues fall as the modes gain
  /// zeros, and 0 until some weight has been seen.
  [[nodiscard]] double sign() const { return sign_; }

 private:
  const Layout& layout_;
  double sign_ = 0;
  double leading_sign_ = 0;
};

}  // namespace tiba::detail
