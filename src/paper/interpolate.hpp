// The paper's interpolation of a function that is not periodic.
#pragma once

#include "curve/curve.hpp"
#include "tiba/detail/program.hpp"
#include "tiba/detail/settings.hpp"

namespace tiba::detail {

/// For a kernel with no inputs. Throws SolveError if it is not finite, or too rough for any grid.
CurvePointer interpolate_on_uniform_grid(const Program& program, int index, Interval interval,
                                         const uniform_grid& grid);

}  // namespace tiba::detail
