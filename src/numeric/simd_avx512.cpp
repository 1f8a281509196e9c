// Compiled with AVX-512 enabled.
#include "numeric/simd_avx512.hpp"

#include "numeric/simd_loops.hpp"

namespace tiba::detail {

#ifdef __x86_64__
const Simd* avx512_loops() { return &SimdLoops<8>::table; }
#endif

}  // namespace tiba::detail
