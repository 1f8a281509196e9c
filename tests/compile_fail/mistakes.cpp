// Each mistake stands beside its twin, which compiles. The comment on a mistake is what the
// compiler's first error must say.
#include <cmath>
#include <tiba/tiba.hpp>

using namespace tiba;
using namespace tiba::symbols;

inline constexpr unknown<"u"> u;
inline constexpr complex_unknown<"z"> z;
inline constexpr parameter<"k"> k;
inline constexpr auto kernel = [](double a, double b) { return a * b; };

#ifdef TOO_FEW_CONDITIONS  // this problem needs 2 but has 1
auto too_few_conditions() { return solve(d2(y) == x, on(0, 1), y(0) == 0); }
#elif defined(TWINS)
auto too_few_conditions() { return solve(d2(y) == x, on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef TOO_MANY_CONDITIONS  // this problem needs 1 but has 2
auto too_many_conditions() { return solve(d1(y) == x, on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto too_many_conditions() { return solve(d1(y) == x, on(0, 1), y(0) == 0); }
#endif

#ifdef PARAMETER_WITHOUT_CONDITION  // this problem needs 3 but has 2
auto parameter_without_condition() { return solve(d2(y) == k, on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto parameter_without_condition() {
  return solve(d2(y) == k, on(0, 1), y(0) == 0, y(1) == 1, y(0.5) == 0);
}
#endif

#ifdef TOO_FEW_EQUATIONS  // has 2 unknown function(s) but 1 equation(s)
auto too_few_equations() { return solve(d2(y) == u, on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto too_few_equations() { return solve(d2(y) == u, u == x, on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef CONDITION_WITHOUT_POINT  // has 1 unknown function(s) but 2 equation(s)
auto condition_without_point() { return solve(d2(y) == x, on(0, 1), y(0) == 0, d1(y) == 0); }
#elif defined(TWINS)
auto condition_without_point() { return solve(d2(y) == x, on(0, 1), y(0) == 0, d1(y)(1) == 0); }
#endif

#ifdef NO_INTERVAL  // add on(a, b)
auto no_interval() { return solve(d1(y) == x, y(0) == 0); }
#elif defined(TWINS)
auto no_interval() { return solve(d1(y) == x, y(0) == 0, on(0, 1)); }
#endif

#ifdef NO_UNKNOWN  // there is no equation with an unknown
auto no_unknown() { return solve(x * x == 1, on(0, 1)); }
#elif defined(TWINS)
auto no_unknown() { return solve(x * x == y, on(0, 1)); }
#endif

#ifdef SCALED_ARGUMENT  // such as y(2*x) are not supported
auto scaled_argument() { return solve(d2(y) == y(2 * x), on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto scaled_argument() { return solve(d2(y) == y(x), on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef CALLABLE_NOT_GENERIC  // must be generic
auto callable_not_generic() {
  return solve(d2(y) == fn([](double s) { return s * s; })(y), on(0, 1), y(0) == 0, y(1) == 1);
}
#elif defined(TWINS)
auto callable_not_generic() {
  return solve(d2(y) == fn([](auto s) { return s * s; })(y), on(0, 1), y(0) == 0, y(1) == 1);
}
#endif

#ifdef CALLABLE_ON_UNKNOWN  // give it an auto parameter
auto callable_on_unknown() {
  return solve(
      d2(y) == [](double s) { return s * s; }(y), on(0, 1), y(0) == 0, y(1) == 1);
}
#elif defined(TWINS)
auto callable_on_unknown() {
  return solve(
      d2(y) == [](auto s) { return s * s; }(y), on(0, 1), y(0) == 0, y(1) == 1);
}
#endif

#ifdef STD_FUNCTION_ON_X  // without std::
auto std_function_on_x() { return solve(d2(y) == std::sin(x), on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto std_function_on_x() { return solve(d2(y) == sin(x), on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef CARET_POWER  // write pow(y, 2)
auto caret_power() { return solve(d2(y) == y ^ 2, on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto caret_power() { return solve(d2(y) == pow(y, 2), on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef TERNARY  // write where(x < c, a, b)
auto ternary() { return solve(d2(y) == (x < 0.5 ? 1.0 : 2.0), on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto ternary() { return solve(d2(y) == where(x < 0.5, 1.0, 2.0), on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef SINGLE_EQUALS  // write == and not =
auto single_equals() { return solve(d1(y) == x, on(0, 1), y(0) = 1); }
#elif defined(TWINS)
auto single_equals() { return solve(d1(y) == x, on(0, 1), y(0) == 1); }
#endif

#ifdef EXPRESSION_FOR_RELATION  // must be a relation written with ==
auto expression_for_relation() { return solve(d2(y) + y, on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto expression_for_relation() { return solve(d2(y) + y == 0, on(0, 1), y(0) == 0, y(1) == 1); }
#endif

#ifdef DERIVATIVE_OF_POINT  // as in d1(y)(0)
auto derivative_of_point() { return solve(d2(y) == x, on(0, 1), y(0) == 0, d1(y(1)) == 0); }
#elif defined(TWINS)
auto derivative_of_point() { return solve(d2(y) == x, on(0, 1), y(0) == 0, d1(y)(1) == 0); }
#endif

#ifdef T_OUTSIDE_INTEGRAL  // t may appear only inside
auto t_outside_integral() { return solve(d2(y) == t * y, on(0, 1), y(0) == 0, y(1) == 1); }
#elif defined(TWINS)
auto t_outside_integral() {
  return solve(d2(y) == fredholm(t * y(t)), on(0, 1), y(0) == 0, y(1) == 1);
}
#endif

#ifdef NESTED_INTEGRAL  // integrals cannot be nested
auto nested_integral() {
  return solve(d2(y) == fredholm(volterra(y(t))), on(0, 1), y(0) == 0, y(1) == 1);
}
#elif defined(TWINS)
auto nested_integral() {
  return solve(d2(y) == fredholm(y(t)) + volterra(y(t)), on(0, 1), y(0) == 0, y(1) == 1);
}
#endif

#ifdef HALF_AN_INTERFACE  // replace all the continuity conditions
auto half_an_interface() {
  return solve(d2(y) == 0, on(0, 1), y(0) == 0, y(1) == 1, left(y, 0.5) == right(y, 0.5));
}
#elif defined(TWINS)
auto half_an_interface() {
  return solve(d2(y) == 0, on(0, 1), y(0) == 0, y(1) == 1, left(y, 0.5) == 0, right(y, 0.5) == 1);
}
#endif

#ifdef GUESS_WITH_UNKNOWN  // a guess must be a number
auto guess_with_unknown() {
  return solve(d2(y) == y * y, on(0, 1), y(0) == 0, y(1) == 1, guess(y, y));
}
#elif defined(TWINS)
auto guess_with_unknown() {
  return solve(d2(y) == y * y, on(0, 1), y(0) == 0, y(1) == 1, guess(y, x));
}
#endif

#ifdef NONLINEAR_EIGENVALUE  // polynomial of degree 4 or less
auto nonlinear_eigenvalue() {
  return eigenpairs(d1(y) == k * k * k * k * k * y, on(0, 1), y(0) == y(1), lowest(1));
}
#elif defined(TWINS)
auto nonlinear_eigenvalue() {
  return eigenpairs(d1(y) == k * k * k * k * y, on(0, 1), y(0) == y(1), lowest(1));
}
#endif

#ifdef EIGENVALUE_IN_A_FUNCTION  // written with products
auto delayed() { return eigenpairs(d1(y) == exp(k) * y, on(0, 1), y(0) == y(1), lowest(1)); }
#elif defined(TWINS)
auto delayed() { return eigenpairs(d1(y) == (1 + k) * y, on(0, 1), y(0) == y(1), lowest(1)); }
#endif

#ifdef NONLINEAR_MODE  // linear in the unknown functions
auto nonlinear_mode() { return eigenpairs(d1(y) == k * y * y, on(0, 1), y(0) == y(1), lowest(1)); }
#elif defined(TWINS)
auto nonlinear_mode() { return eigenpairs(d1(y) == k * y * x, on(0, 1), y(0) == y(1), lowest(1)); }
#endif

#ifdef CHAINED_COMPARISON  // where(x > 0.2 && x < 0.4
auto chained_comparison() {
  return solve(d1(y) == where(0.2 < x < 0.4, 1, 0), on(0, 1), y(0) == 1);
}
#elif defined(TWINS)
auto chained_comparison() {
  return solve(d1(y) == where(0.2 < x && x < 0.4, 1, 0), on(0, 1), y(0) == 1);
}
#endif

#ifdef CHAINED_RELATION  // as two conditions
auto chained_relation() { return solve(d2(y) == x, on(0, 1), y(0) == y(1) == 0); }
#elif defined(TWINS)
auto chained_relation() { return solve(d2(y) == x, on(0, 1), y(0) == y(1), y(1) == 0); }
#endif

#ifdef BARE_KERNEL  // fn(k)(x, t)
auto bare_kernel() { return solve(d1(y) == fredholm(kernel * y(t)), on(0, 1), y(0) == 1); }
#elif defined(TWINS)
auto bare_kernel() {
  return solve(d1(y) == fredholm(fn(kernel)(x, t) * y(t)), on(0, 1), y(0) == 1);
}
#endif

#ifdef GUESS_WITHOUT_TARGET  // as in guess(y, 1 - x)
auto guess_without_target() { return solve(d1(y) == y * y, on(0, 1), y(0) == 1, guess(1 + x)); }
#elif defined(TWINS)
auto guess_without_target() { return solve(d1(y) == y * y, on(0, 1), y(0) == 1, guess(y, 1 + x)); }
#endif

#ifdef ROUND_BRACKETS  // with square brackets
auto round_brackets() { return solve(d1(y) == k, on(0, 1), y(0) == 1, y(1) == 2)(k); }
#elif defined(TWINS)
auto round_brackets() { return solve(d1(y) == k, on(0, 1), y(0) == 1, y(1) == 2)[k]; }
#endif

#ifdef COMPLEX_COEFFICIENT_ON_REAL  // needs a complex unknown
auto complex_coefficient_on_real() { return solve(d1(y) == 1i * y, on(0, 1), y(0) == 1); }
#elif defined(TWINS)
auto complex_coefficient_on_real() { return solve(d1(z) == 1i * z, on(0, 1), z(0) == 1); }
#endif

#ifdef COMPLEX_VALUE_ON_REAL  // needs a complex unknown
auto complex_value_on_real() { return solve(d2(y) == y, on(0, 1), y(0) == 1.0 + 1i); }
#elif defined(TWINS)
auto complex_value_on_real() { return solve(d1(z) == z, on(0, 1), z(0) == 1.0 + 1i); }
#endif

#ifdef COMPLEX_COMPARED  // complex values have no order
auto complex_compared() { return where(z < 1, 0, x); }
#elif defined(TWINS)
auto complex_compared() { return where(abs(z) < 1, 0, x); }
#endif

#ifdef REAL_FUNCTION_OF_COMPLEX  // takes only real arguments
auto real_function_of_complex() { return Solution()[erf(z)]; }
#elif defined(TWINS)
auto real_function_of_complex() { return Solution()[erf(real(z))]; }
#endif

#ifdef TOO_FEW_COMPLEX_CONDITIONS  // this problem needs 2 but has 1
auto too_few_complex_conditions() { return solve(d2(z) == z, on(0, 1), z(0) == 1); }
#elif defined(TWINS)
auto too_few_complex_conditions() { return solve(d2(z) == z, on(0, 1), z(0) == 1, z(1) == 0); }
#endif

#ifdef REAL_PARAMETER_FOR_COMPLEX  // counts as two
auto real_parameter_for_complex() { return solve(d1(z) == k, on(0, 1), z(0) == 1, z(1) == 2); }
#elif defined(TWINS)
auto real_parameter_for_complex() {
  return solve(d1(z) == k, on(0, 1), z(0) == 1, real(z(1)) == 2);
}
#endif

#ifdef CONJUGATE_MODE  // give conj(u) an unknown
auto conjugate_mode() {
  return eigenpairs(d1(z) == k * conj(z), on(0, 1), z(0) == z(1), lowest(1));
}
#elif defined(TWINS)
auto conjugate_mode() { return eigenpairs(d1(z) == k * z, on(0, 1), z(0) == z(1), lowest(1)); }
#endif

#ifdef SOURCE_THAT_MOVES  // stands at a fixed place
auto source_that_moves() { return dirac(x - k); }
#elif defined(TWINS)
auto source_that_moves() { return k * dirac(x - 1); }
#endif

#ifdef DERIVATIVE_OF_SOURCE  // dirac must be a term of an equation
auto derivative_of_source() { return solve(d1(y) == d1(dirac(x)), on(-1, 1), y(-1) == 0); }
#elif defined(TWINS)
auto derivative_of_source() { return solve(d1(y) == dirac(x), on(-1, 1), y(-1) == 0); }
#endif

#ifdef POINT_THAT_IS_NO_END  // as in on(0, T) with y(T)
auto point_that_is_no_end() { return solve(d1(y) == 1, on(0, 1), y(0) == 0, y(k) == 1); }
#elif defined(TWINS)
auto point_that_is_no_end() { return solve(d1(y) == 1, on(0, k), y(0) == 0, y(k) == 1); }
#endif

#ifdef END_THAT_IS_AN_EXPRESSION  // an unknown end is a real parameter itself
auto end_that_is_an_expression() { return on(-k, k); }
#elif defined(TWINS)
auto end_that_is_an_expression() { return on(-1, k); }
#endif

#ifdef EIGENVALUE_AS_AN_END  // eigenpairs needs an interval with known ends
auto eigenvalue_as_an_end() { return eigenpairs(d1(y) == y, on(0, k), y(0) == y(k), lowest(1)); }
#elif defined(TWINS)
auto eigenvalue_as_an_end() { return solve(d1(y) == y, on(0, k), y(0) == 1, y(k) == 2); }
#endif

#ifdef FOR_ALL_WITHOUT_A_RELATION  // must return a relation
auto for_all_without_a_relation() {
  return for_all(0, 2, [](int i) { return y(i); });
}
#elif defined(TWINS)
auto for_all_without_a_relation() {
  return for_all(0, 2, [](int i) { return y(i) == 0; });
}
#endif

#ifdef RIGHT_SIDE_OF_DOUBLES  // must be const and generic
auto right_side_of_doubles() {
  return first_order_system(unknown_array<"c">(1),
                            [](double, std::span<const double>, std::span<double>) {});
}
#elif defined(TWINS)
auto right_side_of_doubles() {
  return first_order_system(unknown_array<"c">(1), [](double, auto, auto) {});
}
#endif

#ifdef BRANCH_WITHOUT_VARY  // a branch needs exactly one vary
auto branch_without_vary() { return follow_branch(d1(y) == k, on(0, 1), y(0) == 0); }
#elif defined(TWINS)
auto branch_without_vary() { return follow_branch(d1(y) == k, on(0, 1), y(0) == 0, vary(k, 0, 1)); }
#endif

#ifdef VARY_IN_A_SOLVE  // belong to follow_branch
auto vary_in_a_solve() { return solve(d1(y) == k, on(0, 1), y(0) == 0, vary(k, 0, 1)); }
#elif defined(TWINS)
auto vary_in_a_solve() { return solve(d1(y) == k, on(0, 1), y(0) == 0, k == 1); }
#endif

#ifdef UNTIL_AN_INEQUALITY  // until takes a condition written with ==
auto until_an_inequality() { return until(y(0) > 1); }
#elif defined(TWINS)
auto until_an_inequality() { return until(y(0) == 1); }
#endif

#ifdef DIAGRAM_OF_A_FUNCTION  // one real number for each solution
void diagram_of_a_function(const Branch& branch) { write_svg("a.svg", branch, y); }
#elif defined(TWINS)
void diagram_of_a_function(const Branch& branch) { write_svg("a.svg", branch, y(0)); }
#endif

#ifdef ESTIMATE_IN_A_SOLVE  // belong to fit_to_data
auto estimate_in_a_solve() { return solve(d1(y) == k, on(0, 1), y(0) == 0, estimate(k, 1)); }
#elif defined(TWINS)
auto estimate_in_a_solve() { return solve(d1(y) == k, on(0, 1), y(0) == 0, given(k, 1)); }
#endif

#ifdef FIT_WITHOUT_DATA  // needs at least one estimate
auto fit_without_data() { return fit_to_data(y == k, on(0, 1), estimate(k, 1)); }
#elif defined(TWINS)
auto fit_without_data() { return fit_to_data(y == k, on(0, 1), estimate(k, 1), measured(y(0), 1)); }
#endif

#ifdef SENSITIVITY_IN_A_PROBLEM  // ask a solution for it
auto sensitivity_in_a_problem() { return solve(y == sensitivity(y, k), on(0, 1), given(k, 1)); }
#elif defined(TWINS)
auto sensitivity_in_a_problem() { return solve(y == k, on(0, 1), given(k, 1))[sensitivity(y, k)]; }
#endif

#ifdef SENSITIVITY_TO_A_FUNCTION  // by a real parameter itself
auto sensitivity_to_a_function() { return sensitivity(y, u); }
#elif defined(TWINS)
auto sensitivity_to_a_function() { return sensitivity(y, k); }
#endif

#ifdef INTERVAL_IN_BRACES  // write the interval as on(0, 1)
auto interval_in_braces() { return solve(d2(y) == x, {0, 1}, y(0) == 0, y(1) == 1)(0.5); }
#elif defined(TWINS)
auto interval_in_braces() { return solve(d2(y) == x, on(0, 1), y(0) == 0, y(1) == 1)(0.5); }
#endif

#ifdef BRACES_FIRST  // write the interval as on(0, 1)
auto braces_first() { return try_solve({0, 1.5}, d1(y) == x, y(0) == 0); }
#elif defined(TWINS)
auto braces_first() { return try_solve(on(0, 1.5), d1(y) == x, y(0) == 0); }
#endif

#ifdef EQUATIONS_IN_BRACES  // equations and conditions one by one
auto equations_in_braces() { return problem({d1(y) == u, d1(u) == y}, y(0) == 0, {0, 1.5}); }
#elif defined(TWINS)
auto equations_in_braces() { return problem(d1(y) == u, d1(u) == y, y(0) == 0, on(0, 1.5)); }
#endif

// Only GCC quotes a type in the error's own line.
#ifdef GCC_STD_FUNCTION_IN_CALLABLE  // write exp(v) without std::
auto std_function_in_callable() {
  return solve(d1(y) == fn([](auto v) { return std::exp(v); })(y), on(0, 1), y(0) == -1);
}
#elif defined(TWINS)
auto std_function_in_callable() {
  return solve(d1(y) == fn([](auto v) { return v < 0 ? exp(v) : 1.0; })(y), on(0, 1), y(0) == -1);
}
#endif
