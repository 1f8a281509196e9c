#include "numeric/tiny_solver.hpp"

#include "numeric/simd.hpp"
#include "numeric/tiny_run.hpp"
#include "numeric/tiny_solver_avx2.hpp"

namespace tiba::detail {

void run_tiny_solver(const TinyTask& task) {
#ifdef __x86_64__
  if (simd().lanes >= 4) {
    run_tiny_solver_avx2(task);
    return;
  }
#endif
  run_with_lanes<2>(task);
}

}  // namespace tiba::detail
