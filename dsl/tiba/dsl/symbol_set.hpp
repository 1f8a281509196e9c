// The unknowns and parameters that an expression mentions, found from its type.
#pragma once

#include <array>
#include <string_view>

#include "tiba/dsl/facts.hpp"

namespace tiba::detail {

struct Symbol {
  Role role = Role::unknown;
  std::string_view name;
  int order = 0;
  bool at_t = false;
  Part part = Part::none;
  bool is_array = false;  // it stands for any elements of the array of that name

  constexpr bool operator==(const Symbol&) const = default;
};

/// Distinct symbols in order of first appearance. N is an upper bound on their number.
template <std::size_t N>
struct SymbolSet {
  std::array<Symbol, N + 1> items{};
  int size = 0;

  [[nodiscard]] constexpr const Symbol* begin() const { return items.data(); }
  [[nodiscard]] constexpr const Symbol* end() const { return items.data() + size; }

  /// The position of `symbol`, or `size` if it is absent.
  [[nodiscard]] constexpr int find(const Symbol& symbol) const {
    int index = 0;
    while (index < size && !(items[index] == symbol)) {
      ++index;
    }
    return index;
  }

  template <class Symbols>
  constexpr void insert(const Symbols& others) {
    for (const Symbol& symbol : others) {
      if (find(symbol) == size) {
        items[size++] = symbol;
      }
    }
  }
};

template <const auto&... Sets>
constexpr auto united() {
  SymbolSet<(0 + ... + Sets.size)> all;
  (all.insert(Sets), ...);
  return all;
}

template <class Tag>
constexpr Symbol symbol_of() {
  if constexpr (Tag::role == Role::unknown) {
    return {Tag::role, Tag::name, Tag::order, Tag::at_t, Tag::part, ElementTag<Tag>};
  } else {
    return {Tag::role, Tag::name, 0, false, Tag::part};
  }
}

/// Whether a kernel takes each node of this kind as an input of its own, since the type does not
/// tell whether two are the same.
template <class E>
inline constexpr bool is_own_input = is_nested(E::role) || ElementTag<typename E::Tag> ||
                                     (E::role == Role::series && facts_v<E>.has_input);

/// The symbols of E. Those that are, or are inside, such inputs count only if Deep.
template <class E, bool Deep>
inline constexpr SymbolSet<0> symbols_v{};

template <bool Deep, class Tag, class... Operands>
constexpr auto node_symbols() {
  if constexpr (is_own_input<Node<Tag, Operands...>> && !Deep) {
    return SymbolSet<0>{};
  } else if constexpr (Tag::role == Role::unknown || Tag::role == Role::parameter) {
    return SymbolSet<1>{{symbol_of<Tag>()}, 1};
  } else if constexpr (Tag::role == Role::series) {
    return symbols_v<typename Tag::Term, Deep>;
  } else if constexpr (Tag::role == Role::point) {
    return united<symbols_v<Operands, Deep>..., symbols_v<decltype(Tag::at), Deep>>();
  } else if constexpr (Tag::role == Role::integrate) {
    return united<symbols_v<Operands, Deep>..., symbols_v<decltype(Tag::from), Deep>,
                  symbols_v<decltype(Tag::to), Deep>>();
  } else if constexpr (Tag::role == Role::derivative) {
    return symbols_v<OperandType<1, Node<Tag, Operands...>>, Deep>;
  } else {
    return united<symbols_v<Operands, Deep>...>();
  }
}

template <class Tag, class... Operands, bool Deep>
inline constexpr auto symbols_v<Node<Tag, Operands...>, Deep> =
    node_symbols<Deep, Tag, Operands...>();

/// Puts each imaginary part right after its real part. A part without the other counts as real.
template <std::size_t N>
constexpr SymbolSet<N> paired(const SymbolSet<N>& symbols) {
  SymbolSet<N> all;
  for (Symbol symbol : symbols) {
    const Symbol* const other =
        symbol.part == Part::none
            ? symbols.end()
            : std::find_if(symbols.begin(), symbols.end(), [&symbol](const Symbol& each) {
                return each.part != Part::none && each.part != symbol.part &&
                       whole_name(each.name) == whole_name(symbol.name);
              });
    if (other == symbols.end()) {
      symbol.part = Part::none;
      all.items[all.size++] = symbol;
    } else {
      all.insert(symbol.part == Part::real ? std::array{symbol, *other}
                                           : std::array{*other, symbol});
    }
  }
  return all;
}

/// One entry for each name of the given role, with the highest order at which it appears.
template <std::size_t N>
constexpr SymbolSet<N> highest_orders(const SymbolSet<N>& symbols, Role role) {
  SymbolSet<N> highest;
  for (const Symbol& symbol : symbols) {
    if (symbol.role != role) {
      continue;
    }
    int index = 0;
    while (index < highest.size && (highest.items[index].name != symbol.name ||
                                    highest.items[index].is_array != symbol.is_array)) {
      ++index;
    }
    highest.size = std::max(highest.size, index + 1);
    highest.items[index] = {role,  symbol.name, std::max(highest.items[index].order, symbol.order),
                            false, symbol.part, symbol.is_array};
  }
  return paired(highest);
}

/// How many of some paired symbols are parts of complex ones.
template <class Symbols>
constexpr int count_parts(const Symbols& symbols) {
  return static_cast<int>(std::count_if(symbols.begin(), symbols.end(), [](const Symbol& symbol) {
    return symbol.part != Part::none;
  }));
}

template <class Symbols>
constexpr int total_order(const Symbols& unknowns) {
  int total = 0;
  for (const Symbol& unknown : unknowns) {
    total += unknown.order;
  }
  return total;
}

}  // namespace tiba::detail
