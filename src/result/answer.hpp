// What a Solution holds.
#pragma once

#include <string>

#include "curve/profile.hpp"
#include "tiba/detail/model.hpp"
#include "tiba/solution.hpp"

namespace tiba::detail {

struct Answer {
  Profile profile;
  Small<std::string, 2> unknown_names;
  Small<std::string, 2> parameter_names;
  std::vector<Solution> null_space;
  std::shared_ptr<const Answer> imaginary_part;  // of the mode of a real problem
  /// Of each unknown, then each parameter. Empty if all are real.
  std::vector<Part> parts;
  /// In the mode of a complex problem, what its one parameter leaves out.
  double imaginary_eigenvalue = 0;

  [[nodiscard]] Part part(int index) const { return parts.empty() ? Part::none : parts[index]; }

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

/// Names a profile's parts, and gives its curves their accuracy and their far field.
std::shared_ptr<Answer> make_answer(const Model& model, Profile profile, double accuracy);

}  // namespace tiba::detail
