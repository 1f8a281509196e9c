// Sums whose number of terms is known only at run time.
#pragma once

#include <limits>
#include <stdexcept>
#include <string>

#include "tiba/dsl/callable.hpp"

namespace tiba::detail {

template <Expression Term>
Node<SeriesTag<Term>> series_of(std::vector<Term> terms) {
  return make_node(
      SeriesTag<Term>{{}, std::make_shared<const std::vector<Term>>(std::move(terms))});
}

/// The series of f(term), over the terms of e that `is_kept`.
template <Expression E, class F, class Keep>
auto with_each_term(const E& e, const F& f, const Keep& is_kept) {
  using Term = std::remove_cvref_t<decltype(f(e.tag.terms->front()))>;
  if constexpr (Term::role == Role::zero) {
    return Zero{};
  } else {
    std::vector<Term> terms;
    for (const auto& term : *e.tag.terms) {
      if (is_kept(term)) {
        terms.push_back(f(term));
      }
    }
    return series_of(std::move(terms));
  }
}

template <Expression E, class F>
auto with_each_term(const E& e, const F& f) {
  return with_each_term(e, f, [](const auto& /*term*/) { return true; });
}

/// What f gives for each index from `first` up to, but not including, `end`.
template <std::integral First, std::integral End, std::invocable<int> F>
auto over_indices(First first, End end, F&& f) {
  constexpr double limit = std::numeric_limits<int>::max();
  for (const double bound : {static_cast<double>(first), static_cast<double>(end)}) {
    if (bound < -limit || bound > limit) {
      throw std::invalid_argument(
          "tiba: a bound of for_all or sum_over does not fit in an int; check whether an unsigned "
          "size has wrapped around");
    }
  }
  std::vector<std::remove_cvref_t<std::invoke_result_t<F&, int>>> results;
  for (auto i = static_cast<int>(first); i < static_cast<int>(end); ++i) {
    results.push_back(f(i));
  }
  return results;
}

}  // namespace tiba::detail

namespace tiba {

/// The sum of the expressions f(i) for first <= i < end, which is zero if there is no such i.
template <std::integral First, std::integral End, std::invocable<int> F>
auto sum_over(First first, End end, F f) {
  using namespace detail;
  if constexpr (Operand<std::remove_cvref_t<std::invoke_result_t<F&, int>>>) {
    return series_of(over_indices(first, end, [&f](int i) { return as_expression(f(i)); }));
  } else {
    static_assert(never<F>,
                  "tiba: the function given to sum_over must return an expression; "
                  "for relations, use for_all");
    return Number{};
  }
}

}  // namespace tiba
