#include "result/answer.hpp"

#include "curve/far_field.hpp"
#include "result/end_zeros.hpp"
#include "tiba/dsl/print.hpp"
#include "tiba/dsl/sensitivity.hpp"

namespace tiba::detail {
namespace {

/// Queries take what is below a curve's accuracy for zero. Without a cap they would find nothing
/// in a rough or refused solution.
constexpr double roughest_accuracy = 1e-6;

struct SensitivityName {
  std::string subject;
  std::string_view by;
};

/// Reads real(sensitivity(c, p)[3]) as real(c[3]) and p.
std::optional<SensitivityName> as_sensitivity(std::string_view name) {
  const std::size_t start = name.find(sensitivity_opening);
  const std::size_t comma = name.rfind(", ");
  if (start == std::string_view::npos || comma == std::string_view::npos || comma < start) {
    return std::nullopt;
  }
  const std::size_t first = start + sensitivity_opening.size();
  std::size_t end = comma + 2;
  for (int depth = 0; end + 1 < name.size() && (depth > 0 || name[end] != ')'); ++end) {
    depth += (name[end] == '(' ? 1 : 0) - (name[end] == ')' ? 1 : 0);
  }
  return SensitivityName{
      joined({name.substr(0, start), name.substr(first, comma - first), name.substr(end + 1)}),
      name.substr(comma + 2, end - comma - 2)};
}

const GivenAnswer* given_named(const Answer& answer, std::string_view name) {
  const auto found = std::find_if(answer.givens.begin(), answer.givens.end(),
                                  [name](const GivenAnswer& each) { return each.name == name; });
  return found == answer.givens.end() ? nullptr : &*found;
}

[[noreturn]] void throw_lack(const GivenAnswer& given) {
  throw std::domain_error(
      joined({"tiba: this solution has no sensitivity to ", given.name, ": ", given.lack}));
}

/// Null if there is no parameter of that name.
const double* parameter_rate(const Answer& answer, std::string_view of, const GivenAnswer& by) {
  static constexpr std::array<double, 2> whether_itself{0, 1};
  if (const GivenAnswer* const other = given_named(answer, of)) {
    return &whether_itself[other == &by ? 1 : 0];
  }
  const int index = place_among(answer.parameter_names, of);
  if (index == count(answer.parameter_names)) {
    return nullptr;
  }
  if (by.sensitivity.parameters.empty()) {
    throw_lack(by);
  }
  return &by.sensitivity.parameters[index];
}

}  // namespace

CurvePointer Answer::unknown(std::string_view name) const {
  if (const int index = place_among(unknown_names, name); index < count(unknown_names)) {
    return profile.unknowns[index];
  }
  const std::optional<SensitivityName> parsed = as_sensitivity(name);
  const int index = parsed ? place_among(unknown_names, parsed->subject) : count(unknown_names);
  if (!parsed || index == count(unknown_names)) {
    return nullptr;
  }
  const GivenAnswer& by = given(parsed->by);
  if (by.sensitivity.unknowns.empty()) {
    throw_lack(by);
  }
  return by.sensitivity.unknowns[index];
}

const double* Answer::parameter(std::string_view name) const {
  if (const int index = place_among(parameter_names, name); index < count(parameter_names)) {
    return &profile.parameters[index];
  }
  if (const GivenAnswer* const own = given_named(*this, name)) {
    return &own->value;
  }
  const std::optional<SensitivityName> parsed = as_sensitivity(name);
  return parsed ? parameter_rate(*this, parsed->subject, given(parsed->by)) : nullptr;
}

const GivenAnswer& Answer::given(std::string_view name) const {
  const GivenAnswer* const found = name == InFocus::name && given_in_focus >= 0
                                       ? &givens[given_in_focus]
                                       : given_named(*this, name);
  if (found == nullptr) {
    throw std::invalid_argument(
        joined({"tiba: a sensitivity is to a given parameter, and this "
                "solution was not found with given(",
                name, ", ...)"}));
  }
  return *found;
}

double Answer::rate(std::string_view of, std::string_view by) const {
  const double* const found = parameter_rate(*this, of, given(by));
  return found != nullptr ? *found : 0.0;
}

std::string name_of_part(std::string_view whole, Part part) {
  return joined({part == Part::real ? "real(" : "imag(", whole, ")"});
}

std::string subject_of(std::string_view name) {
  const std::optional<SensitivityName> parsed = as_sensitivity(name);
  return parsed ? parsed->subject : std::string(name);
}

bool reads_sensitivity(const Program& program) {
  return std::any_of(program.inputs.begin(), program.inputs.end(), [](const Input& input) {
    return input.is_shift() || as_sensitivity(input.name);
  });
}

Answer::Answer(const Model& model, Profile values) : profile(std::move(values)) {
  for (const Symbol& unknown : model.unknowns) {
    unknown_names.emplace_back(unknown.name);
  }
  for (const Symbol& parameter : model.parameters) {
    parameter_names.emplace_back(parameter.name);
  }
  for (const std::span<const Symbol> symbols : {model.unknowns, model.parameters}) {
    for (int k = 0; k < count(symbols) && model.is_complex; ++k) {
      parts.push_back(symbols[k].part);
    }
  }
  givens.reserve(model.program.givens.size());
  for (const GivenParameter& given : model.program.givens) {
    givens.push_back({std::string(given.name), given.part, *given.value});
  }
  for (const int side : {0, 1}) {
    if (const std::string_view name = std::max(model.unknown_ends[side], model.given_ends[side]);
        !name.empty()) {
      end_names[side] = name;
    }
  }
}

void finish_curves(const Profile& profile, double accuracy) {
  for (const CurvePointer& curve : profile.unknowns) {
    set_accuracy_and_far_field(*curve, std::clamp(accuracy, series_accuracy, roughest_accuracy));
  }
}

std::shared_ptr<Answer> make_answer(const Model& model, Profile profile, double accuracy) {
  finish_curves(profile, accuracy);
  auto answer = std::make_shared<Answer>(model, std::move(profile));
  enforce_end_zeros(model, answer->profile);
  return answer;
}

}  // namespace tiba::detail
