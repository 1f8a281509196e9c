// Given parameters: putting numbers in their places, and differentiating by them.
#pragma once

#include <bit>
#include <limits>

#include "tiba/dsl/derivative.hpp"
#include "tiba/dsl/symbol_set.hpp"

namespace tiba::detail {

inline constexpr int most_givens = std::numeric_limits<GivenSet>::digits;

/// Rewrites an expression with numbers for the parameters in `Names::givens`. `Names::end_symbols`
/// are those that are ends of the interval, given or not.
template <class Names>
struct Binder {
  const double* values = nullptr;  // in the order of the givens
  std::array<GivenSet, 2> ends{};  // the one at each end of the interval, if any

  static constexpr GivenSet bit_of(const Symbol& symbol) {
    const int index = Names::givens.find(symbol);
    return index < std::min(Names::givens.size, most_givens) ? GivenSet{1} << index : 0;
  }

  /// Zero unless a place is a given parameter.
  template <class Place>
  static constexpr GivenSet bit() {
    if constexpr (ParameterPlace<Place>) {
      return bit_of(symbol_of<typename Place::Tag>());
    } else {
      return 0;
    }
  }

  static constexpr GivenSet end_bits = [] {
    GivenSet all = 0;
    for (const Symbol& end : Names::end_symbols) {
      all |= bit_of(end);
    }
    return all;
  }();

  /// A point or a limit: its value if it is given, and otherwise itself.
  template <class Place>
  [[nodiscard]] auto placed([[maybe_unused]] const Place& place) const {
    if constexpr (bit<Place>() != 0) {
      return values[std::countr_zero(bit<Place>())];
    } else {
      return place;
    }
  }

  template <Expression E>
  auto operator()(const E& e) const {
    if constexpr (E::role == Role::parameter) {
      return for_parameter(e);
    } else if constexpr (E::role == Role::series) {
      return with_each_term(e, *this);
    } else if constexpr (is_nested(E::role)) {
      return make_node(for_nested(e.tag), (*this)(operand<0>(e)));
    } else {
      return with_operands(
          e, [this, &e](const auto&... all) { return make_node(e.tag, (*this)(all)...); });
    }
  }

 private:
  template <Expression E>
  [[nodiscard]] auto for_parameter(const E& e) const {
    constexpr GivenSet own = bit_of(*symbols_v<decltype(expanded(e)), true>.begin());
    if constexpr (own == 0) {
      return e;
    } else if constexpr (facts_v<E>.is_complex) {
      return (*this)(expanded(e));
    } else {
      constexpr int index = std::countr_zero(own);
      return make_node(GivenTag<index>{{}, {values + index}});
    }
  }

  template <GivenSet Givens, class Tag>
  static auto at_given(const Tag& tag, [[maybe_unused]] std::array<GivenSet, 2> places) {
    if constexpr (Givens == 0) {
      return tag;
    } else {
      return AtGivenTag<Tag, Givens>{tag, places};
    }
  }

  template <class Tag>
  [[nodiscard]] auto for_nested(const Tag& tag) const {
    if constexpr (Tag::role == Role::point) {
      constexpr GivenSet own = bit<decltype(tag.at)>();
      return at_given<own>(PointTag<Tag::side, decltype(placed(tag.at))>{{}, placed(tag.at)},
                           {own, 0});
    } else if constexpr (Tag::role == Role::integrate) {
      constexpr std::array own{bit<decltype(tag.from)>(), bit<decltype(tag.to)>()};
      using Placed = IntegrateTag<decltype(placed(tag.from)), decltype(placed(tag.to))>;
      return at_given<own[0] | own[1] | end_bits>(
          Placed{{}, tag.whole, placed(tag.from), placed(tag.to)}, tag.whole ? ends : own);
    } else {
      return at_given<end_bits>(tag, ends);
    }
  }
};

/// The partial derivative by a given parameter, with the unknowns held.
template <int Index>
struct ByGiven {
  static constexpr GivenSet bit = GivenSet{1} << Index;
  std::string_view name;

  template <Expression E>
  static constexpr bool changes = (facts_v<E>.givens & bit) != 0;

  template <Expression E>
  [[nodiscard]] auto of([[maybe_unused]] const E& e) const {
    if constexpr (E::role == Role::number) {
      return number(1);
    } else {
      return sum(linear_node(e.tag, differentiate(operand<0>(e), *this)), shift_of(e));
    }
  }

 private:
  template <Expression E>
  [[nodiscard]] auto shift_of([[maybe_unused]] const E& e) const {
    if constexpr (requires { requires(E::Tag::givens & bit) != 0; }) {
      const auto rate = [&e](int which) { return e.tag.places[which] == bit ? 1.0 : 0.0; };
      return make_node(ShiftTag<typename E::Tag>{e.tag, name, {rate(0), rate(1)}}, operand<0>(e));
    } else {
      return Zero{};
    }
  }
};

}  // namespace tiba::detail
