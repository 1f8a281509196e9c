#include "polish/mode_sizes.hpp"

#include "verdict/modes.hpp"

namespace tiba::detail {

Scales largest_of_parts(const Grid& grid, const Field& dofs) {
  Scales sizes(grid.layout->unknowns);
  for (const Vector* const part : dofs.parts()) {
    const Scales own = magnitudes(grid, *part);
    std::transform(own.begin(), own.end(), sizes.begin(), sizes.begin(),
                   [](double a, double b) { return std::max(a, b); });
  }
  return sizes;
}

Scales sizes_in_mode(const Pencil& pencil, const Field& dofs) {
  Scales sizes = largest_of_parts(pencil.grid(), dofs);
  double overall = 0;
  for (int j = 0; j < count(sizes); ++j) {
    overall = std::max(overall, sizes[j] / pencil.scales()[j]);
  }
  for (int j = 0; j < count(sizes); ++j) {
    sizes[j] = std::max(sizes[j], least_share_in_mode * overall * pencil.scales()[j]);
  }
  return sizes;
}

}  // namespace tiba::detail
