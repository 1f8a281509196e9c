#include "numeric/simd.hpp"

#include "numeric/simd_avx2.hpp"
#include "numeric/simd_avx512.hpp"
#include "numeric/simd_loops.hpp"

namespace tiba::detail {

std::vector<const Simd*> available_simd() {
  std::vector<const Simd*> versions{&SimdLoops<2>::table};
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    versions.push_back(avx2_loops());
    if (__builtin_cpu_supports("avx512f")) {
      versions.push_back(avx512_loops());
    }
  }
#endif
  return versions;
}

}  // namespace tiba::detail
