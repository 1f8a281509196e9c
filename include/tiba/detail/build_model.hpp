// Reads an argument list into a Model.
#pragma once

#include "tiba/detail/check.hpp"
#include "tiba/detail/givens.hpp"
#include "tiba/detail/right_side.hpp"
#include "tiba/detail/seam_writer.hpp"
#include "tiba/detail/switches.hpp"
#include "tiba/dsl/dirac.hpp"

namespace tiba::detail {

/// What a whole problem needs of each equation at its seams.
struct SeamNeeds {
  bool for_fluxes = false;
  bool for_sources = false;

  [[nodiscard]] constexpr bool any() const { return for_fluxes || for_sources; }
};

template <SeamNeeds Seams, Expression E>
void add_relation(Model& model, const E& residual) {
  [[maybe_unused]] const auto first_equation = static_cast<int>(model.equations.size());
  if constexpr (facts_v<E>.has_dirac) {
    note_point_sources(model.program, residual);
    append_relation<facts_v<E>.is_complex>(
        model.program, model.program.keep(between_sources(residual)), model.equations);
  } else {
    append_relation<facts_v<E>.is_complex>(model.program, residual,
                                           facts_v<E>.on_x ? model.equations : model.conditions);
  }
  if constexpr (facts_v<E>.on_x && facts_v<E>.moving_corner) {
    note_moving_switches<true>(model.program, residual);
    note_moving_knots(model.program, residual);
  }
  if constexpr (Seams.any() && facts_v<E>.on_x) {
    constexpr int levels = std::max(facts_v<E>.order, facts_v<E>.has_dirac ? 1 : 0);
    note_fluxes(model.program, residual);
    model.seam_writers.push_back(seam_writer<Seams.for_sources>(
        residual, first_equation, std::make_integer_sequence<int, levels>{}));
  }
}

/// An expression itself, or its expansion, which the program then keeps.
template <Expression E>
const auto& expanded_in([[maybe_unused]] Program& program, const E& e) {
  if constexpr (facts_v<E>.has_complex) {
    return program.keep(expanded(e));
  } else {
    return e;
  }
}

template <Expression Leaf>
std::string_view name_in([[maybe_unused]] Program& program, [[maybe_unused]] const Leaf& leaf) {
  if constexpr (ElementTag<typename Leaf::Tag>) {
    return element_name(program, Leaf::Tag::name, Leaf::Tag::part, leaf.tag.which);
  } else {
    return Leaf::Tag::name;
  }
}

template <class Target, class E>
void add_guess(Model& model, const Guess<Target, E>& guess) {
  static_assert(!facts_v<E>.has_input,
                "tiba: a guess must be a number, or for an unknown function an expression in x; it "
                "may read only parameters that are given or estimated");
  const auto target = expanded(guess.target);
  const auto& value = expanded_in(model.guess_program, guess.expression);
  if constexpr (facts_v<Target>.is_complex) {
    const std::array<int, 2> parts = lower_parts<false>(model.guess_program, value);
    model.guesses.push_back({name_in(model.guess_program, operand<0>(target)), parts[0]});
    model.guesses.push_back({name_in(model.guess_program, operand<1>(target)), parts[1]});
  } else {
    model.guesses.push_back(
        {name_in(model.guess_program, target), lower<false>(model.guess_program, value)});
  }
}

/// Of two options of one kind the later holds; breakpoints, until and record_at add up.
template <SeamNeeds Seams, class Value>
void add_argument(Model& model, const Value& value) {
  if constexpr (is_first_order_system<Value>) {
    add_right_side(model, right_side_of(value), Seams.any());
  } else if constexpr (is_unknown_interval<Value>) {
    Input ends;
    set_place(ends, 0, value.from);
    set_place(ends, 1, value.to);
    model.interval = {ends.from, ends.to};
    model.unknown_ends = ends.places;
  } else if constexpr (is_relation<Value>) {
    add_relation<Seams>(model, expanded_in(model.program, value.residual));
  } else if constexpr (is_guess<Value>) {
    add_guess(model, value);
  } else if constexpr (std::same_as<Value, Interval>) {
    model.interval = value;
  } else if constexpr (std::same_as<Value, Tolerance>) {
    model.tolerance = value.value;
  } else if constexpr (std::same_as<Value, MaxUnknowns>) {
    model.max_unknowns = value.count;
  } else if constexpr (std::same_as<Value, uniform_grid>) {
    model.grid = value;
  } else if constexpr (std::same_as<Value, Breakpoints>) {
    model.breakpoints.insert(model.breakpoints.end(), value.points.begin(), value.points.end());
  } else if constexpr (std::same_as<Value, ProgressCallback>) {
    model.on_progress = &value.callback;
  } else if constexpr (std::same_as<Value, EarlierSolution>) {
    model.earlier = &value.solution;
  } else if constexpr (std::same_as<Value, Spectrum>) {
    model.spectrum = value;
  } else if constexpr (std::same_as<Value, Variation>) {
    model.variation = value;
  } else if constexpr (std::same_as<Value, Recording>) {
    model.recorded.insert(model.recorded.end(), value.values.begin(), value.values.end());
  } else if constexpr (is_until<Value>) {
    model.stops.push_back(lower<true>(model.program, expanded_in(model.program, value.residual)));
  }
}

template <SeamNeeds Seams>
struct AddTo {
  Model& model;

