#include "pencil/natural_size.hpp"

#include <optional>

#include "pencil/pencil.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// Sizes from 2^-200 to 2^200 are tried, whose fourth powers are finite.
constexpr int largest_exponent = 200;
/// A factor of four is close enough.
constexpr int exponent_accuracy = 2;
/// A long table's panels need not all be looked at.
constexpr int most_panels = 16;

/// The size of each term of each equation on a panel, or of each weight of each condition.
using Terms = std::vector<Vector>;

/// The rates on each panel, across the interval. The last entry is the least change that counts.
Terms rates_of(const System& system) {
  const double length = system.grid.length();
  Terms terms;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    const Rates rates = local_rates(system, p, panel_nodes / 2, 0);
    terms.push_back(
        {rates.growing * length, rates.decaying * length, rates.oscillating * length, 1});
  }
  return terms;
}

Terms terms_of(const System& system) {
  const Layout& layout = system.layout();
  const Grid& grid = system.grid;
  Terms terms;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int i = 0; i < layout.unknowns; ++i) {
      Vector& own = terms.emplace_back();
      for (int index = 0; index < layout.partials(); ++index) {
        const int order = index < count(layout.slots) ? layout.slots[index].order : 0;
        own.push_back(system.partial(p, i, index)[panel_nodes / 2] /
                      integer_power(grid.length(), order));
      }
      if (layout.has_integrals) {
        const auto row = system.nonlocal.begin() +
                         (system.equation_row(p, i) + panel_nodes / 2) * grid.function_dofs();
        own.insert(own.end(), row, row + grid.function_dofs());
      }
    }
  }
  for (const Row& row : system.scalars.conditions) {
    terms.emplace_back(row.weights.begin(), row.weights.end());
  }
  return terms;
}

bool changes_much(const Terms& before, Terms after) {
  for (int k = 0; k < count(before); ++k) {
    after[k].resize(before[k].size());
    add_scaled(after[k], -1, before[k]);
    if (largest(before[k]) > 0 &&
        (largest(after[k]) >= largest(before[k]) || !all_finite(after[k]))) {
      return true;
    }
  }
  return false;
}

std::optional<double> least_to_change(const FiniteProblem& problem, System& system,
                                      Terms (*measure)(const System&)) {
  evaluate_at_eigenvalue(problem, system, 0);
  const Terms at_zero = measure(system);
  int low = -largest_exponent;
  int high = largest_exponent;
  while (high - low > exponent_accuracy) {
    const int middle = (low + high) / 2;
    evaluate_at_eigenvalue(problem, system, std::ldexp(1.0, middle));
    (changes_much(at_zero, measure(system)) ? high : low) = middle;
  }
  return high == largest_exponent ? std::nullopt : std::optional(std::ldexp(1.0, high));
}

}  // namespace

double natural_eigenvalue(const FiniteProblem& problem) {
  Vector edges{problem.domain.to};
  for (int i = 0; i < count(problem.first_edges);
       i += 1 + count(problem.first_edges) / most_panels) {
    edges.push_back(problem.first_edges[i]);
  }
  for (const Cut& cut : problem.layout.cuts) {
    edges.push_back(cut.at);
  }
  sort_distinct(edges);
  System system(Grid(problem.layout, edges));
  // The rates come first, since they do not depend on the units of the unknowns.
  const std::optional<double> by_rates = least_to_change(problem, system, rates_of);
  return by_rates ? *by_rates : least_to_change(problem, system, terms_of).value_or(1);
}

}  // namespace tiba::detail
