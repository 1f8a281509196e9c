// LU on the whole Jacobian, for integrals over t and for small uniform grids.
#pragma once

#include "factor/linear_solver.hpp"

namespace tiba::detail {

std::unique_ptr<LinearSolver> make_dense_solver();

}  // namespace tiba::detail
