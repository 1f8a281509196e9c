// Chooses the widest vector instructions that the processor has.
#pragma once

#include <vector>

#include "numeric/simd_table.hpp"

namespace tiba::detail {

/// Every version that this processor can run, the fastest last.
std::vector<const Simd*> available_simd();

inline const Simd& simd() {
  static const Simd& fastest = *available_simd().back();
  return fastest;
}

}  // namespace tiba::detail
