#include "pencil/complex_form.hpp"

namespace tiba::detail {
namespace {

std::vector<Symbol> twice(std::span<const Symbol> symbols) {
  std::vector<Symbol> both(symbols.begin(), symbols.end());
  both.insert(both.end(), symbols.begin(), symbols.end());
  return both;
}

Model model_of(std::span<const Symbol> unknowns) {
  Model model;
  model.unknowns = unknowns;
  return model;
}

/// Writes a block of the real part, then one of the imaginary part, and so on in turn.
void interleave(const Field& field, int blocks, int block_size, Vector& out) {
  int part = 0;
  for (const Vector* const values : field.parts()) {
    for (int b = 0; b < blocks; ++b) {
      std::copy_n(&(*values)[b * block_size], block_size, &out[(2 * b + part) * block_size]);
    }
    ++part;
  }
}

}  // namespace

DoubledLayout::DoubledLayout(const Layout& single)
    : symbols_(twice(single.model.unknowns)), model_(model_of(symbols_)), layout_(model_, single) {}

ComplexForm::ComplexForm(const Grid& single)
    : single_dofs_(single.cell_dofs),
      layout_(*single.layout),
      iterate_(Grid(layout_.get(), single.domain, single.cells)) {}

void ComplexForm::add_equations(const System& part, double factor, int row_part, int column_part) {
  System& system = iterate_.system;
  const Layout& single = part.layout();
  const int slots = count(single.slots);
  const std::size_t width = part.grid.function_dofs();
  for (int p = 0; p < part.grid.cell_count(); ++p) {
    for (int i = 0; i < single.unknowns; ++i) {
      const int equation = row_part * single.unknowns + i;
      for (const int index : single.partials_read(i)) {
        const int before =
            index < slots ? column_part * slots : slots + column_part * count(single.shared);
        system.add_to_partial(p, equation, before + index, factor, part.partial(p, i, index));
      }
      for (int node = 0; node < panel_nodes && single.has_integrals; ++node) {
        double* const row = &system.nonlocal[(system.equation_row(p, equation) + node) * 2 * width];
        const double* const own = &part.nonlocal[(part.equation_row(p, i) + node) * width];
        for (int q = 0; q < part.grid.cell_count(); ++q) {
          add_scaled(row + (2 * q + column_part) * single_dofs_, factor, own + q * single_dofs_,
                     single_dofs_);
        }
      }
    }
  }
}

void ComplexForm::add_row(Row& row, const Row& single, double factor, int column_part) const {
  for (int i = 0; i < count(single.cells); ++i) {
    add_scaled(row.weights_on(iterate_.grid(), single.cells[i],
                              column_part * single_dofs_ + single.first_dof, single.width),
               factor, &single.weights[i * single.width], single.width);
  }
  add_scaled(&row.reach[column_part * single.reach.size()], std::abs(factor), single.reach.data(),
             count(single.reach));
}

void ComplexForm::add(const System& part, Complex weight) {
  Scalars& scalars = iterate_.system.scalars;
  const Small<int>& shared = part.layout().shared;
  const int conditions = count(part.scalars.conditions);
  for (const int row_part : {0, 1}) {
    for (const int column_part : {0, 1}) {
      const double factor = real_form(weight, row_part, column_part);
      add_equations(part, factor, row_part, column_part);
      for (int c = 0; c < conditions; ++c) {
        add_row(scalars.conditions[row_part * conditions + c], part.scalars.conditions[c], factor,
                column_part);
      }
      for (int s = 0; s < count(shared); ++s) {
        add_row(scalars.gradients[row_part * count(shared) + s], part.scalars.gradients[shared[s]],
                factor, column_part);
      }
    }
  }
  iterate_.system.quadrature_error = part.quadrature_error;
}

Vector ComplexForm::doubled_dofs(const Field& dofs) const {
  Vector both(iterate_.system.size());
  interleave(dofs, iterate_.grid().cell_count(), single_dofs_, both);
  return both;
}

Field ComplexForm::single_dofs(const Vector& dofs) const {
  Field field;
  for (auto block = dofs.begin(); block != dofs.end(); block += 2 * single_dofs_) {
    field.real.insert(field.real.end(), block, block + single_dofs_);
    field.imaginary.insert(field.imaginary.end(), block + single_dofs_, block + 2 * single_dofs_);
  }
  return field;
}

Vector ComplexForm::doubled_rows(const System& single, const Field& rows) const {
  Vector both(iterate_.system.size());
  interleave(rows, single.grid.cell_count(), single.cell_rows(), both);
  int next = 0;
  for (const Vector* const values : rows.parts()) {
    for (int c = 0; c < count(single.scalars.conditions); ++c) {
      both[iterate_.system.condition_row(next++)] = (*values)[single.condition_row(c)];
    }
  }
  return both;
}

}  // namespace tiba::detail
