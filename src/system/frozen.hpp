// The linearized equations at one point, with their coefficients frozen there.
#pragma once

#include <optional>
#include <span>

#include "numeric/sparse_matrix.hpp"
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

/// The same with the scalars of the system's latest evaluation.
inline Pointwise equations_at(const System& system, double x, const Small<double>& slots) {
  const Small<double>& scalars = system.scalars.values;
  return equations_at(system.layout(), x, {slots.data(), slots.size()},
                      {scalars.data(), scalars.size()});
}

struct IntegrandValue {
  double value = 0;
  double terms = 0;  // the sum of the magnitudes of each slot times its partial derivative
};

/// The operand of an integral where its own variable is `at`. One over t is taken at `x`, and
/// `fixed` holds the slots there.
IntegrandValue integrand_at(const Layout& layout, const Input& integral, double at,
                            std::span<const double> slots, double x, std::span<const double> fixed,
                            std::span<const double> scalars);

/// For one complex equation that is analytic here, the coefficient of each derivative, the lowest
/// first. Otherwise empty.
Small<Complex> complex_coefficients(const Layout& layout, const Partials& partials);

/// Gives each highest derivative in terms of the other slots, as rows over all the slots.
/// Empty if the equations do not determine them.
Partials solved_for_highest(const Layout& layout, Partials rows);

/// A, by rows, for which the states z obey z' = A z. Empty likewise.
Partials first_order_form(const Layout& layout, const Partials& partials);

/// The same for a large system.
std::optional<SparseMatrix> sparse_first_order_form(const Layout& layout, const Partials& partials);

}  // namespace tiba::detail
