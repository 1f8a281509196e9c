// Plots.
#pragma once

#include <array>

#include "numeric/basics.hpp"
#include "tiba/detail/settings.hpp"

namespace tiba::detail {

/// A line through finite points.
struct Trace {
  std::string name;
  Vector xs;
  Vector ys;
};

/// Points of one kind.
struct Markers {
  enum class Shape { dot, square };

  std::string name;
  Shape shape = Shape::dot;
  std::vector<std::array<double, 2>> places{};
  int trace = -1;  // whose colour a dot takes, if not black
};

std::string svg_text(const std::vector<Trace>& traces, const std::vector<Markers>& markers,
                     const PlotLabels& labels);

}  // namespace tiba::detail
