// Turns a real, expanded expression into kernels that the core can call.
#pragma once

#include "tiba/detail/composite.hpp"
#include "tiba/detail/crossings.hpp"
#include "tiba/detail/evaluate.hpp"
#include "tiba/detail/rounded_t.hpp"
#include "tiba/dsl/functionals.hpp"

namespace tiba::detail {

template <bool WithPartials, Expression E>
int lower(Program& program, const E& e);

/// Lowers an expression that the program must keep alive itself.
template <bool WithPartials, Expression E>
int lower_owned(Program& program, const E& e) {
  return lower<WithPartials>(program, program.keep(e));
}

/// Lowers the real part and then the imaginary part.
template <bool WithPartials, Expression E>
std::array<int, 2> lower_parts(Program& program, const E& e) {
  return {lower_owned<WithPartials>(program, part_of<Part::real>(e)),
          lower_owned<WithPartials>(program, part_of<Part::imaginary>(e))};
}

/// The point of an input (0), or a limit of integration (0 or 1).
template <class Place>
void set_place(Input& input, int which, [[maybe_unused]] const Place& place) {
  if constexpr (ParameterPlace<Place>) {
    input.places[which] = Place::Tag::name;
  } else {
    (which == 0 ? input.from : input.to) = place;
  }
}

constexpr Input input_for(const Symbol& symbol) {
  return {.role = symbol.role,
          .name = symbol.name,
          .order = symbol.order,
          .at_t = symbol.at_t,
          .part = symbol.part};
}

template <bool WithPartials, Expression E>
Piece piece_of(Program& program, const E& e);

/// Describes at `next` each node of e that is an input of its own, and lowers what it holds.
/// `piece` gets the terms of each series.
template <bool WithPartials, Expression E>
void lower_own_inputs(Program& program, const E& e, Input*& next, [[maybe_unused]] Piece* piece) {
  if constexpr (is_nested(E::role)) {
    Input& input = *next++;
    input.role = E::role;
    input.operand = lower<WithPartials>(program, operand<0>(e));
    if constexpr (E::role == Role::point) {
      input.side = E::Tag::side;
      set_place(input, 0, e.tag.at);
    } else if constexpr (E::role == Role::integrate) {
      input.whole = e.tag.whole;
      set_place(input, 0, e.tag.from);
      set_place(input, 1, e.tag.to);
    }
    if constexpr (requires { e.tag.rates; }) {
      input.name = e.tag.by;
      input.rates = e.tag.rates;
    }
  } else if constexpr (ElementTag<typename E::Tag>) {
    *next = input_for(symbol_of<typename E::Tag>());
    next++->name = element_name(program, E::Tag::name, E::Tag::part, e.tag.which);
  } else if constexpr (is_own_input<E>) {
    next++->role = Role::series;
    std::vector<Piece>& terms = piece->series.emplace_back();
    for_each_child(
        e, [&](const auto& term) { terms.push_back(piece_of<WithPartials>(program, term)); });
  } else if constexpr (E::role == Role::derivative) {
    lower_own_inputs<WithPartials>(program, operand<1>(e), next, piece);
  } else if constexpr (counts_v<E>.own_inputs > 0) {
    for_each_child(
        e, [&](const auto& child) { lower_own_inputs<WithPartials>(program, child, next, piece); });
  }
}

template <Expression A, Expression B>
void note_comparison(Program& program, const A& a, const B& b) {
  constexpr Facts facts = merged(facts_v<A>, facts_v<B>);
  if constexpr (is_variable<A> && B::role == Role::number) {
    program.corners.push_back(b.tag.value);
  } else if constexpr (is_variable<B> && A::role == Role::number) {
    program.corners.push_back(a.tag.value);
  } else if constexpr (A::role != Role::comparison && !facts.has_input && facts.on_x &&
                       !facts.on_t) {
    program.switches.push_back(lower_owned<false>(program, a - b));
  }
}

/// Notes where a table or a spline meets its knots, if it is read at a linear function of x or t.
template <class Data, Expression A>
void note_knots([[maybe_unused]] Program& program, [[maybe_unused]] const Data& data,
                [[maybe_unused]] const A& argument, [[maybe_unused]] bool everywhere) {
  constexpr Facts facts = facts_v<A>;
  if constexpr (facts.shape == Shape::affine && !facts.has_input && facts.on_x != facts.on_t) {
    const Line line{&argument, [](const void* expression, double at) -> double {
                      return known_value(*static_cast<const A*>(expression),
                                         {.count = 1, .x = &at, .t = &at}, 0);
                    }};
    add_crossings(program.corners, corners(data), line);
    add_crossings(program.landmarks, landmarks(data), line);
    if (is_variable<A> && everywhere) {
      program.data_ranges.push_back(range(data));
    }
  }
}

/// Notes the corners that the form of e shows. `everywhere` is false inside a branch of `where`.
template <Expression E>
void note_corners(Program& program, const E& e, bool everywhere) {
  if constexpr (facts_v<E>.rough && !is_nested(E::role)) {
    if constexpr (E::role == Role::comparison) {
      note_comparison(program, operand<0>(e), operand<1>(e));
    } else if constexpr (requires { e.tag.data; }) {
      note_knots(program, *e.tag.data, operand<0>(e), everywhere);
    }
    for_each_child(e, [&](const auto& child) {
      note_corners(program, child, everywhere && E::role != Role::where);
    });
  }
}

template <class E>
inline constexpr int input_count_v = symbols_v<E, false>.size + counts_v<E>.own_inputs;

/// Whether the inputs of E's kernel must be sorted out at run time.
template <class E>
inline constexpr bool needs_composite = false;

template <class Tag, class... Operands>
inline constexpr bool needs_composite<Node<Tag, Operands...>> =
    !is_nested(Tag::role) &&
    (is_own_input<Node<Tag, Operands...>> || ... || needs_composite<Operands>);

/// Describes the inputs of e from `next` on, and gives its kernel but for the place of those.
template <bool WithPartials, Expression E>
Kernel kernel_of(Program& program, const E& e, Input* next, Piece* piece) {
  for (const Symbol& symbol : symbols_v<E, false>) {
    *next++ = input_for(symbol);
  }
  lower_own_inputs<WithPartials>(program, e, next, piece);
  return {.expression = &e,
          .prepare = &prepare_batch<E>,
          .evaluate = &evaluate_batch<E, WithPartials>,
          .knowns = counts_v<E>.knowns,
          .input_count = input_count_v<E>,
          .is_symbol = !has_children<E> && facts_v<E>.has_input,
          .has_partials = WithPartials,
          .reads_x = facts_v<E>.explicit_x || facts_v<E>.on_t,
          .wild = facts_v<E>.shape == Shape::wild,
          .exact_offset = survives_rounded_t<E>(),
          .moving_feature = facts_v<E>.moving_feature,
          .moving_corner = facts_v<E>.moving_corner,
          .may_step = facts_v<E>.may_step,
          .rough_input = facts_v<E>.rough_input,
          .is_part = E::role == Role::part,
          .imaginary_knowns = imaginary_knowns<E>(),
          .stepping_givens = facts_v<E>.stepping_givens,
          .rough_givens = facts_v<E>.rough_givens};
}

template <bool WithPartials, Expression E>
Piece piece_of(Program& program, const E& e) {
  Piece piece;
  piece.inputs.resize(input_count_v<E>);
  piece.kernel = kernel_of<WithPartials>(program, e, piece.inputs.data(), &piece);
  return piece;
}

/// Appends the kernel of e, and those that it needs, and returns its number.
template <bool WithPartials, Expression E>
int lower(Program& program, const E& e) {
  if (!program.corners_are_noted) {
    note_corners(program, e, true);
  }
  if constexpr (needs_composite<E>) {
    return add_composite(program, piece_of<WithPartials>(program, e));
  } else {
    std::array<Input, input_count_v<E>> inputs;
    const Kernel kernel = kernel_of<WithPartials>(program, e, inputs.data(), nullptr);
    return program.add(kernel, inputs);
  }
}

}  // namespace tiba::detail
