// The vector loops for processors with AVX-512.
#pragma once

#include "numeric/simd_table.hpp"

namespace tiba::detail {

const Simd* avx512_loops();

}  // namespace tiba::detail
