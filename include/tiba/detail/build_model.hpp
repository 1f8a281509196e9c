// Reads an argument list into a Model.
#pragma once

#include <boost/hana/for_each.hpp>

#include "tiba/detail/check.hpp"
#include "tiba/dsl/impulse.hpp"

namespace tiba::detail {

/// Appends the kernel of an expanded residual, or one for each part.
template <bool IsComplex, Expression E>
void append_residual(Program& program, const E& residual, std::vector<int>& kernels) {
  if constexpr (IsComplex) {
    const std::array<int, 2> parts = lower_parts<true>(program, residual);
    program.kernels[parts[1]].continues_relation = true;
    kernels.insert(kernels.end(), parts.begin(), parts.end());
  } else {
    kernels.push_back(lower<true>(program, residual));
  }
}

template <Expression E, int... Level>
SeamWriter seam_writer(const E& residual, std::integer_sequence<int, Level...> /*levels*/) {
  return [&residual]([[maybe_unused]] Program& program, [[maybe_unused]] double at,
                     [[maybe_unused]] std::vector<int>& kernels) {
    (append_residual<facts_v<E>.is_complex>(
         program, kept_by(program, expanded(impulse<Level>(residual, at))), kernels),
     ...);
  };
}

template <bool Seams, Expression E>
void add_relation(Model& model, const E& residual) {
  append_residual<facts_v<E>.is_complex>(model.program, residual,
                                         facts_v<E>.on_x ? model.equations : model.conditions);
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

/// An expression itself, or its expansion, which the program then keeps.
template <Expression E>
const auto& expanded_in([[maybe_unused]] Program& program, const E& e) {
  if constexpr (facts_v<E>.has_complex) {
    return kept_by(program, expanded(e));
  } else {
    return e;
  }
}

template <class Target, class E>
void add_guess(Model& model, const Guess<Target, E>& guess) {
  using Tag = typename Target::Tag;
  const auto& value = expanded_in(model.guess_program, guess.expression);
  if constexpr (facts_v<Target>.is_complex) {
    const std::array<int, 2> parts = lower_parts<false>(model.guess_program, value);
    model.guesses.push_back({Tag::template OfPart<Part::real>::name, parts[0]});
    model.guesses.push_back({Tag::template OfPart<Part::imaginary>::name, parts[1]});
  } else {
    model.guesses.push_back({Tag::name, lower<false>(model.guess_program, value)});
  }
}

/// Of two options of one kind the later holds; breakpoints add up.
template <bool Seams, class Value>
void add_argument(Model& model, const Value& value) {
  if constexpr (is_problem<Value>) {
    boost::hana::for_each(value.arguments,
                          [&model](const auto& part) { add_argument<Seams>(model, part); });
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
  constexpr bool is_complex = count_parts(S::unknowns) + count_parts(S::parameters) > 0;
  model.is_complex = is_complex;
  constexpr bool is_analytic = is_all_complex<S>(Eigenproblem ? 1 : 0) && !S::facts.not_analytic;
  model.is_analytic = is_analytic;
  model.eigenvalue_degree = Eigenproblem ? S::facts.degree.in_parameters : 0;
  if constexpr (!S::facts.on_t) {
    (add_argument<S::facts.rough_flux>(model, arguments), ...);
  }
  return model;
}

}  // namespace tiba::detail
