// Kernels that the core makes for itself, with no expression behind them.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

// Each appends what it needs to the program. Those that make a kernel return its number.

/// An input: a derivative of an unknown at a point.
Input point_value(Program& program, const Symbol& unknown, int order, double at, Side side);

/// The input, less whatever `pinned` holds when the kernel is evaluated.
int add_pinning(Program& program, const Input& input, const double* pinned);

/// The jump of a derivative of an unknown at a point.
int add_jump(Program& program, const Symbol& unknown, int order, double at);

int add_constant(Program& program, double value);

void prepare_nothing(const void* expression, const Batch& batch);

}  // namespace tiba::detail
