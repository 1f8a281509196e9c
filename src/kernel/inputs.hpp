// What kind of input a kernel reads.
#pragma once

#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// Such an integral is a function of x. Any other input but an unknown is a number.
constexpr bool is_integral_in_t(Role role) {
  return role == Role::fredholm || role == Role::volterra;
}

/// The one input of a kernel that is just an unknown, or a derivative of one; otherwise null.
inline const Input* bare_unknown(const Program& program, int kernel) {
  const Kernel& own = program.kernels[kernel];
  return own.is_symbol && program.inputs[own.first_input].role == Role::unknown
             ? &program.inputs[own.first_input]
             : nullptr;
}

}  // namespace tiba::detail
