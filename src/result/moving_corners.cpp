#include "result/moving_corners.hpp"

namespace tiba::detail {
namespace {

/// Pieces of a smooth derivative meet more closely than this share of its magnitude.
constexpr double least_mismatch = 1e-6;
/// Where the solution's own pieces do not meet, by noise or at a jump that stays put, those of its
/// sensitivity miss by a like share.
constexpr double mismatch_ratio = 100;

/// At each edge, relative to the magnitude.
Vector mismatches(const Curve& curve, const Vector& edges) {
  const double size = std::max(magnitude(curve), near_underflow);
  Vector shares;
  for (const double at : edges) {
    shares.push_back(
        std::abs(value_at(curve, at, 0, Side::right) - value_at(curve, at, 0, Side::left)) / size);
  }
  return shares;
}

/// Of the derivatives below `order`.
std::optional<double> jump_of_sensitivity_alone(CurvePointer own, CurvePointer rate, int order,
                                                const Vector& edges) {
  const double least = std::max(least_mismatch, promised_error * rate->accuracy);
  for (int below = 0; below < order; ++below) {
    const Vector of_own = mismatches(*own, edges);
    const Vector of_rate = mismatches(*rate, edges);
    for (int k = 0; k < count(edges); ++k) {
      if (of_rate[k] > std::max(least, mismatch_ratio * of_own[k])) {
        return edges[k];
      }
    }
    own = derivative(*own);
    rate = derivative(*rate);
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> impulse_in_sensitivity(const Answer& answer, const Program& program,
                                             const Input& shift) {
  const auto& rates = answer.given(shift.name).sensitivity.unknowns;
  const auto& names = answer.unknown_names;
  const Vector& all = answer.profile.unknowns.front()->mesh->edges;
  const bool is_partial = shift.role == Role::integrate && !shift.whole;
  Vector edges;
  std::copy_if(all.begin() + 1, all.end() - 1, std::back_inserter(edges), [&](double at) {
    return !is_partial ||
           (at > std::min(shift.from, shift.to) && at < std::max(shift.from, shift.to));
  });
  for (const Input& input : program.inputs_of(program.kernels[shift.operand])) {
    const bool is_integrated =
        input.role == Role::unknown && (input.at_t || shift.role == Role::integrate);
    const auto j = std::find(names.begin(), names.end(), input.name) - names.begin();
    if (!is_integrated || j >= std::min(count(names), count(rates))) {
      continue;
    }
    if (const auto at =
            jump_of_sensitivity_alone(answer.profile.unknowns[j], rates[j], input.order, edges)) {
      return at;
    }
  }
  return std::nullopt;
}

}  // namespace tiba::detail
