#include "numeric/tiny_solver_avx2.hpp"

#include "numeric/tiny_run.hpp"

namespace tiba::detail {

void run_tiny_solver_avx2(const TinyTask& task) { TinyRun<4>(task).run(); }

}  // namespace tiba::detail
