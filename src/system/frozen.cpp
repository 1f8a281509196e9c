#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// What cancels to this is zero, or dependent equations would pass for independent.
constexpr double cancelled = 16 * epsilon;

/// The two parts of an equation agree on a complex coefficient to this share of it.
constexpr double analytic_mismatch = 1e-12;

}  // namespace

Small<Complex> complex_coefficients(const Layout& layout, const Partials& partials) {
  Small<Complex> coefficients;
  const int each = layout.order(0) + 1;
  for (int k = 0; k < each && layout.is_complex_scalar(); ++k) {
    const double real = partials[k];
    const double imaginary = partials[2 * each + k];
    if (!(std::abs(partials[3 * each + k] - real) + std::abs(partials[each + k] + imaginary) <=
          analytic_mismatch * (std::abs(real) + std::abs(imaginary)))) {
      return {};
    }
    coefficients.emplace_back(real, imaginary);
  }
  return coefficients;
}

Partials partials_at(const System& system, int cell, int node) {
  const int width = count(system.layout().slots);
  Partials rows(static_cast<std::size_t>(system.layout().unknowns) * width);
  for (int i = 0; i < system.layout().unknowns; ++i) {
    for (const int index : system.layout().slots_read(i)) {
      rows[i * width + index] = system.partial(cell, i, index)[node];
    }
  }
  return rows;
}

Pointwise equations_at(const Layout& layout, double x, std::span<const double> slots,
                       std::span<const double> scalars) {
  Pointwise found{Small<double>(layout.unknowns), Partials(layout.unknowns * slots.size())};
  const double zero = 0;
  double unused = 0;
  for (int i = 0; i < layout.unknowns; ++i) {
    const Kernel& kernel = layout.equation(i);
    Small<const double*> inputs;
    Small<double*> partials;
    for (const Source& source : layout.sources_of(kernel)) {
      const bool is_slot = source.kind == Source::Kind::slot;
      const bool is_scalar = source.kind == Source::Kind::scalar;
      inputs.push_back(is_slot ? &slots[source.index]
                               : (is_scalar ? &scalars[source.index] : &zero));
      partials.push_back(is_slot ? &found.partials[i * slots.size() + source.index] : &unused);
    }
    Small<double> knowns(kernel.knowns);
    const Batch batch{.count = 1,
                      .x = &x,
                      .knowns = knowns.data(),
                      .inputs = inputs.data(),
                      .values = &found.residuals[i],
                      .partials = partials.data()};
    kernel.prepare(kernel.expression, batch);
    kernel.evaluate(kernel.expression, batch);
  }
  return found;
}

IntegrandValue integrand_at(const Layout& layout, const Input& integral, double at,
                            std::span<const double> slots, double x, std::span<const double> fixed,
                            std::span<const double> scalars) {
  const Kernel& kernel = layout.kernel(integral.operand);
  const bool over_t = integral.role != Role::integrate;
  const std::span<const Source> sources = layout.sources_of(kernel);
  Small<double> slopes(sources.size());
  Small<const double*> inputs;
  Small<double*> partials;
  for (const Source& source : sources) {
    const bool is_fixed = over_t && source.kind == Source::Kind::slot;
    inputs.push_back(&(
        source.kind == Source::Kind::scalar ? scalars : (is_fixed ? fixed : slots))[source.index]);
    partials.push_back(&slopes[partials.size()]);
  }
  IntegrandValue found;
  Small<double> knowns(kernel.knowns);
  const double offset = x - at;
  const Batch batch{1,
                    over_t ? &x : &at,
                    &at,
                    &offset,
                    knowns.data(),
                    inputs.data(),
                    &found.value,
                    partials.data()};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
  for (int i = 0; i < count(sources); ++i) {
    found.terms += std::abs(slopes[i] * *inputs[i]);
  }
  return found;
}

Partials solved_for_highest(const Layout& layout, Partials rows) {
  const int width = count(layout.slots);
  for (int j = 0; j < layout.unknowns; ++j) {
    const int column = layout.slot(j, layout.order(j));
    int pivot = j;
    for (int i = j + 1; i < layout.unknowns; ++i) {
      pivot =
          std::abs(rows[i * width + column]) > std::abs(rows[pivot * width + column]) ? i : pivot;
    }
    double* const upper = &rows[j * width];
    std::swap_ranges(upper, upper + (pivot == j ? 0 : width), &rows[pivot * width]);
    if (upper[column] == 0) {
      return {};
    }
    const double inverse = -1 / upper[column];
    std::transform(upper, upper + width, upper, [inverse](double e) { return e * inverse; });
    for (int i = 0; i < layout.unknowns; ++i) {
      const double factor = i == j ? 0.0 : rows[i * width + column];
      for (int c = 0; c < width && factor != 0; ++c) {
        double& entry = rows[i * width + c];
        const double sum = entry + factor * upper[c];
        entry = std::abs(sum) < cancelled * std::abs(entry) ? 0.0 : sum;
      }
    }
  }
  return rows;
}

Partials first_order_form(const Layout& layout, const Partials& partials) {
  const Partials highest = solved_for_highest(layout, partials);
  Partials matrix;
  for (const Slot& row : layout.slots) {
    for (int index = 0; index < count(layout.slots) && row.depth > 0 && !highest.empty(); ++index) {
      const Slot& column = layout.slots[index];
      if (column.depth > 0) {
        const bool is_next = column.unknown == row.unknown && column.order == row.order + 1;
        matrix.push_back(row.depth == 1 ? highest[row.unknown * count(layout.slots) + index]
                                        : (is_next ? 1.0 : 0.0));
      }
    }
  }
  return matrix;
}

std::optional<SparseMatrix> sparse_first_order_form(const Layout& layout,
                                                    const Partials& partials) {
  const Partials highest = solved_for_highest(layout, partials);
  if (highest.empty()) {
    return std::nullopt;
  }
  const int width = count(layout.slots);
  SparseMatrix matrix{layout.states, {}};
  matrix.entries.reserve(layout.states + layout.places());
  for (const Slot& row : layout.slots) {
    const int state = layout.state_index(row);
    if (row.depth > 1) {
      matrix.entries.push_back({state, state + 1, 1});
    }
    for (int index = 0; index < width && row.depth == 1; ++index) {
      if (const double value = highest[row.unknown * width + index];
          value != 0 && layout.slots[index].depth > 0) {
        matrix.entries.push_back({state, layout.state_index(layout.slots[index]), value});
      }
    }
  }
  return matrix;
}

}  // namespace tiba::detail
