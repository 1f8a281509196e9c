#include "system/complex_pairs.hpp"

namespace tiba::detail {
namespace {

void add_run(std::vector<std::array<int, 2>>& pairs, int real, int imaginary, int length) {
  for (int k = 0; k < length; ++k) {
    pairs.push_back({real + k, imaginary + k});
  }
}

}  // namespace

ComplexPairs complex_pairs(const System& system) {
  const Layout& layout = system.layout();
  const Grid& grid = system.grid;
  if (!layout.model.is_analytic) {
    return {};
  }
  ComplexPairs pairs;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < layout.unknowns; j += 2) {
      add_run(pairs.rows, system.equation_row(p, j), system.equation_row(p, j + 1), grid.nodes);
      add_run(pairs.columns, grid.offset(p, j), grid.offset(p, j + 1),
              grid.nodes + layout.order(j));
    }
  }
  for (int k = grid.function_dofs(); k < grid.size(); k += 2) {
    pairs.columns.push_back({k, k + 1});
  }
  system.for_each_joint([&](int p, const Slot& slot) {
    if (slot.unknown % 2 == 0) {
      pairs.rows.push_back(
          {system.joint_row(p, slot), system.joint_row(p, {slot.unknown + 1, slot.order})});
    }
  });
  for (int c = 1; c < count(layout.model.conditions); ++c) {
    if (layout.kernel(layout.model.conditions[c]).continues_relation) {
      pairs.rows.push_back({system.condition_row(c - 1), system.condition_row(c)});
    }
  }
  // A march pins each part with a condition of its own.
  return pairs.rows.size() == pairs.columns.size() ? pairs : ComplexPairs{};
}

}  // namespace tiba::detail
