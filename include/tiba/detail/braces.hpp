// Meets an argument in braces, as in solve(equation, {0, 1}), with one sentence. No template can
// deduce such an argument, so each call has a last overload that takes any.
#pragma once

#include "tiba/problem.hpp"

namespace tiba::detail {

/// Taking only relations, and by conversion, it leaves a user's own `solve` the better match.
struct FirstArgument {
  template <RelationOrProblem... Relations>
  requires(sizeof...(Relations) > 0) FirstArgument(const Relations&... /*relations*/) {}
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

#define TIBA_EXPLAIN_BRACES(call)                                                                 \
  template <int Unused = 0>                                                                       \
  auto call(detail::FirstArgument, TIBA_FOUR_ARGUMENTS, TIBA_FOUR_ARGUMENTS, TIBA_FOUR_ARGUMENTS, \
            TIBA_FOUR_ARGUMENTS) {                                                                \
    return detail::explain_braces<Unused>();                                                      \
  }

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
#undef TIBA_FOUR_ARGUMENTS
