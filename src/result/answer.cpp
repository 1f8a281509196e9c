#include "result/answer.hpp"

#include "curve/far_field.hpp"
#include "result/end_zeros.hpp"

namespace tiba::detail {
namespace {

/// Queries take what is below a curve's accuracy for zero. Without a cap they would find nothing
/// in a rough or refused solution.
constexpr double roughest_accuracy = 1e-6;

}  // namespace

std::shared_ptr<Answer> make_answer(const Model& model, Profile profile, double accuracy) {
  auto answer = std::make_shared<Answer>();
  for (const CurvePointer& curve : profile.unknowns) {
    set_accuracy_and_far_field(*curve, std::clamp(accuracy, series_accuracy, roughest_accuracy));
  }
  answer->profile = std::move(profile);
  for (const Symbol& unknown : model.unknowns) {
    answer->unknown_names.emplace_back(unknown.name);
  }
  for (const Symbol& parameter : model.parameters) {
    answer->parameter_names.emplace_back(parameter.name);
  }
  for (const std::span<const Symbol> symbols : {model.unknowns, model.parameters}) {
    for (int k = 0; k < count(symbols) && model.is_complex; ++k) {
      answer->parts.push_back(symbols[k].part);
    }
  }
  enforce_end_zeros(model, answer->profile);
  return answer;
}

}  // namespace tiba::detail
