// Each panel's equations leave as many dofs free as there are states. Pivoting chooses which, so
// the panel's homogeneous solutions stay well scaled however fast they grow. A Chain in those
// free dofs then joins the panels.
#pragma once

#include "factor/linear_solver.hpp"

namespace tiba::detail {

/// Its time and memory are linear in the number of panels.
std::unique_ptr<LinearSolver> make_panel_solver(const Layout& layout, int panels);

}  // namespace tiba::detail
