#include "kernel/incidence.hpp"

#include "numeric/matching.hpp"

namespace tiba::detail {
namespace {

constexpr int most_symbols_searched = 16;

}  // namespace

SymbolIndex::SymbolIndex(std::span<const Symbol> symbols) : symbols_(symbols) {
  for (int k = 0; k < count(symbols) && count(symbols) > most_symbols_searched; ++k) {
    places_.try_emplace(symbols[k].name, k);
  }
}

int SymbolIndex::operator()(std::string_view name) const {
  if (places_.empty()) {
    return static_cast<int>(std::find_if(symbols_.begin(), symbols_.end(),
                                         [name](const Symbol& each) { return each.name == name; }) -
                            symbols_.begin());
  }
  const auto found = places_.find(name);
  return found == places_.end() ? count(symbols_) : found->second;
}

std::vector<std::vector<int>> highest_derivatives_read(const Model& model) {
  const SymbolIndex place_of(model.unknowns);
  std::vector<std::vector<int>> choices;
  for (const int equation : model.equations) {
    std::vector<int>& own = choices.emplace_back();
    for (const Input& input : model.program.inputs_of(model.program.kernels[equation])) {
      if (input.role == Role::unknown &&
          input.order == model.unknowns[place_of(input.name)].order) {
        own.push_back(place_of(input.name));
      }
    }
  }
  return choices;
}

std::vector<int> governed_unknowns(const Model& model) {
  std::vector<std::vector<int>> choices = highest_derivatives_read(model);
  for (std::vector<int>& own : choices) {
    std::stable_sort(own.begin(), own.end(), [&model](int a, int b) {
      return model.unknowns[a].order > model.unknowns[b].order;
    });
  }
  return maximum_matching(choices, count(model.unknowns));
}

}  // namespace tiba::detail
