// A kernel written in the user's x, evaluated from the reference interval.
#pragma once

#include "ends/stretch.hpp"

namespace tiba::detail {

/// The power of the stretch's slope that multiplies a kernel, and where that slope is taken.
struct SlopeFactor {
  int power = 0;
  bool at_t = false;
};

/// Replaces a kernel of the program, unless the stretch does not touch it. Its knowns stay those of
/// the reference interval, for the survey. `stretch` must outlive the program.
void stretch_kernel(Program& program, int index, const Stretch& stretch,
                    std::span<const Symbol> parameters, SlopeFactor factor);

}  // namespace tiba::detail
