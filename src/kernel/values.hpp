// A kernel's values or its partial derivatives alone.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// At each x, with one row of that length for each input. `t` is empty, but for an integrand in t.
void kernel_values(const Kernel& kernel, std::span<const double> x, std::span<const double> t,
                   const double* const* inputs, double* out);
Vector kernel_values(const Kernel& kernel, std::span<const double> x, std::span<const double> t,
                     const std::vector<Vector>& inputs);

/// A row for each input, of a kernel that has them and reads no t.
std::vector<Vector> kernel_partials(const Kernel& kernel, std::span<const double> x,
                                    const std::vector<Vector>& inputs);

}  // namespace tiba::detail
