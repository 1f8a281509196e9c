// What a Solution holds.
#pragma once

#include <string>

#include "curve/profile.hpp"
#include "tiba/detail/model.hpp"
#include "tiba/solution.hpp"

namespace tiba::detail {

/// A given parameter, and the derivative by it of each unknown and parameter.
struct GivenAnswer {
  std::string name;
  Part part = Part::none;
  double value = 0;
  /// A mode's may hold parameters alone. In a mode's, the imaginary part of the eigenvalue's
  /// derivative follows the real part.
  Profile sensitivity{};
  std::string lack{};  // why that does not hold all, if it does not
};

struct Answer {
  /// With the model's names and given values. The profile is taken as it is.
  Answer(const Model& model, Profile values);

  Profile profile;
  Small<std::string, 2> unknown_names;
  Small<std::string, 2> parameter_names;
  std::vector<Solution> null_space;
  std::shared_ptr<const Answer> imaginary_part;  // of the mode of a real problem
  /// Of each unknown, then each parameter. Empty if all are real.
  std::vector<Part> parts;
  /// In the mode of a complex problem, what its one parameter leaves out.
  double imaginary_eigenvalue = 0;
  std::vector<GivenAnswer> givens;
  std::array<std::string, 2> end_names;  // the parameters that are ends, given or found
  int given_in_focus = -1;               // the one that InFocus stands for

  [[nodiscard]] Part part(int index) const { return parts.empty() ? Part::none : parts[index]; }

  // Each gives null if there is none of that name. The name may be that of a sensitivity. They then
  // throw as `given` does, and std::domain_error if it is lacking.
  [[nodiscard]] CurvePointer unknown(std::string_view name) const;
  [[nodiscard]] const double* parameter(std::string_view name) const;

  /// Throws std::invalid_argument unless that parameter was given.
  [[nodiscard]] const GivenAnswer& given(std::string_view name) const;
  /// The derivative of a parameter by a given one; zero if the name is empty.
  [[nodiscard]] double rate(std::string_view of, std::string_view by) const;
};

/// An answer whose curves have their accuracy and their far field.
std::shared_ptr<Answer> make_answer(const Model& model, Profile profile, double accuracy);

/// Gives curves their accuracy and their far field.
void finish_curves(const Profile& profile, double accuracy);

/// The name of the real or the imaginary part of `whole`, as real(u).
std::string name_of_part(std::string_view whole, Part part);
/// The unknown or parameter that a name such as sensitivity(y, p) is about; or the name itself.
std::string subject_of(std::string_view name);
/// Whether a query takes a sensitivity of an unknown, or at a point or a limit.
bool reads_sensitivity(const Program& program);

}  // namespace tiba::detail