  template <class Value>
  void operator()(const Value& value) const {
    add_argument<Seams>(model, value);
  }
};

/// A model with room for a typical problem.
Model empty_model();

/// Lists the unknowns that the model's kernels read, in the order of `kinds`, which has one symbol
/// for each array. Throws std::invalid_argument if the equations or the conditions do not add up.
void count_at_run_time(Model& model, std::span<const Symbol> kinds);

/// The model points into the arguments, which must outlive it. `trial` is empty, or has a value for
/// each given parameter, to take the place of the one in the arguments.
template <Purpose For, class... Arguments>
Model build_model_at([[maybe_unused]] std::span<const double> trial,
                     const Arguments&... arguments) {
  using Written = Summary<Problem<Arguments...>>;
  using S = Summary<AsSolved<Problem<Arguments...>>>;
  check_problem<AsSolved<Problem<Arguments...>>, For>();
  constexpr bool is_eigenproblem = For == Purpose::eigenpairs;
  Model model = empty_model();
  model.unknowns = {S::unknowns.begin(), S::unknowns.end()};
  model.parameters = {S::parameters.begin(), S::parameters.end()};
  model.linear = S::facts.degree.joint <= 1;
  model.has_rough_flux = S::facts.rough_flux;
  constexpr bool is_complex = count_parts(S::unknowns) + count_parts(S::parameters) > 0;
  model.is_complex = is_complex;
  constexpr bool is_analytic = is_all_complex<S>(is_eigenproblem ? 1 : 0) && !S::facts.not_analytic;
  model.is_analytic = is_analytic;
  model.eigenvalue_degree = is_eigenproblem ? S::facts.degree.in_parameters : 0;
  [[maybe_unused]] const AddTo<SeamNeeds{S::facts.rough_flux, S::facts.has_dirac}> add_plain{model};
  if constexpr (Written::givens.size > 0 && !S::facts.on_t) {
    const Binder<Written> binder = add_givens<Written>(model, S::facts.givens, trial, arguments...);
    const auto add = [&](const auto& part) { add_plain(bound_in(model.program, binder, part)); };
    (for_each_part(arguments, add), ...);
  } else if constexpr (!S::facts.on_t) {
    (for_each_part(arguments, add_plain), ...);
  }
  if constexpr (S::is_counted_at_run_time) {
    static constexpr auto kinds =
        highest_orders(united<S::equation_symbols, S::symbols>(), Role::unknown);
    count_at_run_time(model, {kinds.begin(), kinds.end()});
  }
  return model;
}

template <Purpose For, class... Arguments>
Model build_model(const Arguments&... arguments) {
  return build_model_at<For>({}, arguments...);
}

}  // namespace tiba::detail
