// How large a curve that has faded to zero may still be, towards an infinite end.
#pragma once

#include <functional>
#include <optional>

#include "curve/curve.hpp"

namespace tiba::detail {

/// The logarithm falls by `drop` over the first step from `distance`, and by `speedup` times more
/// over each next one. That covers powers, exponentials and Gaussians alike.
struct Envelope {
  double origin = 0;
  double distance = 0;
  double height = 0;  // at that distance, with the curve's sign
  double drop = 0;
  double speedup = 1;

  [[nodiscard]] double at(double x) const;
};

/// Fitted where the curve stands clear of `error`, and well short of the end of its truncation.
/// Nothing if the curve does not tend to zero at that end, or shows no decay there.
std::optional<Envelope> fit_envelope(const Curve& curve, int end, double origin,
                                     const std::function<double(double)>& error);

}  // namespace tiba::detail
