// Whether equations that jump or bend with the unknowns do so within a panel. The tails are blind
// to a switch near an end, and to two between the same nodes.
#pragma once

#include "step/iterate.hpp"

namespace tiba::detail {

struct Switches {
  double excess = 0;  // above 1 if the residual between the nodes is too large
  bool is_inside = false;
  bool at_end = false;  // between the last node and the end towards which the march goes
};

/// It follows the layout's switches. One inside a callable shows only in the residual.
Switches find_switches(const Iterate& iterate, int cell, int direction);

}  // namespace tiba::detail
