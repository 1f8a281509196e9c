// A kernel's values alone.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// At each x, with one row of that length for each input. `t` is empty, but for an integrand in t.
void kernel_values(const Kernel& kernel, std::span<const double> x, std::span<const double> t,
                   const double* const* inputs, double* out);
Vector kernel_values(const Kernel& kernel, std::span<const double> x, std::span<const double> t,
                     const std::vector<Vector>& inputs);

}  // namespace tiba::detail
