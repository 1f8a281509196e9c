// How fast some values change with the position of an end, by differences.
#pragma once

#include <functional>
#include <span>

namespace tiba::detail {

/// Writes the values as they are after so many equal steps outwards, or inwards if that is
/// negative.
using AfterSteps = std::function<void(int steps, double* values)>;

// Each writes the rate for one step. A step may leave the data, or cross a jump in it.
/// Of the second order.
void quick_changes(std::span<const double> values, const AfterSteps& after, double* out);
/// Of the sixth order. It keeps that where the data have a corner just past the end.
void sharp_changes(std::span<const double> values, const AfterSteps& after, double* out);

}  // namespace tiba::detail
