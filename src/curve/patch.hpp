// One piece of a function whose samples have errors: its series, and how far to trust it.
#pragma once

#include <functional>

#include "curve/curve.hpp"

namespace tiba::detail {

/// An undefined function has a NaN value. One that is merely unknown has an infinite error too.
struct Sample {
  double value = 0;
  double below = 0;  // how far the true value may lie under it
  double above = 0;
  double rounding = 0;  // the part of that which is not smooth in x
  double blame = 1;     // the share of it that counts as doubt

  [[nodiscard]] double error() const { return std::max(below, above); }
};

using RoughSampler = std::function<void(std::span<const double> points, Sample* samples)>;

struct Patch {
  double left = 0;
  double right = 0;
  Series24 series{};
  Note note;
  double height = 0;     // the largest magnitude
  double swing = 0;      // the largest value less the smallest
  double tail = 0;       // of the series
  double trusted = 0;    // the median magnitude, if that is known to a few digits
  bool settled = false;  // halving it would tell nothing new
  bool divided = false;  // it is drowned only in part
  bool audible = false;  // some of its values are more than noise
  bool cancels = false;  // its formula loses digits within itself
  int depth = 0;         // the bisections that led to it

  [[nodiscard]] double width() const { return right - left; }
  [[nodiscard]] double middle() const { return left + width() / 2; }
};

struct Fitter {
  RoughSampler sampler;
  double allowed = 0;        // the relative doubt above which a value is drowned
  double scale = unbounded;  // a value below this is judged against it
  double least_width = 0;    // of a piece that bisection may halve
  bool may_cancel = false;   // with a loss that the samples do not declare

  [[nodiscard]] Patch fit(double left, double right) const;
};

}  // namespace tiba::detail
