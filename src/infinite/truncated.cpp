#include "infinite/truncated.hpp"

#include "curve/far_field.hpp"
#include "verdict/settling.hpp"

namespace tiba::detail {
namespace {

/// The way to infinity is judged by small differences, which a rougher solution would not show.
constexpr double loosest_tolerance = 1e-5;
/// Two truncations are compared, so each takes a quarter and leaves half for the real change.
constexpr double truncation_margin = 4;
/// Endless waves would fill any limit, one truncation after another.
constexpr double default_max_unknowns = 2e5;

}  // namespace

Truncated::Truncated(Model whole, const Truncation& truncation, Effort& effort)
    : model(std::move(whole)),
      problem(model, truncation.interval(), effort, false, truncation.stages()),
      tolerance(std::min(problem.tolerance, loosest_tolerance)) {
  problem.tolerance = tolerance / truncation_margin;
  problem.max_unknowns =
      model.max_unknowns.value_or(std::min(problem.max_unknowns, default_max_unknowns));
}

void Truncated::fit_far_fields(const Profile& profile) const {
  for (const CurvePointer& curve : profile.unknowns) {
    set_accuracy_and_far_field(*curve, tolerance / far_field_margin);
  }
}

}  // namespace tiba::detail
