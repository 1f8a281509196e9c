// The arguments of fit_to_data, with their types erased.
#pragma once

#include <functional>
#include <variant>

#include "tiba/detail/model.hpp"
#include "tiba/function.hpp"

namespace tiba::detail {

/// What a solution gives for a real expression.
using Reading = std::variant<double, Function>;

struct Observable {
  std::string name;
  std::shared_ptr<const DataPoints> data;
  std::function<Reading(const Solution&)> value;
  /// To the parameter that the solution has in focus.
  std::function<Reading(const Solution&)> sensitivity;
};

struct FitTask {
  /// At these values of the given parameters; or, with none, at those in the arguments.
  std::function<Model(std::span<const double>)> model_at;
  std::vector<Observable> observables{};
};

}  // namespace tiba::detail
