// Puts the values of an argument list's given parameters in its model and its expressions.
#pragma once

#include "tiba/problem.hpp"

namespace tiba::detail {

template <std::size_t N>
struct GivenStore {
  std::array<double, N> values{};
  std::array<GivenParameter, N> parameters{};
};

/// Lists them in the model. `read` are those that some relation or measurement reads, and `trial`
/// is as build_model_at takes it.
template <class Names, class... Arguments>
Binder<Names> add_givens(Model& model, GivenSet read, std::span<const double> trial,
                         const Arguments&... arguments) {
  auto& store = model.program.keep(GivenStore<Names::givens.size>{});
  model.program.given_partials.reserve(2 * store.values.size());
  model.program.kernels.reserve(model.program.kernels.capacity() + 2 * store.values.size());
  model.program.inputs.reserve(model.program.inputs.capacity() + 2 * store.values.size());
  model.program.owned.reserve(4 + 2 * store.values.size());
  Binder<Names> binder{store.values.data()};
  read |= Binder<Names>::end_bits;
  const auto note = [&]<class Value>([[maybe_unused]] const Value& part) {
    if constexpr (is_given<Value>) {
      for (const Symbol& symbol : Summary<Value>::givens) {
        const int index = Names::givens.find(symbol);
        const double own = symbol.part == Part::imaginary ? part.value.imag() : part.value.real();
        store.values[index] = trial.empty() ? own : trial[index];
        store.parameters[index] = {symbol.name,
                                   symbol.part,
                                   &store.values[index],
                                   (read & Binder<Names>::bit_of(symbol)) != 0,
                                   Summary<Value>::estimates > 0,
                                   part.low,
                                   part.high};
      }
    } else if constexpr (is_unknown_interval<Value>) {
      binder.ends = {Binder<Names>::template bit<decltype(part.from)>(),
                     Binder<Names>::template bit<decltype(part.to)>()};
    }
  };
  (for_each_part(arguments, note), ...);
  for (const int side : {0, 1}) {
    if (binder.ends[side] != 0) {
      model.given_ends[side] = store.parameters[std::countr_zero(binder.ends[side])].name;
    }
  }
  model.program.givens = store.parameters;
  model.wants_sensitivities = true;
  return binder;
}

/// An argument with numbers for its given parameters. The program keeps what has been rewritten.
template <class Names, class Value>
decltype(auto) bound_in([[maybe_unused]] Program& program,
                        [[maybe_unused]] const Binder<Names>& binder, const Value& value) {
  using Result = typename Bound<Names, Value>::Type;
  if constexpr (std::same_as<Result, Value> || is_measurement<Value>) {
    return value;
  } else if constexpr (is_unknown_interval<Value>) {
    return Result{binder.placed(value.from), binder.placed(value.to)};
  } else if constexpr (is_guess<Value>) {
    return program.keep(Result{value.target, binder(value.expression)});
  } else {
    return program.keep(Result{binder(value.residual)});
  }
}

}  // namespace tiba::detail
