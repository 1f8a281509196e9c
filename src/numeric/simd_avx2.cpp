// Compiled with AVX2 enabled.
#include "numeric/simd_avx2.hpp"

#include "numeric/simd_loops.hpp"

namespace tiba::detail {

#ifdef __x86_64__
const Simd* avx2_loops() { return &SimdLoops<4>::table; }
#endif

}  // namespace tiba::detail
