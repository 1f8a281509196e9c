#include "sturm/form.hpp"

#include "adapt/edges.hpp"
#include "pencil/pencil.hpp"

namespace tiba::detail {
namespace {

/// Weights that agree to this share are the same, and a difference this small is zero.
constexpr double same_weights = 1e-13;

/// The factors of y and y' in a condition.
struct Factors {
  double of_value = 0;
  double of_slope = 0;
};

/// What a row reads at one end of a cell. Empty if it reads anything else in that cell.
std::optional<Factors> factors_at(const Grid& grid, const Row& row, int cell, int end) {
  const auto place = std::find(row.cells.begin(), row.cells.end(), cell);
  if (place == row.cells.end()) {
    return Factors{};
  }
  const double* const weights = &row.weights[(place - row.cells.begin()) * grid.cell_dofs];
  const double* const value = grid.cells[cell].panel().end_row(2, end);
  const double* const slope = grid.cells[cell].panel().end_row(1, end);
  const double of_value = weights[panel_nodes + 1];
  const double of_slope = weights[panel_nodes] - of_value * value[panel_nodes];
  for (int i = 0; i < panel_nodes; ++i) {
    if (std::abs(weights[i] - of_value * value[i] - of_slope * slope[i]) >
        same_weights * (std::abs(of_value) + std::abs(of_slope))) {
      return std::nullopt;
    }
  }
  return Factors{of_value, of_slope * grid.cells[cell].half_width()};
}

bool reads_only(const Row& row, int first_cell, int last_cell) {
  return !row.cells.empty() && row.cells.front() >= first_cell && row.cells.back() <= last_cell;
}

std::optional<Direction> direction_at(const Grid& grid, const Scalars& scalars, int end) {
  const int cell = grid.end_cell(end);
  const auto demands_regularity = [cell](const Row& row) {
    return row.kind == Row::Kind::regularity && reads_only(row, cell, cell);
  };
  if (std::any_of(scalars.gradients.begin(), scalars.gradients.end(), demands_regularity)) {
    return Direction{1, 0};
  }
  for (const Row& row : scalars.conditions) {
    const auto factors = factors_at(grid, row, cell, end);
    if (reads_only(row, cell, cell) && factors &&
        (factors->of_value != 0 || factors->of_slope != 0)) {
      return factors->of_slope == 0
                 ? Direction{0, 1}
                 : Direction{1, (2 * end - 1) * factors->of_value / factors->of_slope};
    }
  }
  return std::nullopt;
}

std::optional<Transfer> passage_at(const Grid& grid, const Scalars& scalars, double at) {
  const int cell = grid.locate(at, Side::left);
  Small<std::array<Factors, 2>, 2> rows;  // on the left, then on the right
  for (const Row& row : scalars.conditions) {
    const auto before = factors_at(grid, row, cell, 1);
    const auto after = factors_at(grid, row, cell + 1, 0);
    if (reads_only(row, cell, cell + 1) && before && after) {
      rows.push_back({*before, *after});
    }
  }
  if (rows.size() != 2) {
    return std::nullopt;
  }
  // By Cramer's rule, whose common divisor cancels from the ratios.
  const auto minor = [&rows](double Factors::*after, double Factors::*before) {
    const double first = rows[0][1].*after * rows[1][0].*before;
    const double second = rows[1][1].*after * rows[0][0].*before;
    return std::abs(first - second) <= same_weights * std::abs(first) ? 0.0 : first - second;
  };
  const double value_gain = minor(&Factors::of_slope, &Factors::of_value);
  const double divisor =
      rows[0][1].of_value * rows[1][1].of_slope - rows[1][1].of_value * rows[0][1].of_slope;
  const Transfer passage{-minor(&Factors::of_value, &Factors::of_slope) / value_gain,
                         -minor(&Factors::of_value, &Factors::of_value) / value_gain};
  const bool keeps_sign = minor(&Factors::of_slope, &Factors::of_slope) == 0 &&
                          value_gain * divisor > 0 && passage.gain > 0;
  return keeps_sign ? std::optional(passage) : std::nullopt;
}

/// Empty if a condition has a source or a fault, or depends on the eigenvalue.
std::optional<Scalars> fixed_scalars(const Grid& grid) {
  Scalars plain;
  Scalars dominated;
  const auto same = [](const Row& a, const Row& b) {
    return a.value == 0 && b.value == 0 && a.weights == b.weights;
  };
  if (plain.evaluate(grid, nullptr, 0) || dominated.evaluate(grid, nullptr, dominant_eigenvalue) ||
      !std::equal(plain.conditions.begin(), plain.conditions.end(), dominated.conditions.begin(),
                  same)) {
    return std::nullopt;
  }
  return plain;
}

}  // namespace

std::optional<SturmConditions> sturm_conditions(const FiniteProblem& problem) {
  const Layout& layout = problem.layout;
  if (layout.unknowns != 1 || layout.states != 2 || layout.has_integrals ||
      !layout.shared.empty() || problem.model.eigenvalue_degree != 1) {
    return std::nullopt;
  }
  // Each end and each side of a cut gets a cell of its own.
  Vector edges{problem.domain.from, problem.domain.to};
  for (const Cut& cut : layout.cuts) {
    edges.push_back(cut.at);
  }
  sort_distinct(edges);
  const Grid grid(layout, halved_edges(Grid(layout, edges)));
  const std::optional<Scalars> scalars = fixed_scalars(grid);
  const auto left = scalars ? direction_at(grid, *scalars, 0) : std::nullopt;
  const auto right = scalars ? direction_at(grid, *scalars, 1) : std::nullopt;
  if (!scalars || !left || !right) {
    return std::nullopt;
  }
  SturmConditions conditions{{*left, *right}, {}};
  for (const Cut& cut : layout.cuts) {
    const std::optional<Transfer> passage = passage_at(grid, *scalars, cut.at);
    if (!passage) {
      return std::nullopt;
    }
    conditions.passages.push_back(*passage);
  }
  return conditions;
}

}  // namespace tiba::detail
