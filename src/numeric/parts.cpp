#include "numeric/parts.hpp"

namespace tiba::detail {

int partner(std::span<const Input> inputs, int index) {
  const Input& own = inputs[index];
  for (int k = 0; k < count(inputs) && own.part != Part::none; ++k) {
    const Input& other = inputs[k];
    if (other.part != Part::none && other.part != own.part && other.order == own.order &&
        other.at_t == own.at_t && whole_name(other.name) == whole_name(own.name)) {
      return k;
    }
  }
  return index;
}

std::string written_name(const Symbol& symbol) {
  return std::string(symbol.part == Part::none ? symbol.name : whole_name(symbol.name));
}

int written_index(const Program& program, std::span<const int> kernels, int index) {
  const auto continues = [&program](int k) { return program.kernels[k].continues_relation; };
  return index -
         static_cast<int>(std::count_if(kernels.begin(), kernels.begin() + index + 1, continues));
}

}  // namespace tiba::detail
