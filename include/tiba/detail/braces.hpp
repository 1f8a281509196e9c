// Meets an argument in braces, as in solve(equation, {0, 1}), with one sentence. No template can
// deduce such an argument, so each call has a last overload that takes any.
#pragma once

#include "tiba/problem.hpp"

namespace tiba::detail {

/// Taking only what is ours, and by conversion, it leaves a user's own `solve` the better match.
struct OwnArguments {
  template <OwnArgument... Values>
  requires(sizeof...(Values) > 0) OwnArguments(const Values&... /*values*/) {}
};

struct TwoNumbers {
  TwoNumbers(Arithmetic auto /*from*/, Arithmetic auto /*to*/) {}
};

struct AnyArgument {
  template <Argument... Values>
  AnyArgument(const Values&... /*values*/) {}
};

template <int Unused>
auto explain_braces() {
  static_assert(never<std::integral_constant<int, Unused>>,
                "tiba: an argument cannot stand in braces; write the interval as on(0, 1), and "
                "list equations and conditions one by one");
  return Problem<>{};
}

}  // namespace tiba::detail

#define TIBA_FOUR_ARGUMENTS                                                     \
  detail::AnyArgument = {}, detail::AnyArgument = {}, detail::AnyArgument = {}, \
  detail::AnyArgument = {}

#define TIBA_LAST_OVERLOAD(call, ...)                                                   \
  template <int Unused = 0>                                                             \
  auto call(__VA_ARGS__, TIBA_FOUR_ARGUMENTS, TIBA_FOUR_ARGUMENTS, TIBA_FOUR_ARGUMENTS, \
            TIBA_FOUR_ARGUMENTS) {                                                      \
    return detail::explain_braces<Unused>();                                            \
  }

#define TIBA_EXPLAIN_BRACES(call)                \
  TIBA_LAST_OVERLOAD(call, detail::OwnArguments) \
  TIBA_LAST_OVERLOAD(call, detail::TwoNumbers, detail::OwnArguments)

namespace tiba {

TIBA_EXPLAIN_BRACES(problem)
TIBA_EXPLAIN_BRACES(solve)
TIBA_EXPLAIN_BRACES(try_solve)
TIBA_EXPLAIN_BRACES(solve_all)
TIBA_EXPLAIN_BRACES(eigenpairs)
TIBA_EXPLAIN_BRACES(try_eigenpairs)
TIBA_EXPLAIN_BRACES(follow_branch)
TIBA_EXPLAIN_BRACES(follow_all_branches)
TIBA_EXPLAIN_BRACES(fit_to_data)

}  // namespace tiba

#undef TIBA_EXPLAIN_BRACES
#undef TIBA_LAST_OVERLOAD
#undef TIBA_FOUR_ARGUMENTS
