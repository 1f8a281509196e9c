#include "numeric/tiny_solver_avx2.hpp"

#include "numeric/tiny_run.hpp"

namespace tiba::detail {

#ifdef __x86_64__
void run_tiny_solver_avx2(const TinyTask& task) { run_with_lanes<4>(task); }
#endif

}  // namespace tiba::detail
