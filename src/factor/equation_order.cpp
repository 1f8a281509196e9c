#include "factor/equation_order.hpp"

namespace tiba::detail {

Small<int, 16> coupled_unknowns(const System& system, int p, int equation) {
  Small<int, 16> unknowns;
  for (const int index : system.layout().slots_read(equation)) {
    const int unknown = system.layout().slots[index].unknown;

    if ((unknowns.empty() || unknowns.back() != unknown) &&
        !all_zero(system.partial(p, equation, index), panel_nodes)) {
      unknowns.push_back(unknown);
    }
  }
  return unknowns;
}

std::vector<int> equation_order(const std::vector<Small<int, 16>>& unknowns_of_equation) {
  const int size = count(unknowns_of_equation);
  std::vector<Small<int>> readers(size);
  // Twice the number of new unknowns, and one more until it touches those already taken.
  std::vector<int> costs;
  for (int i = 0; i < size; ++i) {
    costs.push_back(2 * count(unknowns_of_equation[i]) + 1);
    for (const int unknown : unknowns_of_equation[i]) {
      readers[unknown].push_back(i);
    }
  }
  std::vector<int> order;
  while (count(order) < size) {
    order.push_back(static_cast<int>(std::min_element(costs.begin(), costs.end()) - costs.begin()));
    for (const int unknown : unknowns_of_equation[order.back()]) {
      for (const int reader : readers[unknown]) {
        costs[reader] -= 2 + costs[reader] % 2;
      }
      readers[unknown].clear();
    }
    costs[order.back()] = std::numeric_limits<int>::max();
  }
  return order;
}

}  // namespace tiba::detail
