// Reads an argument list into a Model.
#pragma once

#include <boost/hana/for_each.hpp>

#include "tiba/detail/check.hpp"
#include "tiba/dsl/impulse.hpp"

namespace tiba::detail {

template <Expression E, int... Level>
SeamWriter seam_writer(const E& residual, std::integer_sequence<int, Level...> /*levels*/) {
  return [&residual]([[maybe_unused]] Program& program, [[maybe_unused]] double at,
                     [[maybe_unused]] std::vector<int>& kernels) {
    (kernels.push_back(lower_owned<true>(program, impulse<Level>(residual, at))), ...);
  };
}

template <bool Seams, Expression E>
void add_relation(Model& model, const E& residual) {
  (facts_v<E>.on_x ? model.equations : model.conditions)
      .push_back(lower<true>(model.program, residual));
  if constexpr (facts_v<E>.on_x && facts_v<E>.moving_corner) {
    note_moving_switches<true>(model.program, residual);
    note_moving_knots(model.program, residual);
  }
  if constexpr (Seams && facts_v<E>.on_x) {
    note_fluxes(model.program, residual);
    model.seam_writers.push_back(
        seam_writer(residual, std::make_integer_sequence<int, facts_v<E>.order>{}));
  }
}

template <class Target, class E>
void add_guess(Model& model, const Guess<Target, E>& guess) {
  model.guesses.push_back({Target::Tag::name, lower<false>(model.guess_program, guess.expression)});
}

/// Of two options of one kind the later holds; breakpoints add up.
template <bool Seams, class Value>
void add_argument(Model& model, const Value& value) {
  if constexpr (is_problem<Value>) {
    boost::hana::for_each(value.arguments,
                          [&model](const auto& part) { add_argument<Seams>(model, part); });
  } else if constexpr (is_relation<Value>) {
    add_relation<Seams>(model, value.residual);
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
  }
}

/// A model with room for a typical problem.
Model empty_model();

/// The model points into the arguments, which must outlive it.
template <bool Eigenproblem, class... Arguments>
Model build_model(const Arguments&... arguments) {
  using S = Summary<Problem<Arguments...>>;
  check_problem<Problem<Arguments...>, Eigenproblem>();
  Model model = empty_model();
  model.unknowns = {S::unknowns.begin(), S::unknowns.end()};
  model.parameters = {S::parameters.begin(), S::parameters.end()};
  model.linear = S::facts.degree.joint <= 1;
  model.eigenvalue_degree = Eigenproblem ? S::facts.degree.in_parameters : 0;
  if constexpr (!S::facts.on_t) {
    (add_argument<S::facts.rough_flux>(model, arguments), ...);
  }
  return model;
}

}  // namespace tiba::detail
