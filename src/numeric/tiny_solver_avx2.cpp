#include "numeric/tiny_solver_avx2.hpp"

#include "numeric/tiny_run.hpp"

namespace tiba::detail {

void run_tiny_solver_avx2(const TinyTask& task) { run_with_lanes<4>(task); }

}  // namespace tiba::detail
