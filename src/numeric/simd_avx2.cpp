// Compiled with AVX2 enabled.
#include "numeric/simd_avx2.hpp"

#include "numeric/simd_loops.hpp"

namespace tiba::detail {

const Simd* avx2_loops() { return &SimdLoops<4>::table; }

}  // namespace tiba::detail
