// The conditions that hold at a point source, and where the data under a derivative jumps.
//
// There d1(g) holds an impulse whose strength is the jump of g, and the impulses of an equation
// must cancel. An equation of order m gives m such conditions: its own, and those of its first
// m - 1 integrals. For d1(k*d1(y)) they say that k*y' and y are continuous.
#pragma once

#include "tiba/dsl/derivative.hpp"
#include "tiba/dsl/functionals.hpp"

namespace tiba::detail {

/// A corner of the data. It stands for the point sources in (low, high], which rounding may have
/// set a little apart from it.
struct Seam {
  double at = 0;
  double low = 0;
  double high = 0;

  [[nodiscard]] bool holds(const DiracTag& source) const {
    return source.at > low && source.at <= high;
  }
};

template <Expression E>
bool has_source_at([[maybe_unused]] const E& e, [[maybe_unused]] const Seam& seam) {
  bool found = false;
  if constexpr (E::role == Role::dirac) {
    found = seam.holds(e.tag);
  } else if constexpr (facts_v<E>.has_dirac) {
    for_each_child(e, [&](const auto& child) { found = found || has_source_at(child, seam); });
  }
  return found;
}

/// An observer of `impulse` that takes no notes.
struct Unobserved {
  /// The result is sound only if `factor` is continuous, or `strength` is zero.
  static void multiplies(const auto& /*factor*/, const auto& /*strength*/) {}
  /// It is sound only if `strength` is zero, since a function of an impulse has no meaning.
  static void passes_to_function(const auto& /*strength*/) {}
};

/// Leaves out the point sources, to see whether anything else could hold an impulse.
struct WithoutSources : Unobserved {};

template <Expression E>
constexpr auto jump(const E& e, double at) {
  return right(e, at) - left(e, at);
}

/// Weighting an impulse by the mean of the two sides keeps the product rule exact.
template <Expression E, Expression Impulse, class Observer>
constexpr auto weighted(const E& factor, const Impulse& strength, double at,
                        [[maybe_unused]] const Observer& observer) {
  if constexpr (Impulse::role == Role::zero || !facts_v<E>.on_x) {
    return product(factor, strength);
  } else {
    observer.multiplies(factor, strength);
    return 0.5 * (right(factor, at) + left(factor, at)) * strength;
  }
}

/// The strength at a seam of the impulse in the Level-th integral of the expanded e.
template <int Level, Expression E, class Observer = Unobserved>
constexpr auto impulse(const E& e, const Seam& seam, const Observer& observer = {});

/// Of many point sources, a seam needs only its own.
template <int Level, Expression E, class Observer>
auto impulse_of_series(const E& e, const Seam& seam, const Observer& observer) {
  using Rest = decltype(impulse<Level>(e.tag.terms->front(), seam, WithoutSources{}));
  return with_each_term(
      e, [&](const auto& term) { return impulse<Level>(term, seam, observer); },
      [&seam](const auto& term) { return Rest::role != Role::zero || has_source_at(term, seam); });
}

template <int Level, Expression E, class Observer>
constexpr auto impulse(const E& e, const Seam& seam, const Observer& observer) {
  const auto of = [&](const auto& part) { return impulse<Level>(part, seam, observer); };
  const auto times = [&](const auto& factor, const auto& part) {
    return weighted(factor, of(part), seam.at, observer);
  };
  if constexpr (E::role == Role::unknown && facts_v<E>.order > Level) {
    return jump(retagged<typename E::Tag::template OfOrder<E::Tag::order - Level - 1>>(e.tag),
                seam.at);
  } else if constexpr (E::role == Role::dirac && Level == 0 &&
                       !std::same_as<Observer, WithoutSources>) {
    return number(seam.holds(e.tag) ? e.tag.weight : 0.0);
  } else if constexpr (!has_children<E> || is_nested(E::role) || !facts_v<E>.on_x) {
    return Zero{};
  } else if constexpr (E::role == Role::series) {
    return impulse_of_series<Level>(e, seam, observer);
  } else if constexpr (E::role == Role::derivative) {
    if constexpr (Level == 0) {
      return jump(operand<0>(e), seam.at);
    } else {
      return impulse<Level - 1>(operand<0>(e), seam, observer);
    }
  } else if constexpr (passes_through(E::role)) {
    return with_operands(e, [&](const auto&... all) { return linear_node(e.tag, of(all)...); });
  } else if constexpr (E::role == Role::function) {
    return with_operands(e, [&](const auto&... all) {
      (observer.passes_to_function(of(all)), ...);
      return sum(of(all)...);
    });
  } else if constexpr (E::role == Role::where) {
    const auto chosen = make_node(e.tag, operand<0>(e), number(1), number(0));
    return sum(times(chosen, operand<1>(e)), times(1 - chosen, operand<2>(e)));
  } else {
    const auto& a = operand<0>(e);
    const auto& b = operand<1>(e);
    if constexpr (E::role == Role::add) {
      return sum(of(a), of(b));
    } else if constexpr (E::role == Role::subtract) {
      return sum(of(a), negated(of(b)));
    } else if constexpr (E::role == Role::multiply) {
      return sum(times(a, b), times(b, a));
    } else {
      return sum(times(1 / b, a), times(-e / b, b));
    }
  }
}

}  // namespace tiba::detail
