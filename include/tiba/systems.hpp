// Systems whose size is known only at run time.
#pragma once

#include "tiba/detail/right_side.hpp"
#include "tiba/dsl/arrays.hpp"
#include "tiba/dsl/series.hpp"
#include "tiba/problem.hpp"

namespace tiba::detail {

template <class Value>
struct Summary<ForAll<Value>> : Summary<Value> {
  static constexpr bool is_counted_at_run_time = true;
};

template <Name N, Part P, class F>
inline constexpr bool is_first_order_system<FirstOrderSystem<N, P, F>> = true;

/// As one equation, whose right side may do anything with any element.
template <Name N, Part P, class F>
struct Summary<FirstOrderSystem<N, P, F>>
    : Summary<Relation<Node<UnknownTag<N, 1, false, P, Element>>>> {
  static constexpr Facts facts = [] {
    Facts opaque =
        function_facts(Manner::opaque, leaf_facts<UnknownTag<N, 1, false, P, Element>>());
    opaque.not_analytic = P == Part::whole;
    return opaque;
  }();
};

}  // namespace tiba::detail

namespace tiba {

/// What f(i) returns, for first <= i < end: a relation, a guess or a problem.
template <std::integral First, std::integral End, std::invocable<int> F>
auto for_all(First first, End end, F f) {
  using namespace detail;
  using Value = std::remove_cvref_t<std::invoke_result_t<F&, int>>;
  if constexpr (Summary<Value>::understood &&
                Summary<Value>::intervals + Summary<Value>::spectra + Summary<Value>::variations ==
                    0) {
    return ForAll<Value>{over_indices(first, end, f)};
  } else {
    static_assert(never<F>,
                  "tiba: the function given to for_all must return a relation written with ==, a "
                  "guess, or a problem of those");
    return Problem<>{};
  }
}

/// The equations d1(c[i]) == slopes[i], which f(x, values, slopes) sets from the values of c. It
/// gets two spans of a number that carries derivatives, so it must be generic in them.
template <detail::Name N, detail::Part P, std::copy_constructible F>
auto first_order_system(const detail::UnknownArray<N, P>& unknowns, F f) {
  using System = detail::FirstOrderSystem<N, P, F>;
  using Number = typename System::Number;
  if constexpr (std::invocable<const F&, double&, std::span<const Number>&, std::span<Number>&>) {
    return System{std::move(f), unknowns.size()};
  } else {
    static_assert(detail::never<F>,
                  "tiba: the function given to first_order_system must be const and generic, as in "
                  "[](double x, auto values, auto slopes) { ... }");
    return detail::Problem<>{};
  }
}

}  // namespace tiba
