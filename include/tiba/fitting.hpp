// Fitting the parameters of a problem to data.
#pragma once

#include "tiba/detail/build_model.hpp"
#include "tiba/detail/fit_task.hpp"
#include "tiba/dsl/print.hpp"
#include "tiba/dsl/sensitivity.hpp"
#include "tiba/dsl/symbols.hpp"
#include "tiba/fit.hpp"

namespace tiba {

namespace detail {

Fit fit_task(const FitTask& task);

template <Expression E>
auto measurement(const E& e, DataPoints data) {
  constexpr Facts facts = facts_v<E>;
  static_assert(!facts.is_complex,
                "tiba: a complex expression needs complex values; for real ones, measure real(e), "
                "imag(e) or abs(e)");
  static_assert(!facts.has_sensitivity, "tiba: a sensitivity cannot be measured");
  return Measurement<E>{e, std::make_shared<const DataPoints>(std::move(data))};
}

template <Expression E, ComplexNumbers Values>
auto measurement_of_parts(const E& e, const Values& values, DataPoints real_data) {
  DataPoints imaginary_data = real_data;
  for (const auto& value : values) {
    real_data.values.push_back(value.real());
    imaginary_data.values.push_back(value.imag());
  }
  return problem(measurement(real(e), std::move(real_data)),
                 measurement(imag(e), std::move(imaginary_data)));
}

template <Expression E, class Values>
auto measurement_of(const E& e, const Values& values, DataPoints data) {
  if constexpr (ComplexNumbers<Values>) {
    return measurement_of_parts(e, values, std::move(data));
  } else {
    data.values = copied(values);
    return measurement(e, std::move(data));
  }
}

template <class Values>
concept MeasuredValues = Numbers<Values> || ComplexNumbers<Values>;

template <Expression E>
Observable observable_of(const Measurement<E>& measured) {
  const E& e = measured.expression;
  return {to_string(e), measured.data, [&e](const Solution& at) { return Reading(at[e]); },
          [&e](const Solution& at) { return Reading(at[total_derivative<InFocus>(e)]); }};
}

}  // namespace detail

/// A parameter to fit, from `start` and between the bounds. It needs no condition.
template <detail::Expression Parameter>
constexpr auto estimate(const Parameter& /*parameter*/, double start, double low = -infinity,
                        double high = infinity) {
  if constexpr (detail::ParameterPlace<Parameter>) {
    return detail::GivenValue<Parameter, true>{start, low, high};
  } else {
    static_assert(
        detail::never<Parameter>,
        "tiba: estimate takes a real parameter itself; write a complex one as a + 1i * b");
    return detail::GivenValue<parameter<"p">, true>{};
  }
}

/// Values of e at the points xs, in any order. They are copied. Complex values count as their real
/// parts and then their imaginary parts.
template <detail::Expression E, detail::Numbers Xs = std::vector<double>,
          detail::MeasuredValues Values = std::vector<double>>
auto measured(const E& e, const Xs& xs, const Values& values) {
  return detail::measurement_of(e, values, {detail::copied(xs), {}, {}});
}

/// The same, with the standard deviation of each.
template <detail::Expression E, detail::Numbers Xs = std::vector<double>,
          detail::MeasuredValues Values = std::vector<double>,
          detail::Numbers Sigmas = std::vector<double>>
auto measured(const E& e, const Xs& xs, const Values& values, const Sigmas& sigmas) {
  return detail::measurement_of(e, values, {detail::copied(xs), {}, detail::copied(sigmas)});
}

/// The same, with one standard deviation for all.
template <detail::Expression E, detail::Numbers Xs = std::vector<double>,
          detail::MeasuredValues Values = std::vector<double>, detail::Arithmetic Sigma>
auto measured(const E& e, const Xs& xs, const Values& values, Sigma sigma) {
  const auto size = std::distance(std::begin(values), std::end(values));
  return measured(e, xs, values, std::vector<double>(size, static_cast<double>(sigma)));
}

/// One measurement of a number, such as d1(y)(0) or integrate(y).
template <detail::Expression E, detail::Arithmetic Value, detail::Arithmetic... Sigma>
requires(sizeof...(Sigma) <= 1) auto measured(const E& e, Value value, Sigma... sigma) {
  static_assert(!detail::facts_v<E>.on_x,
                "tiba: say where a function was measured, as in measured(y, xs, values) or "
                "measured(y(0.5), value)");
  detail::DataPoints data{{}, {static_cast<double>(value)}, {}};
  (data.sigmas.emplace(1, static_cast<double>(sigma)), ...);
  return detail::measurement(e, std::move(data));
}

/// The estimated parameters with the least sum of squared residuals, each over its sigma, that a
/// descent from their starts finds. The report says if there are none. Throws
/// std::invalid_argument for bad data.
template <detail::Argument... Arguments>
requires detail::MeantForTiba<Arguments...>
[[nodiscard]] Fit fit_to_data(const Arguments&... arguments) {
  detail::FitTask task{[&](std::span<const double> trial) {
    return detail::build_model_at<detail::Purpose::fit>(trial, arguments...);
  }};
  const auto note = [&]<class Value>([[maybe_unused]] const Value& part) {
    if constexpr (detail::is_measurement<Value>) {
      task.observables.push_back(detail::observable_of(part));
    }
  };
  (detail::for_each_part(arguments, note), ...);
  return detail::fit_task(task);
}

}  // namespace tiba
