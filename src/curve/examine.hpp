// Builds a curve with notes, for a function that may jump, have poles, be undefined in places or
// drown in the errors of its inputs.
#pragma once

#include "curve/patch.hpp"

namespace tiba::detail {

struct Subject {
  RoughSampler sampler;
  /// Of its inputs, on any interval, with the function's known corners.
  Mesh mesh;
  std::array<double, 2> range{};              // where it is wanted; may be infinite
  std::optional<std::array<double, 2>> core;  // the finite part, if less than the mesh covers
  double accuracy = series_accuracy;          // of its inputs
  double terms = 0;                           // the size of its terms, which may cancel
  bool may_jump = false;                      // at places that are not known
  bool may_cancel = false;                    // with a loss that its samples do not declare
  bool reads_data = false;  // whose error is not in its samples, and is taken to be like theirs
  /// Of the interval. It ends the descent to a singularity at x = 0, where doubles do not run out.
  double narrowest_share = 1e-30;
  /// If set, adds the corners and the landmarks that a finite stretch has.
  std::function<void(double from, double to, Mesh& mesh)> survey;
};

/// The relative doubt above which a result from inputs of this accuracy is refused.
double allowed_doubt(double accuracy);

CurvePointer examine(Subject subject);

}  // namespace tiba::detail
