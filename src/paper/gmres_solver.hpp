// GMRES on the uniform grid, preconditioned by central differences on the same nodes. The two
// operators differ by a compact term and by the four rows and columns of the border, so the
// number of iterations does not grow with M.
#pragma once

#include "factor/linear_solver.hpp"

namespace tiba::detail {

/// It works through FFTs, with no matrix.
std::unique_ptr<LinearSolver> make_gmres_solver();

}  // namespace tiba::detail
