#include "system/system.hpp"

#include <cstring>

#include "system/integral_term.hpp"

namespace tiba::detail {

System::System(Grid on)
    : grid(std::move(on)),
      pole_sides(layout().unknowns),
      data_(grid.cells.size(), boost::container::default_init),
      slot_values_(layout().slots.size() * grid.nodes, boost::container::default_init) {
  const int first = grid.cell_count() * cell_rows() + (grid.cell_count() - 1) * layout().states;
  for (int row = first; row < size(); ++row) {
    condition_rows_.push_back(row);
  }
  for (const Cut& cut : layout().cuts) {
    const int cell = grid.locate(cut.at, Side::left);
    cuts_.resize(grid.cells.size());
    cuts_[cell] = &cut;
    for (const Slot& slot : layout().slots) {
      if (slot.depth > 0 && cut.frees[slot.unknown]) {
        condition_rows_.push_back(joint_row(cell, slot));
      }
    }
  }
}

void System::take_over(System& old, const KeptCells& kept) {
  for (const auto& [now, before] : kept) {
    data_[now] = std::move(old.data_[before]);
  }
}

void System::clear() {
  const std::size_t entries = block_start(first_partial_block() + layout().places());
  BufferPool pool(layout().storage, data_.size(), entries);
  for (CellData& cell : data_) {
    cell.blocks = pool.take();
    std::fill_n(cell.blocks.data(), entries, 0.0);
    ++cell.revision;
  }
  at_zero = true;
  residual.assign(size(), 0.0);
  const std::size_t rows = layout().has_integrals ? grid.cell_count() * cell_rows() : 0;
  nonlocal.assign(rows * grid.function_dofs(), 0.0);
  Row zero;
  scalars = {};
  zero.reset(layout());
  scalars.conditions.assign(condition_rows_.size(), zero);
  scalars.gradients.assign(layout().shared.size(), zero);
}

void System::set_eigenvalue(double value) {
  eigenvalue_ = value;
  for (CellData& cell : data_) {
    cell.up_to_date = false;
  }
}

bool System::have_same_rows(int cell, int other) const {
  const Cell& first = grid.cells[cell];
  const Cell& second = grid.cells[other];
  const auto partials = [this](int of) {
    return data_[of].blocks.data() + block_start(first_partial_block() + 1);
  };
  return first.basis == second.basis && first.half_width() == second.half_width() &&
         std::memcmp(partials(cell), partials(other),
                     block_start(layout().places() - 1) * sizeof(double)) == 0;
}

void System::prepare(int cell) {
  const Cell& on = grid.cells[cell];
  std::fill_n(block(cell, first_partial_block()), block_start(layout().places()), 0.0);
  double* const x = block(cell, 0);
  std::transform(on.basis->nodes.begin(), on.basis->nodes.end(), x,
                 [extent = static_cast<Extent>(on)](double node) { return extent.point(node); });
  // In a very narrow panel a node could round onto an end, where the data may be singular.
  if (x[0] <= on.left || x[grid.nodes - 1] >= on.right) {
    x[0] = std::max(x[0], std::nextafter(on.left, on.right));
    x[grid.nodes - 1] = std::min(x[grid.nodes - 1], std::nextafter(on.right, on.left));
  }
  double* knowns = block(cell, 1);
  for (int i = 0; i < layout().unknowns; ++i) {
    const Kernel& kernel = layout().equation(i);
    kernel.prepare(kernel.expression, {.count = grid.nodes, .x = x, .knowns = knowns});
    knowns += kernel.knowns * grid.nodes;
  }
}

void System::load_slots(int cell, const Vector* dofs) {
  if (dofs == nullptr) {
    return;
  }
  const Vector& cutoff = grid.cells[cell].basis->cutoff;
  double* values = slot_values_.data();
  if (cutoff.empty() && continuation_factor == 1) {
    grid.slots_at_nodes(cell, *dofs, values);
    return;
  }
  for (const Slot& slot : layout().slots) {
    grid.at_nodes(cell, slot, *dofs, values);
    if (slot.depth == 0) {
      for (int i = 0; i < grid.nodes; ++i) {
        values[i] *= cutoff.empty() ? continuation_factor : continuation_factor / cutoff[i];
      }
    }
    values += grid.nodes;
  }
}

/// For each node, `derivatives` gets a gradient over the dofs and then the partial of each input.
Fault System::integrate_at_nodes(int cell, IntegralTerm& term, double* values,
                                 Vector& derivatives) {
  const std::size_t stride = term.function_dofs() + term.sources.size();
  derivatives.assign(grid.nodes * stride, 0.0);
  Fault fault;
  for (int node = 0; node < grid.nodes && !fault; ++node) {
    for (int i = 0; i < count(term.sources); ++i) {
      if (term.sources[i].kind == Source::Kind::slot) {
        term.quadrature.inputs[i].value = slot_values_[term.sources[i].index * grid.nodes + node];
      }
    }
    double* const row = &derivatives[node * stride];
    values[node] = term.evaluate(points(cell)[node], row, fault, quadrature_error);
    for (int i = 0; i < count(term.sources); ++i) {
      row[term.function_dofs() + i] = term.quadrature.inputs[i].partial;
    }
  }
  return fault;
}

/// Adds to what integrate_at_nodes gave.
Fault System::add_past(int cell, int input, double* values, Vector& derivatives) {
  IntegralTerm term(*past_grid, layout().program.inputs[input], past_dofs,
                    std::span(scalars.values.data(), scalars.values.size()));
  std::array<double, panel_nodes> past{};
  Vector partials;
  const Fault fault = integrate_at_nodes(cell, term, past.data(), partials);
  add_scaled(values, 1, past.data(), panel_nodes);
  const int inputs = count(term.sources);
  for (int node = 1; node <= panel_nodes; ++node) {
    add_scaled(&derivatives[node * derivatives.size() / panel_nodes - inputs], 1,
               &partials[node * partials.size() / panel_nodes - inputs], inputs);
  }
  return fault;
}

void System::chain_integral(int cell, int equation, const IntegralTerm& term, const double* factors,
                            const Vector& derivatives) {
  const std::size_t width = grid.function_dofs();
  const Vector& cutoff = grid.cells[cell].basis->cutoff;
  for (int node = 0; node < grid.nodes; ++node) {
    const double* const row = &derivatives[node * (width + term.sources.size())];
    add_scaled(&nonlocal[(equation_row(cell, equation) + node) * width],
               factors[node] * (cutoff.empty() ? 1.0 : cutoff[node]), row, grid.function_dofs());
    for (int i = 0; i < count(term.sources); ++i) {
      const Source& source = term.sources[i];
      const int index = layout().partial_index(source);
      if (source.kind != Source::Kind::slot_at_t && index < layout().partials()) {
        writable_partial(cell, equation, index)[node] += factors[node] * row[width + i];
      }
    }
  }
}

Fault System::evaluate_equation(int cell, int equation, double* knowns, const Terms& terms) {
  const Kernel& kernel = layout().equation(equation);
  const std::span<const Source> sources = layout().sources_of(kernel);
  const int n = grid.nodes;
  Small<const double*> inputs(sources.size(), boost::container::default_init);
  Small<double*> partials(sources.size(), boost::container::default_init);
  std::vector<Vector> derivatives(terms.empty() ? 0 : sources.size());
  if (!terms.empty()) {
    const std::span<double> all = partials_of(cell, equation);
    std::fill(all.begin(), all.end(), 0.0);
  }
  for (int i = 0; i < count(sources); ++i) {
    if (sources[i].kind == Source::Kind::slot) {
      inputs[i] = &slot_values_[static_cast<std::size_t>(sources[i].index) * n];
      partials[i] = writable_partial(cell, equation, sources[i].index);
      continue;
    }
    double* const values = &scratch_[static_cast<std::size_t>(2 * i) * n];
    inputs[i] = values;
    partials[i] = values + n;
    if (sources[i].kind == Source::Kind::scalar) {
      std::fill_n(values, n, scalars.values[sources[i].index]);
      if (const int index = layout().partial_index(sources[i]); index < layout().partials()) {
        partials[i] = writable_partial(cell, equation, index);
      }
      continue;
    }
    Fault fault = integrate_at_nodes(cell, *terms[kernel.first_input + i], values, derivatives[i]);
    if (fault || (past_grid != nullptr &&
                  (fault = add_past(cell, kernel.first_input + i, values, derivatives[i])))) {
      return fault;
    }
  }
  kernel.evaluate(kernel.expression, {.count = n,
                                      .x = points(cell),
                                      .knowns = knowns,
                                      .inputs = inputs.data(),
                                      .values = block(cell, 1 + layout().knowns + equation),
                                      .partials = partials.data(),
                                      .pole_sides = &pole_sides[equation]});
  for (int i = 0; i < count(derivatives); ++i) {
    if (sources[i].kind == Source::Kind::integral) {
      chain_integral(cell, equation, *terms[kernel.first_input + i], partials[i], derivatives[i]);
    }
  }
  return finish_equation(cell, equation);
}

/// Applies the cut-off and the continuation factor, and looks for values that are not finite.
Fault System::finish_equation(int cell, int equation) {
  const int n = grid.nodes;
  double* const values = block(cell, 1 + layout().knowns + equation);
  const Vector& cutoff = grid.cells[cell].basis->cutoff;
  if (continuation_factor != 1 || !cutoff.empty()) {
    for (const int index : layout().partials_read(equation)) {
      const bool highest = index < count(layout().slots) && layout().slots[index].depth == 0;
      for (int i = 0; i < n; ++i) {
        writable_partial(cell, equation, index)[i] *=
            highest ? continuation_factor : (cutoff.empty() ? 1 : cutoff[i]);
      }
    }
    for (int i = 0; i < count(cutoff); ++i) {
      values[i] *= cutoff[i];
    }
  }
  const std::span<const double> partials = partials_of(cell, equation);
  const auto are_finite = [n](const double* numbers, int size) {
    return n == panel_nodes ? simd().all_finite(numbers, size) : all_finite(numbers, size);
  };
  if (are_finite(values, n) && are_finite(partials.data(), count(partials))) {
    return {};
  }
  // The place nearest the middle is the most telling: it is in a margin only if all of them are.
  Fault fault{.kind = Fault::Kind::not_finite, .x = unbounded};
  const double middle = grid.cells[cell].point(0);
  for (int i = 0; i < n + count(partials); ++i) {
    const double x = points(cell)[i % n];
    if (!std::isfinite(i < n ? values[i] : partials[i - n]) &&
        std::abs(x - middle) < std::abs(fault.x - middle)) {
      fault.x = x;
    }
  }
  return fault;
}

Fault System::evaluate(const Vector* dofs) {
  at_zero = dofs == nullptr;
  if (const Fault fault = scalars.evaluate(grid, dofs, eigenvalue_)) {
    return fault;
  }
  quadrature_error = scalars.quadrature_error;
  residual.resize(size());
  std::fill(residual.begin() + equation_row(grid.cell_count(), 0), residual.end(), 0.0);
  std::fill(pole_sides.begin(), pole_sides.end(), 0);
  if (at_zero) {
    std::fill(slot_values_.begin(), slot_values_.end(), 0.0);
  }
  Terms terms;
  if (layout().has_integrals || !layout().shared.empty() || layout().parameters > 0) {
    for (int i = 0; i < layout().unknowns; ++i) {
      scratch_.resize(std::max(scratch_.size(), block_start(2 * layout().equation(i).input_count)));
    }
  }
  if (layout().has_integrals) {
    nonlocal.assign(
        static_cast<std::size_t>(grid.cell_count()) * cell_rows() * grid.function_dofs(), 0.0);
    for (int i = 0; i < count(layout().sources); ++i) {
      terms.push_back(layout().sources[i].kind != Source::Kind::integral
                          ? nullptr
                          : std::make_unique<IntegralTerm>(
                                grid, layout().program.inputs[i], dofs,
                                std::span(scalars.values.data(), scalars.values.size())));
    }
  }
  // At zero, a cell whose equations read nothing from elsewhere gives what it gave before.
  const bool repeatable =
      at_zero && !layout().has_integrals && count(layout().shared) == layout().parameters;
  const std::size_t blocks = first_partial_block() + layout().places();
  BufferPool pool(
      layout().storage,
      std::count_if(data_.begin(), data_.end(), [](const CellData& cell) { return !cell.blocks; }),
      blocks * grid.nodes);
  for (int p = 0; p < grid.cell_count(); ++p) {
    CellData& cell = data_[p];
    if (!cell.blocks) {
      cell.blocks = pool.take();
      prepare(p);
    }
    if (!(repeatable && cell.up_to_date)) {
      ++cell.revision;
      cell.up_to_date = false;  // a fault leaves it half written
      load_slots(p, dofs);
      double* knowns = block(p, 1);
      for (int i = 0; i < layout().unknowns; ++i) {
        if (Fault fault = evaluate_equation(p, i, knowns, terms)) {
          fault.equation = written_index(layout().program, layout().model.equations, i);
          return fault;
        }
        knowns += layout().equation(i).knowns * grid.nodes;
      }
      cell.up_to_date = repeatable;
    }
    std::copy_n(block(p, 1 + layout().knowns), cell_rows(), &residual[equation_row(p, 0)]);
  }
  if (dofs != nullptr) {
    for_each_joint(*dofs,
                   [this](int row, double left, double right) { residual[row] = left - right; });
  }

  for (int c = 0; c < count(scalars.conditions); ++c) {
    residual[condition_row(c)] = scalars.conditions[c].value;
  }
  return {};
}

}  // namespace tiba::detail
