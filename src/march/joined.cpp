#include "march/joined.hpp"

#include "march/window.hpp"

namespace tiba::detail {

Interval covered(const InitialValues& initial, std::span<const Leg> legs) {
  Interval part{initial.at, initial.at};
  for (const Leg& leg : legs) {
    part = {std::min(part.from, leg.at), std::max(part.to, leg.at)};
  }
  return part;
}

IteratePointer joined(const FiniteProblem& problem, const InitialValues& initial,
                      std::span<const Leg> legs) {
  const int width = count(legs.front().dofs) / count(legs.front().cells);
  std::vector<Cell> cells;
  Vector dofs;
  // The backward leg, which lies on the left, is the last.
  for (int index = count(legs) - 1; index >= 0; --index) {
    const Leg& leg = legs[index];
    for (int i = 0; i < count(leg.cells); ++i) {
      const std::ptrdiff_t p = leg.direction > 0 ? i : count(leg.cells) - 1 - i;
      cells.push_back(leg.cells[p]);
      dofs.insert(dofs.end(), leg.dofs.begin() + p * width, leg.dofs.begin() + (p + 1) * width);
    }
  }
  dofs.insert(dofs.end(), legs.front().parameters.begin(), legs.front().parameters.end());
  auto iterate = make_iterate(Grid(problem.layout, covered(initial, legs), std::move(cells)));
  iterate->dofs = std::move(dofs);
  return iterate;
}

Outcome marched_outcome(const FiniteProblem& problem, const InitialValues& initial,
                        std::span<const Leg> legs) {
  const IteratePointer part = joined(problem, initial, legs);
  const Grid& grid = part->grid();
  std::vector<Cell> cells = grid.cells;
  Vector dofs = part->dofs;
  for (const int end : {1, 0}) {
    const Extent rest = end == 0 ? Extent{problem.domain.from, grid.domain.from}
                                 : Extent{grid.domain.to, problem.domain.to};
    if (rest.left == rest.right) {
      continue;
    }
    Small<double> slots = grid.slots_at(grid.end_cell(end), 2 * end - 1, part->dofs);
    for (int index = 0; index < count(slots); ++index) {
      slots[index] = problem.layout.slots[index].order == 0 ? slots[index] : 0.0;
    }
    const Cell cell{rest, &PanelBasis::get(Lean::none)};
    const Vector constant = extrapolated(grid, cell, {slots.data(), slots.size()}, 1);
    cells.insert(cells.begin() + end * grid.cell_count(), cell);
    dofs.insert(dofs.begin() + end * grid.function_dofs(), constant.begin(), constant.end());
  }
  Iterate whole(Grid(problem.layout, problem.domain, std::move(cells)));
  whole.dofs = std::move(dofs);
  return outcome_of(problem, whole, Status::inaccurate, "");
}

}  // namespace tiba::detail
