// The vector loops for processors with AVX2.
#pragma once

#include "numeric/simd_table.hpp"

namespace tiba::detail {

const Simd* avx2_loops();

}  // namespace tiba::detail
