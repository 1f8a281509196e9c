#include "verdict/far_drift.hpp"

#include <numbers>

#include "verdict/far_equations.hpp"

namespace tiba::detail {
namespace {

/// The equations are tried at this many distances, each twice the last: out to 1e24 lengths.
constexpr int far_points = 80;
/// A drift of up to this many tolerances is within the promise.
constexpr double far_drift = 5;
/// The drift is taken to grow by these e-folds over its distance. A mode may resonate with one of
/// the two, so the smaller drift counts.
constexpr std::array trial_growths{0.7391, 1.3247};
/// A change in an integrand this small beside its terms is their rounding.
constexpr double integrand_noise = 100 * epsilon;

/// Where the equations pull the solution to a state, the drift is its distance from that. Where
/// they do not, it is inversely as the trial growth, and that part adds up along the way.
bool drifts_too_far(const FarEquations& far, double allowed) {
  const double per_octave = std::numbers::ln2 / (1 / trial_growths[0] - 1 / trial_growths[1]);
  Vector total;
  for (int point = 1; point <= far_points; ++point) {
    const double distance = std::ldexp(far.reach(), point);
    const Vector slower = far.drift(distance, trial_growths[0], allowed);
    const Vector faster = far.drift(distance, trial_growths[1], allowed);
    total.resize(slower.size());
    if (all_finite(slower) && all_finite(faster)) {
      add_scaled(total, per_octave, slower);
      add_scaled(total, -per_octave, faster);
    }
    if (std::min(largest(slower), largest(faster)) > allowed || largest(total) > allowed) {
      return true;
    }
  }
  return false;
}

/// Integrals that only the check of the fluxes reads have no sources in the layout.
bool is_solved_for(const Layout& layout, const Input& input) {
  const auto index = static_cast<int>(&input - layout.program.inputs.data());
  return layout.sources[index].kind != Source::Kind::slot;
}

/// The integral of the operand's magnitude over the truncation, roughly.
double size_within(const FarEquations& far, const Input& integral) {
  const Vector edges = far.edge_distances();
  double total = 0;
  for (int i = 1; i < count(edges); ++i) {
    const double size = std::abs(far.integrand(integral, (edges[i - 1] + edges[i]) / 2).value);
    total += std::isfinite(size) ? size * (edges[i - 1] - edges[i]) : 0.0;
  }
  return total;
}

/// The polynomials that carry the solution are only as good as the tolerance. What the equations
/// add to them is good to rounding.
bool has_tail(const FarEquations& far, const Input& integral, double tolerance) {
  const double allowed = far_drift * tolerance * size_within(far, integral);
  double tail = 0;
  for (int point = 1; point <= far_points && !(std::abs(tail) > allowed); ++point) {
    const double distance = std::ldexp(far.reach(), point);
    const IntegrandValue plain = far.integrand(integral, distance);
    const double added =
        far.integrand(integral, distance, far.drift(distance, trial_growths[0], tolerance)).value -
        plain.value;
    const double height = (std::abs(plain.value) > tolerance * plain.terms ? plain.value : 0.0) +
                          (std::abs(added) > integrand_noise * plain.terms ? added : 0.0);
    tail += std::isfinite(height) ? height * distance * std::numbers::ln2 : 0.0;
  }
  return std::abs(tail) > allowed;
}

}  // namespace

Finding equations_hold_far_out(const Lengthened& truncation) {
  const auto drifts = [&truncation](const FarEquations& far, int /*end*/) {
    return drifts_too_far(far, far_drift * truncation.tolerance);
  };
  return lengthen_unless(
      !at_an_infinite_end(truncation.problem, truncation.candidate.profile, drifts),
      "it is still drifting slowly");
}

Finding integrals_have_no_tails(const Lengthened& truncation) {
  const std::vector<Input>& inputs = truncation.problem.model.program.inputs;
  const auto any_has_tail = [&](const FarEquations& far, int end) {
    return std::any_of(inputs.begin(), inputs.end(), [&](const Input& input) {
      return integrates_to(input, end) && is_solved_for(truncation.problem.layout, input) &&
             has_tail(far, input, truncation.tolerance);
    });
  };
  return lengthen_unless(
      !at_an_infinite_end(truncation.problem, truncation.candidate.profile, any_has_tail),
      "an integral still has a tail beyond that");
}

}  // namespace tiba::detail
