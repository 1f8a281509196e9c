// What a curve does between its last edge and an infinite end.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

/// Gives a curve and its known derivatives their accuracy, and carries them to infinite ends.
/// One that has not settled on a polynomial there is carried on as a constant.
void set_accuracy_and_far_field(Curve& curve, double accuracy);

}  // namespace tiba::detail
