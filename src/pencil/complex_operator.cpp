#include "pencil/complex_operator.hpp"

#include <numeric>

#include "pencil/complex_form.hpp"

namespace tiba::detail {
namespace {

/// After mixing, each part of an equation reads what the other does.
Layout mixed(const Layout& plain) {
  Layout layout = plain;
  layout.set_pattern([&plain](int i, int partial) {
    return plain.reads(i, partial) || plain.reads(plain.twin(i), partial);
  });
  std::iota(layout.shared.begin(), layout.shared.end(), 0);
  return layout;
}

}  // namespace

ComplexOperator::ComplexOperator(const Grid& grid)
    : layout_(mixed(*grid.layout)), iterate_(Grid(layout_, grid.domain, grid.cells)) {}

void ComplexOperator::add_equation(const System& part, int from, int to, double factor) {
  System& system = iterate_.system;
  const std::size_t width = part.grid.function_dofs();
  for (int p = 0; p < part.grid.cell_count() && factor != 0; ++p) {
    for (const int index : part.layout().partials_read(from)) {
      system.add_to_partial(p, to, index, factor, part.partial(p, from, index));
    }
    if (layout_.has_integrals) {
      add_scaled(&system.nonlocal[system.equation_row(p, to) * width], factor,
                 &part.nonlocal[part.equation_row(p, from) * width],
                 panel_nodes * part.grid.function_dofs());
    }
  }
}

/// A row is one part of a complex number that is linear in u. So its multiple is its value at that
/// multiple of u, and the other part is not needed.
void ComplexOperator::add_row(Row& row, const Row& part, Complex weight) const {
  const Grid& grid = iterate_.grid();
  for (int j = 0; j < layout_.unknowns; ++j) {
    for (const int k : {j, layout_.twin(j)}) {
      const double factor = real_form(weight, k % 2, j % 2);
      for (int i = 0; i < count(part.cells); ++i) {
        if (const double* const weights = part.weights_of(grid, i, k)) {
          add_scaled(row.weights_on(grid, part.cells[i], j), factor, weights,
                     panel_nodes + layout_.order(j));
        }
      }
      row.reach[j] += std::abs(factor) * part.reach[k];
    }
  }
}

void ComplexOperator::add(const System& part, Complex weight) {
  for (int i = 0; i < layout_.unknowns; ++i) {
    for (const int from : {i, layout_.twin(i)}) {
      add_equation(part, from, i, real_form(weight, i % 2, from % 2));
    }
  }
  Scalars& scalars = iterate_.system.scalars;
  for (int c = 0; c < count(scalars.conditions); ++c) {
    add_row(scalars.conditions[c], part.scalars.conditions[c], weight);
  }
  for (int s = 0; s < count(layout_.shared); ++s) {
    add_row(scalars.gradients[s], part.scalars.gradients[part.layout().shared[s]], weight);
  }
  iterate_.system.quadrature_error = part.quadrature_error;
}

void complete_field(const Grid& grid, Field& field, int blocks) {
  field.imaginary.resize(field.real.size());
  for (int first = 0; first < blocks * grid.size(); first += grid.size()) {
    grid.times_i(&field.real[first], &field.imaginary[first]);
  }
  negate(field.imaginary);
}

}  // namespace tiba::detail
