// Turns a real, expanded expression into kernels that the core can call.
#pragma once

#include "tiba/detail/evaluate.hpp"
#include "tiba/dsl/functionals.hpp"

namespace tiba::detail {

template <bool WithPartials, Expression E>
int lower(Program& program, const E& e);

/// A copy that lives as long as the program.
template <Expression E>
const E& kept_by(Program& program, const E& e) {
  auto copy = std::make_shared<const E>(e);
  program.owned.push_back(copy);
  return *copy;
}

/// Lowers an expression that the program must keep alive itself.
template <bool WithPartials, Expression E>
int lower_owned(Program& program, const E& e) {
  return lower<WithPartials>(program, kept_by(program, e));
}

/// Lowers the real part and then the imaginary part.
template <bool WithPartials, Expression E>
std::array<int, 2> lower_parts(Program& program, const E& e) {
  return {lower_owned<WithPartials>(program, part_of<Part::real>(e)),
          lower_owned<WithPartials>(program, part_of<Part::imaginary>(e))};
}

/// Lowers the operands of the nested values of e, and describes each at `next`.
template <bool WithPartials, Expression E>
void lower_nested(Program& program, const E& e, Input*& next) {
  if constexpr (is_nested(E::role)) {
    Input& input = *next++;
    input.role = E::role;
    input.operand = lower<WithPartials>(program, operand<0>(e));
    if constexpr (E::role == Role::point) {
      input.side = E::Tag::side;
      input.from = e.tag.at;
    } else if constexpr (E::role == Role::integrate) {
      input.whole = e.tag.whole;
      input.from = e.tag.from;
      input.to = e.tag.to;
    }
  } else if constexpr (E::role == Role::derivative) {
    lower_nested<WithPartials>(program, operand<1>(e), next);
  } else if constexpr (counts_v<E>.nested > 0) {
    with_operands(
        e, [&](const auto&... all) { (lower_nested<WithPartials>(program, all, next), ...); });
  }
}

template <class A>
inline constexpr bool is_variable = A::role == Role::x || A::role == Role::t;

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

/// Notes the corners that the form of e shows. `everywhere` is false inside a branch of `where`.
template <Expression E>
void note_corners(Program& program, const E& e, bool everywhere) {
  if constexpr (facts_v<E>.rough && !is_nested(E::role)) {
    if constexpr (E::role == Role::comparison) {
      note_comparison(program, operand<0>(e), operand<1>(e));
    } else if constexpr (requires { e.tag.data; }) {
      if constexpr (is_variable<OperandType<0, E>>) {
        const auto& data = *e.tag.data;
        program.corners.insert(program.corners.end(), corners(data).begin(), corners(data).end());
        program.landmarks.insert(program.landmarks.end(), landmarks(data).begin(),
                                 landmarks(data).end());
        if (everywhere) {
          program.data_ranges.push_back(range(data));
        }
      }
    }
    with_operands(e, [&](const auto&... all) {
      (note_corners(program, all, everywhere && E::role != Role::where), ...);
    });
  }
}

/// Lowers what each derivative in e is taken of, where that may jump.
template <Expression E>
void note_fluxes(Program& program, const E& e) {
  if constexpr (facts_v<E>.rough_flux && E::role == Role::derivative) {
    if constexpr (facts_v<E>.is_complex) {
      const auto of = lower_parts<false>(program, operand<0>(e));
      const auto slope = lower_parts<false>(program, operand<1>(e));
      program.fluxes.insert(program.fluxes.end(),
                            {{of[0], slope[0], of[1]}, {of[1], slope[1], of[0]}});
    } else {
      const int of = lower<false>(program, operand<0>(e));
      program.fluxes.push_back({of, lower<false>(program, operand<1>(e))});
    }
    note_fluxes(program, operand<0>(e));
  } else if constexpr (facts_v<E>.rough_flux) {
    with_operands(e, [&](const auto&... all) { (note_fluxes(program, all), ...); });
  }
}

/// Lowers what each comparison and absolute value of the unknowns in e switches on, inner first.
template <bool WithPartials, Expression E>
void note_moving_switches(Program& program, const E& e) {
  if constexpr (facts_v<E>.has_input && E::arity > 0 && !facts_v<E>.on_t) {
    with_operands(
        e, [&](const auto&... all) { (note_moving_switches<WithPartials>(program, all), ...); });
    if constexpr (facts_v<E>.on_x && E::role == Role::comparison) {
      if constexpr (OperandType<0, E>::role != Role::comparison) {
        program.moving_switches.push_back(
            lower_owned<WithPartials>(program, operand<0>(e) - operand<1>(e)));
      }
    } else if constexpr (facts_v<E>.on_x && (std::same_as<typename E::Tag, Math<"abs">> ||
                                             std::same_as<typename E::Tag, Math<"fabs">>)) {
      program.moving_switches.push_back(lower<WithPartials>(program, operand<0>(e)));
    }
  }
}

/// Lowers what each table and spline of the unknowns in e is read at.
template <Expression E>
void note_moving_knots(Program& program, const E& e) {
  if constexpr (facts_v<E>.moving_corner && E::arity > 0 && !facts_v<E>.on_t) {
    with_operands(e, [&](const auto&... all) { (note_moving_knots(program, all), ...); });
    if constexpr (requires { e.tag.data; }) {
      const auto& knots = corners(*e.tag.data);
      const int argument = lower<true>(program, operand<0>(e));
      program.moving_knots.push_back({argument, {knots.begin(), knots.end()}});
    }
  }
}

/// Whether E reads t in any way but through x - t, whose exact value the core supplies.
template <class E>
inline constexpr bool reads_rounded_t = std::same_as<E, T>;
template <class Tag, class First, class... Rest>
inline constexpr bool reads_rounded_t<Node<Tag, First, Rest...>> =
    !(Tag::role == Role::subtract && is_variable<First> && (is_variable<Rest> && ...)) &&
    (reads_rounded_t<First> || ... || reads_rounded_t<Rest>);

/// Whether no singularity of E can depend on the rounded t.
template <class E>
constexpr bool survives_rounded_t() {
  if constexpr (!reads_rounded_t<E> || E::arity == 0) {
    return true;
  } else if constexpr (E::role == Role::divide) {
    return survives_rounded_t<OperandType<0, E>>() && !reads_rounded_t<OperandType<1, E>>;
  } else if constexpr (E::role == Role::function) {
    return (E::Tag::manner == Manner::wave ||
            std::same_as<typename E::Tag, Math<"exp">>)&&survives_rounded_t<OperandType<0, E>>();
  } else {
    return []<std::size_t... I>(std::index_sequence<I...> /*all*/) {
      return (survives_rounded_t<OperandType<I, E>>() && ...);
    }
    (std::make_index_sequence<E::arity>{});
  }
}

/// Appends the kernel of e, and those that it needs, and returns its number.
template <bool WithPartials, Expression E>
int lower(Program& program, const E& e) {
  constexpr const auto& symbols = symbols_v<E, false>;
  std::array<Input, symbols.size + counts_v<E>.nested> inputs;
  Input* next = inputs.data();
  for (const Symbol& symbol : symbols) {
    *next++ = {.role = symbol.role,
               .name = symbol.name,
               .order = symbol.order,
               .at_t = symbol.at_t,
               .part = symbol.part};
  }
  lower_nested<WithPartials>(program, e, next);
  if (!program.corners_are_noted) {
    note_corners(program, e, true);
  }
  program.kernels.push_back({.expression = &e,
                             .prepare = &prepare_batch<E>,
                             .evaluate = &evaluate_batch<E, WithPartials>,
                             .knowns = counts_v<E>.knowns,
                             .first_input = static_cast<int>(program.inputs.size()),
                             .input_count = static_cast<int>(inputs.size()),
                             .is_symbol = E::arity == 0 && facts_v<E>.has_input,
                             .wild = facts_v<E>.shape == Shape::wild,
                             .exact_offset = survives_rounded_t<E>(),
                             .moving_feature = facts_v<E>.moving_feature,
                             .moving_corner = facts_v<E>.moving_corner,
                             .is_part = E::role == Role::part,
                             .imaginary_knowns = imaginary_knowns<E>()});
  program.inputs.insert(program.inputs.end(), inputs.begin(), inputs.end());
  return static_cast<int>(program.kernels.size()) - 1;
}

}  // namespace tiba::detail
