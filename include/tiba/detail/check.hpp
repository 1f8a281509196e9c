// The mistakes that types reveal, each with one sentence.
#pragma once

#include "tiba/problem.hpp"

namespace tiba::detail {

// A static_assert takes only a literal, so there is one for each pair of small counts.
// clang-format off
#define TIBA_EACH_GIVEN(rule, n)                                                              \
  rule(n, 0) rule(n, 1) rule(n, 2) rule(n, 3) rule(n, 4) rule(n, 5) rule(n, 6) rule(n, 7)     \
  rule(n, 8) rule(n, 9)
#define TIBA_EACH_PAIR(rule)                                                                  \
  TIBA_EACH_GIVEN(rule, 0) TIBA_EACH_GIVEN(rule, 1) TIBA_EACH_GIVEN(rule, 2)                  \
  TIBA_EACH_GIVEN(rule, 3) TIBA_EACH_GIVEN(rule, 4) TIBA_EACH_GIVEN(rule, 5)                  \
  TIBA_EACH_GIVEN(rule, 6) TIBA_EACH_GIVEN(rule, 7) TIBA_EACH_GIVEN(rule, 8)                  \
  TIBA_EACH_GIVEN(rule, 9)
#define TIBA_CONDITION_RULE(needed, given)                                                    \
  static_assert(Needed != (needed) || Given != (given),                                       \
                "tiba: wrong number of conditions: this problem needs " #needed " but has "   \
                #given "; give one for each order of each unknown, and one for each "         \
                "parameter that is not given, estimated, varied or an eigenvalue");
#define TIBA_EQUATION_RULE(needed, given)                                                     \
  static_assert(Needed != (needed) || Given != (given),                                       \
                "tiba: wrong number of equations: this problem has " #needed " unknown "      \
                "function(s) but " #given " equation(s); give one equation for each, and "    \
                "write a condition at a point, as in y(0) == 1");

template <int Needed, int Given>
constexpr void wrong_number_of_conditions() {
  TIBA_EACH_PAIR(TIBA_CONDITION_RULE)
  static_assert(Needed == Given || (Needed < 10 && Given < 10),
                "tiba: wrong number of conditions; see Needed and Given above");
}

template <int Needed, int Given>
constexpr void wrong_number_of_equations() {
  TIBA_EACH_PAIR(TIBA_EQUATION_RULE)
  static_assert(Needed == Given || (Needed < 10 && Given < 10),
                "tiba: wrong number of equations; see Needed and Given above");
}
// clang-format on

#undef TIBA_EACH_GIVEN
#undef TIBA_EACH_PAIR
#undef TIBA_CONDITION_RULE
#undef TIBA_EQUATION_RULE

template <int Needed, int Given>
constexpr void wrong_number_of_real_relations() {
  static_assert(Needed == Given,
                "tiba: wrong number of equations or conditions, where each complex unknown, "
                "complex_parameter and complex relation counts as two; see Needed and Given above");
}

/// Whether every relation, unknown and parameter is, apart from so many eigenvalues.
template <class S>
constexpr bool is_all_complex(int eigenvalues) {
  const auto unknowns = highest_orders(S::symbols, Role::unknown);
  return 2 * S::complex_relations == S::equations + S::conditions &&
         count_parts(unknowns) + count_parts(S::parameters) ==
             unknowns.size + S::parameters.size - eigenvalues;
}

/// Whether some relation is complex only through a coefficient or a value, going by the counts.
template <class S>
constexpr bool has_complex_on_real(int unknowns, int needed_conditions) {
  const int parts = count_parts(highest_orders(S::symbols, Role::unknown));
  return S::has_idle_part || (S::complex_relations > 0 && parts < unknowns &&
                              (S::equations > unknowns || (S::conditions > needed_conditions &&
                                                           parts == 0 && !S::facts.has_one_sided)));
}

template <class S>
constexpr void check_counts(auto eigenvalues) {
  constexpr auto mentioned = highest_orders(S::symbols, Role::unknown);
  constexpr int states = total_order(S::unknowns);
  constexpr int needed = states + S::parameters.size - eigenvalues();
  constexpr int parts = count_parts(mentioned) + count_parts(S::parameters);
  // Where all is complex, the counts are given as the user makes them.
  constexpr int each = is_all_complex<S>(eigenvalues()) ? 2 : 1;
  constexpr bool is_mixed = each == 1 && parts + S::complex_relations > 0;
  // Without counts, only a problem with nothing complex to solve for shows this mistake.
  constexpr bool lacks_complex_unknown =
      S::is_counted_at_run_time ? S::has_idle_part || (S::complex_relations > 0 && parts == 0)
                                : has_complex_on_real<S>(mentioned.size, needed);
  if constexpr (lacks_complex_unknown) {
    static_assert(never<S>,
                  "tiba: a complex coefficient or value needs a complex unknown; declare it as "
                  "constexpr complex_unknown<\"u\"> u, or take real(...) of the term");
  } else if constexpr (S::is_counted_at_run_time) {
    return;
  } else if constexpr (mentioned.size != S::equations && is_mixed) {
    wrong_number_of_real_relations<mentioned.size, S::equations>();
  } else if constexpr (mentioned.size != S::equations) {
    wrong_number_of_equations<mentioned.size / each, S::equations / each>();
  } else if constexpr (mentioned.size != S::unknowns.size || total_order(mentioned) != states) {
    static_assert(never<S>,
                  "tiba: a condition uses an unknown, or a derivative of one, that is higher than "
                  "any in the equations");
  } else if constexpr (S::facts.has_one_sided && S::conditions > needed) {
    static_assert(S::equations > each || (S::conditions - needed) % std::max(states, 1) == 0,
                  "tiba: conditions with left and right replace all the continuity conditions at "
                  "their point, so give as many there as the order of the equation");
  } else if constexpr (S::conditions != needed && is_mixed) {
    wrong_number_of_real_relations<needed, S::conditions>();
  } else if constexpr (S::conditions != needed) {
    wrong_number_of_conditions<(needed + each - 1) / each, S::conditions / each>();
  }
}

template <class S>
constexpr void check_eigenproblem() {
  static_assert(S::spectra == 1,
                "tiba: eigenpairs needs one lowest(n), leftmost(n) or nearest(shift, n)");
  static_assert(count_parts(S::parameters) == 0,
                "tiba: the eigenvalue is a plain parameter, even where it comes out complex; "
                "declare it as constexpr parameter<\"lambda\"> lambda");
  static_assert(S::parameters.size == 1,
                "tiba: eigenpairs needs exactly one parameter, the eigenvalue; declare it as "
                "constexpr parameter<\"lambda\"> lambda, and fix any other with given(p, 4)");
  static_assert(S::facts.degree.in_functions <= 1,
                "tiba: eigenpairs needs a problem that is linear in the unknown functions; use "
                "solve with a guess and a normalising condition");
  static_assert(S::facts.degree.in_parameters <= max_eigenvalue_degree,
                "tiba: eigenpairs needs a problem that is a polynomial of degree 4 or less in its "
                "eigenvalue, written with products such as k * k; multiply through, or let the "
                "parameter stand for the whole factor");
  static_assert(!S::facts.not_analytic,
                "tiba: eigenpairs cannot take conj, real or imag of an unknown or of the "
                "eigenvalue, since a complex multiple of a mode must be a mode; give conj(u) an "
                "unknown and an equation of its own");
  static_assert(count_parts(S::unknowns) == 0 || count_parts(S::unknowns) == S::unknowns.size,
                "tiba: in a complex eigenproblem every unknown is complex; declare each as a "
                "complex_unknown");
  static_assert(count_parts(S::unknowns) > 0 || S::complex_relations == 0,
                "tiba: a complex coefficient or value needs a complex unknown; declare it as "
                "constexpr complex_unknown<\"u\"> u, or take real(...) of the term");
}

template <class S>
constexpr void check_branch() {
  if constexpr (S::variations != 1) {
    static_assert(never<S>, "tiba: a branch needs exactly one vary(lambda, from, to)");
  } else if constexpr (S::parameters.size == 0) {
    static_assert(never<S>,
                  "tiba: the parameter given to vary must stand in an equation or a condition, "
                  "and have no given(...)");
  } else {
    check_counts<S>(std::integral_constant<int, 1>{});
  }
}

/// What the arguments are given to.
enum class Purpose { solve, eigenpairs, branch, fit };

/// Refuses the arguments with the first mistake in them.
template <class P, Purpose For>
constexpr void check_problem() {
  using S = Summary<P>;
  if constexpr (!S::understood) {
    static_assert(never<P>,
                  "tiba: each argument must be a relation written with == that mentions an "
                  "unknown, the interval on(a, b), or an option such as tolerance(1e-10)");
  } else if constexpr (S::facts.on_t) {
    static_assert(never<P>,
                  "tiba: t may appear only inside fredholm(...) or volterra(...); write x instead");
  } else if constexpr (S::intervals != 1) {
    static_assert(never<P>, "tiba: a problem needs exactly one interval; add on(a, b) once");
  } else if constexpr (S::unknowns.size == 0) {
    static_assert(never<P>,
                  "tiba: there is no equation with an unknown; add one such as d2(y) == x");
  } else if constexpr (S::facts.order > max_order) {
    static_assert(never<P>, "tiba: the highest order is 10; split the equation into a system");
  } else if constexpr (S::facts.stray_dirac) {
    static_assert(
        never<P>,
        "tiba: dirac must be a term of an equation, or a factor of one; it cannot stand under "
        "d1, in an integral or a function, or beside another dirac");
  } else if constexpr (S::facts.has_sensitivity) {
    static_assert(never<P>,
                  "tiba: a sensitivity cannot stand in a problem; ask a solution for it, as in "
                  "sol[sensitivity(y, p)]");
  } else if constexpr (S::givens.size > most_givens) {
    static_assert(never<P>, "tiba: at most 64 parameters can be given or estimated");
  } else if constexpr (For != Purpose::fit && S::estimates + S::measurements > 0) {
    static_assert(
        never<P>,
        "tiba: estimate and measured belong to fit_to_data; elsewhere, write given(p, 4)");
  } else if constexpr (For == Purpose::fit && (S::estimates == 0 || S::measurements == 0)) {
    static_assert(never<P>,
                  "tiba: fit_to_data needs at least one estimate(p, start) and one "
                  "measured(y, xs, values)");
  } else if constexpr (S::facts.moving_point && !S::has_unknown_end) {
    static_assert(
        never<P>,
        "tiba: an unknown can be evaluated only at a number, as in y(0), or at a parameter that "
        "is given or is an end of the interval, as in on(0, T) with y(T)");
  } else if constexpr (For != Purpose::branch && S::has_branch_option) {
    static_assert(
        never<P>,
        "tiba: vary, until and record_at belong to follow_branch and follow_all_branches");
  } else if constexpr (For == Purpose::eigenpairs && S::has_unknown_end) {
    static_assert(
        never<P>,
        "tiba: eigenpairs needs an interval with known ends; to find a critical length, use "
        "solve with a normalising condition");
  } else if constexpr (For == Purpose::eigenpairs) {
    check_eigenproblem<S>();
    check_counts<S>(std::integral_constant<int, S::parameters.size>{});
  } else if constexpr (S::spectra > 0) {
    static_assert(never<P>,
                  "tiba: lowest, leftmost and nearest belong to eigenpairs, not to solve");
  } else if constexpr (For == Purpose::branch) {
    check_branch<S>();
  } else {
    check_counts<S>(std::integral_constant<int, 0>{});
  }
}

}  // namespace tiba::detail
