// The real and the imaginary part of a complex unknown or parameter are two real ones to the core.
// Both are measured against one size, so a part that is tiny needs no digits of its own.
#pragma once

#include <string>

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// The place of the other part in a list of symbols, or `index` itself for a real symbol.
inline int partner(std::span<const Symbol> symbols, int index) {
  const Part part = symbols[index].part;
  return index + (part == Part::real ? 1 : 0) - (part == Part::imaginary ? 1 : 0);
}

/// The same among the unknowns followed by the parameters.
inline int partner(const Model& model, int index) {
  const int unknowns = count(model.unknowns);
  return index < unknowns ? partner(model.unknowns, index)
                          : unknowns + partner(model.parameters, index - unknowns);
}

/// The same among the inputs of a kernel, which may read only one part.
int partner(std::span<const Input> inputs, int index);

/// Gives both parts the larger of their sizes. The sizes are those of the unknowns, and may go on
/// to the parameters.
inline void share_sizes(const Model& model, double* sizes, int how_many) {
  for (int j = 0; j < how_many && model.is_complex; ++j) {
    sizes[j] = std::max(sizes[j], sizes[partner(model, j)]);
  }
}

/// As the user wrote it.
std::string written_name(const Symbol& symbol);

/// The user's count, from 0, of the relation that has the index-th of these kernels.
int written_index(const Program& program, std::span<const int> kernels, int index);

}  // namespace tiba::detail
