// TinySolver for processors with AVX2 and FMA.
#pragma once

#include "numeric/tiny_task.hpp"

namespace tiba::detail {

void run_tiny_solver_avx2(const TinyTask& task);

}  // namespace tiba::detail
