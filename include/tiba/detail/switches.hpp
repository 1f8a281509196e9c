// Lowers what the core must watch for corners that depend on the solution.
#pragma once

#include "tiba/detail/lower.hpp"

namespace tiba::detail {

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
    for_each_child(e, [&](const auto& child) { note_fluxes(program, child); });
  }
}

/// Lowers what each comparison and absolute value of the unknowns in e switches on, inner first.
template <bool WithPartials, Expression E>
void note_moving_switches(Program& program, const E& e) {
  if constexpr (facts_v<E>.has_input && has_children<E> && !facts_v<E>.on_t) {
    for_each_child(e,
                   [&](const auto& child) { note_moving_switches<WithPartials>(program, child); });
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
  if constexpr (facts_v<E>.moving_corner && has_children<E> && !facts_v<E>.on_t) {
    for_each_child(e, [&](const auto& child) { note_moving_knots(program, child); });
    if constexpr (requires { e.tag.data; }) {
      const auto& knots = corners(*e.tag.data);
      const int argument = lower<true>(program, operand<0>(e));
      program.moving_knots.push_back({argument, {knots.begin(), knots.end()}});
    }
  }
}

}  // namespace tiba::detail
