// What a Solution holds, and the core's door into the public value types.
#pragma once

#include <string>

#include "function/curve.hpp"
#include "tiba/output.hpp"

namespace tiba::detail {

/// Values for every unknown and parameter, in the model's order and free of any grid.
struct Profile {
  Small<CurvePointer, 4> unknowns;
  Small<double, 4> parameters;
};

struct Answer {
  Profile profile;
  Small<std::string, 2> unknown_names;
  Small<std::string, 2> parameter_names;
  std::vector<Solution> null_space;
  std::shared_ptr<const Answer> imaginary_part;

  /// Null if there is none of that name.
  [[nodiscard]] CurvePointer unknown(std::string_view name) const {
    const auto found = std::find(unknown_names.begin(), unknown_names.end(), name);
    return found == unknown_names.end() ? nullptr : profile.unknowns[found - unknown_names.begin()];
  }
  [[nodiscard]] const double* parameter(std::string_view name) const {
    const auto found = std::find(parameter_names.begin(), parameter_names.end(), name);
    return found == parameter_names.end() ? nullptr
                                          : &profile.parameters[found - parameter_names.begin()];
  }
};

struct Access {
  static Function function(CurvePointer curve, std::string name = "f") {
    Function made;
    made.name_ = std::move(name);
    made.curve_ = std::move(curve);
    return made;
  }
  static Solution solution(std::shared_ptr<const Answer> answer, Report report) {
    return {std::move(answer), std::move(report)};
  }
  static const Curve& curve(const Function& function) { return *function.checked(); }
  static const std::string& name(const Function& function) { return function.name_; }
  static const Answer& answer(const Solution& solution) { return solution.checked(); }
  static const auto& columns(const Series& series) { return series.columns_; }
};

}  // namespace tiba::detail
