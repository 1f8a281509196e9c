#include "system/rate_tables.hpp"

#include "numeric/growth_rates.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// The eigenvalues of more states cost more than the solve. So such a system is taken block by
/// block, and a block that is still larger gets them only where its states' own rates will not do.
constexpr int most_coupled_states = 12;
/// Eigenvalues without a closed form are taken at one node in this many, the outer two included.
constexpr int dear_stride = 3;

/// Whether some coefficient of the first-order form could differ between two nodes.
bool coefficients_vary(const System& system) {
  const Layout& layout = system.layout();
  for (int i = 0; i < layout.unknowns; ++i) {
    for (const int index : layout.slots_read(i)) {
      const double first = system.partial(0, i, index)[0];
      for (int p = 0; p < system.grid.cell_count(); ++p) {
        const double* const values = system.partial(p, i, index);
        if (std::any_of(values, values + panel_nodes, [first](double v) { return v != first; })) {
          return true;
        }
      }
    }
  }
  return false;
}

/// For one equation of order one or two the rates add up to a ratio of two coefficients, which
/// shows a valley at far less cost than they do.
bool trace_may_turn(const System& system) {
  const int order = system.layout().states;
  bool has_decayed = false;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    const double* const leading = system.partial(p, 0, order);
    const double* const next = system.partial(p, 0, order - 1);
    for (int node = 0; node < panel_nodes; ++node) {
      const double decay = next[node] * std::copysign(1.0, leading[node]);
      if (has_decayed && decay < 0) {
        return true;
      }
      has_decayed = has_decayed || decay > 0;
    }
  }
  return false;
}

/// The same for one complex equation. It is true wherever that is not analytic in its two highest
/// derivatives.
bool complex_trace_may_turn(const System& system) {
  const int order = system.layout().order(0);
  bool has_decayed = false;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    for (int node = 0; node < panel_nodes; ++node) {
      const auto coefficient = [&](int part, int k) {
        const int index = system.layout().slot(part, k);
        return Complex(system.partial(p, 0, index)[node], system.partial(p, 1, index)[node]);
      };
      const auto is_analytic = [&](int k) {
        return coefficient(1, k) == Complex(-coefficient(0, k).imag(), coefficient(0, k).real());
      };
      const Complex leading = coefficient(0, order);
      const Complex next = coefficient(0, order - 1);
      const double decay = next.real() * leading.real() + next.imag() * leading.imag();
      if ((has_decayed && decay < 0) || !is_analytic(order) || !is_analytic(order - 1)) {
        return true;
      }
      has_decayed = has_decayed || decay > 0;
    }
  }
  return false;
}

/// The terms with odd derivatives, among unknowns of even order.
enum class Drift {
  none,  // so the modes come in pairs of opposite rates, and none turns
  own,   // each is the slope of an equation's own unknown, so a fast mode has the rate of one state
  coupled,  // or some order is odd
};

Drift drift_of(const Layout& layout) {
  Drift drift = Drift::none;
  for (int i = 0; i < layout.unknowns; ++i) {
    for (const int index : layout.slots_read(i)) {
      if (const Slot& slot = layout.slots[index]; slot.order % 2 == 1) {
        const bool is_own =
            slot.order == 1 && slot.depth == 1 && layout.leading_slot(i) == index + 1;
        drift = std::max(drift, is_own ? Drift::own : Drift::coupled);
      }
    }
  }
  return drift;
}

bool may_have_valley(const System& system) {
  const Layout& layout = system.layout();
  if (layout.states == 0) {
    return false;
  }
  if (layout.unknowns == 1 && layout.states <= 2) {
    return trace_may_turn(system);
  }
  return (!layout.is_complex_scalar() || layout.order(0) > 2 || complex_trace_may_turn(system)) &&
         drift_of(layout) != Drift::none && coefficients_vary(system);
}

/// Calls visit(place, partials) at the nodes where rates are taken.
template <class Visit>
void for_each_sample(const System& system, const Visit& visit) {
  const int stride = system.layout().states > 2 ? dear_stride : 1;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    for (int node = 0; node < panel_nodes; node += stride) {
      visit(RateTable::Place{system.points(p)[node], p}, partials_at(system, p, node));
    }
  }
}

/// Passes over a matrix that is empty or not finite.
void add_sample(RateTable& table, const RateTable::Place& place, std::span<const double> matrix) {
  const Small<double> rates =
      table.has_eigenvalues ? growth_rates(matrix, table.states) : Small<double>(table.states);
  if (matrix.empty() || rates.empty()) {
    return;
  }
  table.places.push_back(place);
  table.rates.insert(table.rates.end(), rates.begin(), rates.end());
  for (int s = 0; s < table.states; ++s) {
    table.rates.push_back(matrix[s * table.states + s]);
  }
}

std::vector<RateTable> tables_of_blocks(const System& system) {
  std::vector<RateTable::Place> places;
  std::vector<SparseMatrix> matrices;
  for_each_sample(system, [&](const RateTable::Place& place, const Partials& partials) {
    if (std::optional<SparseMatrix> matrix = sparse_first_order_form(system.layout(), partials)) {
      places.push_back(place);
      matrices.push_back(*std::move(matrix));
    }
  });
  const auto is_slow = [&system](const SparseMatrix& matrix) {
    return has_radius_below(matrix, least_valley_depth / system.grid.length());
  };
  std::vector<RateTable> tables;
  if (std::all_of(matrices.begin(), matrices.end(), is_slow)) {
    return tables;
  }
  const bool is_coupled = drift_of(system.layout()) == Drift::coupled;
  const Blocks blocks(matrices);
  for (int sample = 0; sample < count(places); ++sample) {
    const std::vector<SparseMatrix> parts = blocks.of(matrices[sample]);
    tables.resize(parts.size());
    for (int b = 0; b < count(parts); ++b) {
      tables[b].states = parts[b].size;
      tables[b].has_eigenvalues = is_coupled || parts[b].size <= most_coupled_states;
      add_sample(tables[b], places[sample], parts[b].dense());
    }
  }
  return tables;
}

}  // namespace

std::vector<RateTable> rate_tables(const System& system) {
  const Layout& layout = system.layout();
  if (!may_have_valley(system)) {
    return {};
  }
  if (layout.states > most_coupled_states) {
    return tables_of_blocks(system);
  }
  std::vector<RateTable> whole{{{}, {}, layout.states}};
  const std::size_t most_samples = system.grid.cells.size() * panel_nodes;
  whole.front().places.reserve(most_samples);
  whole.front().rates.reserve(most_samples * 2 * layout.states);
  for_each_sample(system, [&](const RateTable::Place& place, const Partials& partials) {
    const Partials matrix = first_order_form(layout, partials);
    add_sample(whole.front(), place, {matrix.data(), matrix.size()});
  });
  return whole;
}

}  // namespace tiba::detail
