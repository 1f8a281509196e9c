// Turning points past which a mode that has decayed grows again. What such a mode carries through
// its valley is far too small to show in a solution, yet decides the solution on the other side.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// One mode along the interval, from samples. Depths and climbs are in e-folds.
struct ModePath {
  struct Sample {
    double at = 0;
    int cell = 0;
    double rate = 0;
    double climb = 0;      // since the sample before
    double depth = 0;      // at the bottom of a valley, the lower of its two sides; otherwise 0
    bool is_pole = false;  // at a bottom, whether the rate turns like 1 / x and not like x
  };
  std::vector<Sample> samples;
};

/// The modes of the linearized equations that have a valley.
std::vector<ModePath> modes_with_valleys(const System& system);

/// The bottom of the deepest. Its depth is 0 if there is none.
ModePath::Sample deepest_valley(const std::vector<ModePath>& modes);

}  // namespace tiba::detail
