// The growth rates of the linearized equations along the interval.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// Any panels give a shallower valley nearly its true depth.
inline constexpr double least_valley_depth = 4;

/// For each sample, the growth rates in falling order, then the diagonal of the first-order form.
struct RateTable {
  struct Place {
    double at = 0;
    int cell = 0;
  };
  std::vector<Place> places;
  Vector rates;
  int states = 0;
  bool has_eigenvalues = true;  // otherwise the growth rates are left at zero

  [[nodiscard]] const double* row(int sample) const {
    return &rates[static_cast<std::size_t>(sample) * 2 * states];
  }
};

/// One table for each block of states that is taken by itself, or none if no mode can have a
/// valley.
std::vector<RateTable> rate_tables(const System& system);

}  // namespace tiba::detail
