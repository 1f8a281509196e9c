// What a Branch holds.
#pragma once

#include <map>
#include <string>

#include "tiba/solution.hpp"

namespace tiba::detail {

enum class PointKind { ordinary, fold, branch_point };

struct BranchPoint {
  Solution solution;
  PointKind kind = PointKind::ordinary;
  /// Interpolated states, evenly spaced on the way from the point before. They are good enough to
  /// draw, and are never handed out.
  std::vector<Solution> sketches{};
};

struct BranchContents {
  std::string parameter;
  std::vector<BranchPoint> in_line;  // from one end to the other
  std::vector<Solution> points;
  std::vector<Solution> folds;
  std::vector<Solution> branch_points;
  std::map<double, std::vector<Solution>> recorded;
  bool is_closed = false;
  Report report;
};

}  // namespace tiba::detail
