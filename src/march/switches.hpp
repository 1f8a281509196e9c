// Whether equations that jump or bend with the unknowns do so within a panel, going by their
// residual between its nodes. The tails are blind to a switch near an end.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

struct Switches {
  double excess = 0;      // above 1 if the residual between the nodes is too large
  bool at_start = false;  // between the nodes and the end from which the march comes
  bool at_end = false;
};

Switches find_switches(const Iterate& iterate, int cell, int direction);

}  // namespace tiba::detail
