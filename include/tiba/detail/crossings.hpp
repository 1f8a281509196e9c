// Where a linear function, as it is computed, passes some values.
#pragma once

#include <span>
#include <vector>

namespace tiba::detail {

struct Line {
  const void* expression = nullptr;
  double (*value)(const void* expression, double at) = nullptr;
};

/// Appends one place for each value, unless the line is level.
void add_crossings(std::vector<double>& places, std::span<const double> values, const Line& line);

}  // namespace tiba::detail
