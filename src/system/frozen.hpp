// The linearized equations at one point, with their coefficients frozen there.
#pragma once

#include <span>

#include "system/system.hpp"

namespace tiba::detail {

/// A row for each equation, with its partial derivative by each slot.
using Partials = Small<double, 64>;

Partials partials_at(const System& system, int cell, int node);

struct Pointwise {
  Small<double> residuals;
  Partials partials;
};

/// The equations at any x, for the given values of the slots and of the scalars. Integrals over t
/// count as zero.
Pointwise equations_at(const Layout& layout, double x, std::span<const double> slots,
                       std::span<const double> scalars);

/// Gives each highest derivative in terms of the other slots, as rows over all the slots.
/// Empty if the equations do not determine them.
Partials solved_for_highest(const Layout& layout, Partials rows);

/// A, by rows, for which the states z obey z' = A z. Empty likewise.
Partials first_order_form(const Layout& layout, const Partials& partials);

}  // namespace tiba::detail
