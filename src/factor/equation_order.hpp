// Which unknowns each equation really depends on, and an order of elimination that suits that.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// The unknowns by which an equation has a partial derivative other than zero on a panel.
Small<int, 16> coupled_unknowns(const System& system, int p, int equation);

/// Each next equation is the one that brings in the fewest new unknowns. That follows a chain or a
/// band however its equations are listed, and leaves one that reads everything for last.
std::vector<int> equation_order(const std::vector<Small<int, 16>>& unknowns_of_equation);

}  // namespace tiba::detail
