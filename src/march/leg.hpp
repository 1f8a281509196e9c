// The panels of a march in one direction.
#pragma once

#include "system/fault.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

struct Leg {
  enum class End {
    arrived,
    stuck,     // no panel is narrow enough
    too_slow,  // the rest would take too many
    called_off,
  };

  int direction = 1;
  std::vector<Cell> cells;  // in the order taken
  Vector dofs;              // of each cell
  Small<double, 4> parameters;
  Scales
      scales;  // of each unknown: the largest so far, or the size that would matter if it vanishes
  double at = 0;  // how far it got
  End end = End::arrived;
  Fault fault;          // of the last panel that failed
  double attempts = 0;  // the panels solved, whether taken or not
};

}  // namespace tiba::detail
