#include "system/scalars.hpp"

#include "curve/curve.hpp"
#include "system/end_flux.hpp"
#include "system/integral_term.hpp"
#include "system/steering.hpp"

namespace tiba::detail {

namespace {

/// The weights of one slot at a point, which is what most conditions read.
void weigh_slot(const Grid& grid, const Slot& slot, double at, Side side, Row& row) {
  at = std::clamp(at, grid.domain.from, grid.domain.to);
  const int index = grid.locate(at, side);
  const Cell& cell = grid.cells[index];
  row.reset(*grid.layout);
  double* const weights = row.weights_on(grid, index, slot.unknown);
  const int size = grid.nodes + slot.depth;
  cell.basis->row(slot.depth, cell.reference(at), weights);
  if (slot.order > 0) {
    std::transform(weights, weights + size, weights,
                   [factor = cell.stretch(slot.order)](double w) { return factor * w; });
  }
  row.reach[slot.unknown] = 1 / integer_power(grid.length(), slot.order);
}

}  // namespace

void Scalars::combine(const Grid& grid, const Kernel& kernel, double x, Row& row) const {
  const std::span<const Source> sources = grid.layout->sources_of(kernel);
  const int inputs = count(sources);
  Small<double> storage(inputs + kernel.knowns, boost::container::default_init);
  Small<const double*> arguments(inputs, boost::container::default_init);
  Small<double*> partials(inputs, boost::container::default_init);
  for (int i = 0; i < inputs; ++i) {
    arguments[i] = &values[sources[i].index];
    partials[i] = &storage[i];
  }
  if (inputs == 0) {
    row.reset(*grid.layout);
  }
  const Batch batch{.count = 1,
                    .x = &x,
                    .knowns = storage.data() + inputs,
                    .inputs = arguments.data(),
                    .values = &row.value,
                    .partials = partials.data()};
  if (kernel.knowns > 0) {
    kernel.prepare(kernel.expression, batch);
  }
  kernel.evaluate(kernel.expression, batch);
  for (int i = 0; i < inputs; ++i) {
    const Row& read = gradients[sources[i].index];
    if (i == 0) {
      row.assign(read, storage[i]);
    } else {
      row.add(read, storage[i], grid);
    }
    // What stands for regularity means nothing except when set to zero.
    const bool set_to_zero = inputs == 1 && std::abs(row.value - storage[i] * read.value) <=
                                                4 * epsilon * std::abs(row.value);
    if (read.kind == Row::Kind::unknowable ||
        (read.kind == Row::Kind::regularity && !set_to_zero)) {
      row.kind = Row::Kind::unknowable;
    }
  }
}

/// For a condition on one slot at a point, whose weights seldom change. Returns false for any
/// other, or if something is not finite.
bool Scalars::update_in_place(const Grid& grid, const Kernel& kernel, int condition) {
  if (kernel.input_count != 1 || kernel.knowns > 0) {
    return false;
  }
  const int scalar = grid.layout->sources[kernel.first_input].index;
  if (std::isnan(places_[scalar])) {
    return false;
  }
  Row& row = conditions[condition];
  const double* const argument = &values[scalar];
  double factor = 0;
  double* const partial = &factor;
  kernel.evaluate(kernel.expression, {.count = 1,
                                      .x = &grid.domain.from,
                                      .inputs = &argument,
                                      .values = &row.value,
                                      .partials = &partial});
  if (factor != factors_[condition]) {
    row.assign(gradients[scalar], factor);
    const bool is_finite = all_finite(row.weights.data(), count(row.weights));
    factors_[condition] = is_finite ? factor : unknown_factor;
  }
  return std::isfinite(row.value) && factor == factors_[condition];
}

void Scalars::at_point(const Grid& grid, const Vector* dofs, const Kernel& kernel, double at,
                       Side side, Row& row) const {
  const Layout& layout = *grid.layout;
  const std::span<const Source> sources = layout.sources_of(kernel);
  if (std::none_of(sources.begin(), sources.end(),
                   [](const Source& source) { return source.kind == Source::Kind::slot; })) {
    combine(grid, kernel, std::clamp(nudged(at, side), grid.domain.from, grid.domain.to), row);
    return;
  }
  const int inputs = count(sources);
  at = std::clamp(at, grid.domain.from, grid.domain.to);
  const int index = grid.locate(at, side);
  const Cell& cell = grid.cells[index];
  const int longest = grid.nodes + max_order;

  Small<double, 64> storage(static_cast<std::size_t>(inputs) * (2 + longest) + kernel.knowns,
                            boost::container::default_init);
  double* const arguments = storage.data();
  double* const partials = arguments + inputs;
  double* const basis_rows = partials + inputs;
  Small<const double*> argument_rows;
  Small<double*> partial_rows;
  for (int i = 0; i < inputs; ++i) {
    argument_rows.push_back(arguments + i);
    partial_rows.push_back(partials + i);
    if (sources[i].kind == Source::Kind::scalar) {
      arguments[i] = values[sources[i].index];
      continue;
    }
    const Slot& slot = layout.slots[sources[i].index];
    cell.basis->row(slot.depth, cell.reference(at), basis_rows + i * longest);
    arguments[i] = dofs == nullptr
                       ? 0.0
                       : cell.stretch(slot.order) * dot(basis_rows + i * longest,
                                                        &(*dofs)[grid.offset(index, slot.unknown)],
                                                        grid.nodes + slot.depth);
  }
  const double x = std::clamp(nudged(at, side), grid.domain.from, grid.domain.to);
  row.reset(layout);
  const Batch batch{.count = 1,
                    .x = &x,
                    .knowns = basis_rows + inputs * longest,
                    .inputs = argument_rows.data(),
                    .values = &row.value,
                    .partials = partial_rows.data()};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
  row.kind = kind_at_end(grid, kernel, batch);
  if (row.kind == Row::Kind::regularity) {
    demand_regularity(grid, dofs, kernel, batch, index, row);
    return;
  }
  for (int i = 0; i < inputs; ++i) {
    if (sources[i].kind == Source::Kind::scalar) {
      row.add(gradients[sources[i].index], partials[i], grid);
      continue;
    }
    const Slot& slot = layout.slots[sources[i].index];
    add_scaled(row.weights_on(grid, index, slot.unknown), partials[i] * cell.stretch(slot.order),
               basis_rows + i * longest, grid.nodes + slot.depth);
    row.reach[slot.unknown] += std::abs(partials[i]) / integer_power(grid.length(), slot.order);
  }
}

Fault Scalars::integrate(const Grid& grid, const Vector* dofs, const Input& input, Row& row) {
  IntegralTerm term(grid, input, dofs, {values.data(), values.size()});
  Fault fault;
  row.reset(*grid.layout);
  row.weights.assign(grid.function_dofs(), 0.0);
  row.width = grid.cell_dofs;
  for (int p = 0; p < grid.cell_count(); ++p) {
    row.cells.push_back(p);
  }
  row.value = term.evaluate(0, row.weights.data(), fault, quadrature_error);
  for (int i = 0; i < count(term.sources); ++i) {
    const IntegrandInput& argument = term.quadrature.inputs[i];
    if (!argument.moves) {
      row.add(gradients[term.sources[i].index], argument.partial, grid);
      continue;
    }
    const Slot& slot = grid.layout->slots[term.sources[i].index];
    for (int k = 0; k < count(argument.moments); k += series_terms) {
      row.reach[slot.unknown] +=
          largest(&argument.moments[k], 4) / integer_power(grid.length(), slot.order);
    }
  }
  return fault;
}

void Scalars::steer(const Grid& grid, const Vector* dofs, const Steering& steering, Row& row) {
  if (std::exchange(steering_revision_, steering.revision) != steering.revision) {
    row = height_row(grid, steering.normal);
  }
  row.value = (dofs == nullptr ? 0.0 : row.times(grid, *dofs)) - steering.height;
}

Fault Scalars::evaluate(const Grid& grid, const Vector* dofs, double eigenvalue) {
  const Layout& layout = *grid.layout;
  if (values.empty()) {
    values.resize(layout.parameters + layout.functionals.size());
    places_.resize(values.size(), std::numeric_limits<double>::quiet_NaN());
    gradients.resize(values.size(), boost::container::default_init);
    conditions.resize(layout.model.conditions.size(), boost::container::default_init);
    factors_.resize(conditions.size(), unknown_factor);
  }
  quadrature_error = 0;
  for (int p = 0; p < layout.parameters; ++p) {
    gradients[p].reset(layout);
    values[p] = eigenvalue;
    if (p < layout.free_parameters) {
      gradients[p].by_parameter[p] = 1;
      values[p] = dofs == nullptr ? 0.0 : (*dofs)[grid.function_dofs() + p];
    }
  }
  for (int s = layout.parameters; s < count(values); ++s) {
    const Input& input = layout.program.inputs[layout.functionals[s - layout.parameters]];
    const Kernel& operand = layout.kernel(input.operand);
    if (input.role == Role::point && operand.is_symbol &&
        layout.sources_of(operand)[0].kind == Source::Kind::slot) {
      const Slot& slot = layout.slots[layout.sources_of(operand)[0].index];
      Row& row = gradients[s];
      if (std::exchange(places_[s], input.from) != input.from) {
        weigh_slot(grid, slot, input.from, input.side, row);
        std::fill(factors_.begin(), factors_.end(), unknown_factor);
      }
      row.value = dofs == nullptr ? 0.0
                                  : dot(row.weights_of(grid, 0, slot.unknown),
                                        &(*dofs)[grid.offset(row.cells[0], slot.unknown)],
                                        grid.nodes + slot.depth);
    } else if (input.role == Role::point) {
      at_point(grid, dofs, operand, input.from, input.side, gradients[s]);
    } else if (const Fault fault = integrate(grid, dofs, input, gradients[s])) {
      return fault;
    }
    values[s] = gradients[s].value;
  }
  for (int c = 0; c < count(conditions); ++c) {
    Row& row = conditions[c];
    if (is_steering(layout.model, c)) {
      steer(grid, dofs, *layout.model.steering, row);
      continue;
    }
    const Kernel& kernel = layout.kernel(layout.model.conditions[c]);
    if (update_in_place(grid, kernel, c)) {
      continue;
    }
    combine(grid, kernel, grid.domain.from, row);
    const bool is_finite =
        std::isfinite(row.value) && all_finite(row.weights.data(), count(row.weights));
    if (!is_finite || row.kind == Row::Kind::unknowable) {
      return {.kind = is_finite ? Fault::Kind::infinite_slope : Fault::Kind::not_finite,
              .condition = written_index(layout.program, layout.model.conditions, c)};
    }
  }
  return {};
}

}  // namespace tiba::detail
