// Which unknowns the relations of a model read, before it has a layout.
#pragma once

#include <unordered_map>

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// Finds a symbol by its name, in a time that does not grow with their number.
class SymbolIndex {
 public:
  explicit SymbolIndex(std::span<const Symbol> symbols);

  /// The number of symbols if there is none of that name.
  [[nodiscard]] int operator()(std::string_view name) const;

 private:
  std::span<const Symbol> symbols_;
  std::unordered_map<std::string_view, int> places_;  // empty where a search is quicker
};

/// Calls visit(input) for each unknown that a kernel reads, in point values and integrals too.
template <class Visit>
void for_each_unknown_read(const Program& program, int kernel, const Visit& visit) {
  for (const Input& input : program.inputs_of(program.kernels[kernel])) {
    if (input.role == Role::unknown) {
      visit(input);
    } else if (input.operand >= 0) {
      for_each_unknown_read(program, input.operand, visit);
    }
  }
}

/// For each equation, the unknowns whose highest derivatives it reads at x.
std::vector<std::vector<int>> highest_derivatives_read(const Model& model);

/// For each equation, an unknown of its own whose highest derivative it reads at x; or -1.
std::vector<int> governed_unknowns(const Model& model);

}  // namespace tiba::detail
