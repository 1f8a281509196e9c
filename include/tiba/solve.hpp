// The solvers. Each takes equations, the interval, conditions and options, in any order.
#pragma once

#include <vector>

#include "tiba/branch.hpp"
#include "tiba/detail/braces.hpp"
#include "tiba/detail/build_model.hpp"

namespace tiba {

namespace detail {
Solution solve_direct(Model& model);
Solution solve_with_ceres(Model& model);
std::vector<Solution> solve_all_with_ceres(Model& model);
std::vector<Eigenpair> find_eigenpairs(Model& model);
EigenpairList list_eigenpairs(Model& model);
std::vector<Branch> find_branches(Model& model, bool with_crossing_ones);
Function interpolate_kernel(const Program& program, int index, Interval interval,
                            const uniform_grid& grid);
}  // namespace detail

/// A solution with any status, holding the best iterate where there is one.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] Solution try_solve(const Arguments&... arguments) {
  detail::Model model = detail::build_model<detail::Purpose::solve>(arguments...);
  if constexpr (is_linear_v<detail::Problem<Arguments...>>) {
    return detail::solve_direct(model);
  } else {
    return detail::solve_with_ceres(model);
  }
}

/// A solution that meets the tolerance. Throws SolveError if there is none to give.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...> Solution solve(const Arguments&... arguments) {
  Solution solution = try_solve(arguments...);
  if (!solution) {
    throw SolveError(solution.report());
  }
  return solution;
}

/// The distinct solutions that a deterministic search finds, each meeting the tolerance.
/// It may miss some. Throws SolveError for a linear problem that is solvable but not `solved`.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] std::vector<Solution> solve_all(const Arguments&... arguments) {
  if constexpr (is_linear_v<detail::Problem<Arguments...>>) {
    Solution solution = try_solve(arguments...);
    if (solution.status() == Status::no_solution) {
      return {};
    }
    if (!solution) {
      throw SolveError(solution.report());
    }
    return {solution};
  } else {
    detail::Model model = detail::build_model<detail::Purpose::solve>(arguments...);
    return detail::solve_all_with_ceres(model);
  }
}

/// The same list as eigenpairs gives, with a report that says why it is short, if it is. What
/// eigenpairs throws as a SolveError is reported too.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] EigenpairList try_eigenpairs(const Arguments&... arguments) {
  detail::Model model = detail::build_model<detail::Purpose::eigenpairs>(arguments...);
  return detail::list_eigenpairs(model);
}

/// The eigenvalues that lowest, leftmost or nearest asks for, in order and with no gap, and their
/// modes. The list ends early where there are no more, or where the next cannot be confirmed.
/// Throws SolveError if the request has no answer, or the problem cannot be evaluated.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] std::vector<Eigenpair> eigenpairs(const Arguments&... arguments) {
  detail::Model model = detail::build_model<detail::Purpose::eigenpairs>(arguments...);
  return detail::find_eigenpairs(model);
}

/// The solutions that are connected to the first as the parameter given to `vary` changes, through
/// folds and branch points. If it cannot be followed to an end, its report says why.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] Branch follow_branch(const Arguments&... arguments) {
  detail::Model model = detail::build_model<detail::Purpose::branch>(arguments...);
  return detail::find_branches(model, false).front();
}

/// That branch, those that cross it, and so on, each once. One that could not be entered is listed
/// with no points, and a report that says why.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] std::vector<Branch> follow_all_branches(const Arguments&... arguments) {
  detail::Model model = detail::build_model<detail::Purpose::branch>(arguments...);
  return detail::find_branches(model, true);
}

/// The paper's trigonometric interpolant of f, which is evaluated in the margins too.
template <detail::Operand F>
[[nodiscard]] Function interpolate(const F& f, detail::Interval interval,
                                   const uniform_grid& grid = {}) {
  const auto e = detail::expanded(detail::as_expression(f));
  constexpr detail::Facts facts = detail::facts_v<std::remove_const_t<decltype(e)>>;
  static_assert(!facts.has_input && !facts.on_t && !facts.has_dirac,
                "tiba: interpolate takes a function of x alone");
  static_assert(!facts.is_complex,
                "tiba: interpolate takes a real function; give it real(f) and imag(f) in turn");
  detail::Program program;
  const int kernel = detail::lower<false>(program, e);
  return detail::interpolate_kernel(program, kernel, interval, grid);
}

}  // namespace tiba
