// A branch as the solver records it.
#pragma once

#include "branch/bridge.hpp"
#include "result/branch_contents.hpp"

namespace tiba::detail {

struct Waypoint {
  Outcome outcome;
  PointKind kind = PointKind::ordinary;
  Small<double, 1> recorded{};      // the values, as they were given, that it stands for
  std::vector<Profile> sketches{};  // as in BranchPoint, from the point before in its run
  std::shared_ptr<const Junction> junction{};
};

/// A branch from its start in one direction.
struct Run {
  std::vector<Waypoint> points;  // without the start
  bool is_closed = false;        // its last point then stands for the start
  Status status = Status::solved;
  std::string message{};
  double work = 0;  // as in Effort
};

struct Course {
  Waypoint start;  // not solved if the branch could not be entered
  Small<Run, 2> runs{};
  Effort effort{};
};

}  // namespace tiba::detail
