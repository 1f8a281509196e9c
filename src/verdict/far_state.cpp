#include "verdict/far_state.hpp"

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

/// Rates are sampled at distances this factor apart, so that a second peak is not stepped over.
/// After so many steps, some 30,000 lengths out, they widen to the second factor.
constexpr double scan_ratio = 1.0905;
constexpr int close_steps = 120;
constexpr double wide_scan_ratio = 4;
constexpr double farthest_scan = 1e24;
/// The growth within the truncation must have lasted from this share of its reach on.
constexpr double inner_share = 0.25;
/// Growth by fewer e-folds beyond the truncation keeps an error within the promise.
constexpr double harmless_growth = 2;
/// A mode that a far condition holds may grow like a power of x up to this, and one that none holds
/// by a little more than the solution itself.
constexpr double highest_held_power = 20;
constexpr double spare_power = 0.1;

constexpr const char* drifting = "it is still drifting slowly";

template <class Test>
bool at_an_infinite_end(const Lengthened& truncation, const Test& test) {
  const Profile& profile = truncation.candidate.profile;
  for (const int end : {0, 1}) {
    if (profile.unknowns.front()->mesh->endless[end]) {
      FarEquations far(truncation.problem, profile, end);
      if (test(far, end)) {
        return true;
      }
    }
  }
  return false;
}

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

/// The conditions that read the solution at an infinite end, or integrate out to it.
int far_conditions(const Model& model, int end) {
  const double at = end == 0 ? -unbounded : unbounded;
  const auto reaches = [at](const Input& input) {
    return (input.role == Role::point && input.from == at) ||
           (input.role == Role::integrate && (input.whole || input.from == at || input.to == at));
  };
  return static_cast<int>(
      std::count_if(model.conditions.begin(), model.conditions.end(), [&](int index) {
        const auto inputs = model.program.inputs_of(model.program.kernels[index]);
        return std::any_of(inputs.begin(), inputs.end(), reaches);
      }));
}

/// For each mode, the e-folds by which it grows up to the end of the truncation, from wherever in
/// the inner part it was largest.
Small<double> growth_within(FarEquations& far, int states) {
  Small<double> grown(states);
  Small<double> least(states, unbounded);
  const Vector edges = far.edge_distances();
  for (int i = 1; i < count(edges); ++i) {
    const double half = (edges[i - 1] - edges[i]) / 2;
    for (const double gauss_point : {-std::numbers::inv_sqrt3, std::numbers::inv_sqrt3}) {
      const Small<double> rates = far.rates(edges[i] + half * (1 + gauss_point));
      add_scaled(grown.data(), half, rates.data(), count(rates));
    }
    for (int m = 0; m < states && edges[i] < inner_share * far.reach(); ++m) {
      least[m] = std::min(least[m], grown[m]);
    }
  }
  return least;
}

bool has_hidden_growth(const Lengthened& truncation, FarEquations& far, int end) {
  const Layout& layout = truncation.problem.layout;
  const Small<double> within = growth_within(far, layout.states);
  const double telling = std::log(truncation.tolerance / epsilon);
  const int held = far_conditions(layout.model, end);
  double own_power = 0;
  for (const CurvePointer& curve : truncation.candidate.profile.unknowns) {
    own_power = std::max(own_power, count(curve->beyond[end]) - 1.0);
  }
  Small<double> beyond(layout.states);
  double distance = far.reach();
  double ratio = scan_ratio;
  for (int step = 0; distance < farthest_scan * far.reach(); ++step) {
    const double middle = distance * std::sqrt(ratio);
    const Small<double> rates = far.rates(middle);
    for (int m = 0; m < count(rates); ++m) {
      const double power = m < held ? highest_held_power : own_power + spare_power;
      // Powers are let off, but do not count as decay.
      const double rate = rates[m] > 0 ? std::max(0.0, rates[m] - power / middle) : rates[m];
      beyond[m] += rate * middle * std::log(ratio);
      if (beyond[m] > harmless_growth && within[m] < telling) {
        return true;
      }
    }
    distance *= ratio;
    ratio = step < close_steps ? ratio : wide_scan_ratio;
  }
  return false;
}

/// A constant that solves the equations exactly stays a solution, however unstable.
bool is_at_rest(const Profile& profile) {
  return std::all_of(
      profile.unknowns.begin(), profile.unknowns.end(),
      [](const CurvePointer& curve) { return largest(derivative(*curve)->coefficients) == 0; });
}

}  // namespace

Finding equations_hold_far_out(const Lengthened& truncation) {
  const auto drifts = [&truncation](const FarEquations& far, int /*end*/) {
    return drifts_too_far(far, far_drift * truncation.tolerance);
  };
  return lengthen_unless(
      truncation.problem.layout.has_integrals || !at_an_infinite_end(truncation, drifts), drifting);
}

Finding slow_modes_have_acted(const Lengthened& truncation) {
  const auto has_slow_mode = [](FarEquations& far, int /*end*/) {
    const double distance = farthest_scan * far.reach();
    const Small<double> rates = far.rates(distance);
    return std::any_of(rates.begin(), rates.end(), [&](double rate) {
      return -rate * distance > highest_held_power && -rate * far.reach() < 1;
    });
  };
  return lengthen_unless(
      !truncation.problem.layout.has_integrals || !at_an_infinite_end(truncation, has_slow_mode),
      drifting);
}

Finding growing_modes_have_shown(const Lengthened& truncation) {
  const auto grows = [&truncation](FarEquations& far, int end) {
    return has_hidden_growth(truncation, far, end);
  };
  return lengthen_unless(
      is_at_rest(truncation.candidate.profile) || !at_an_infinite_end(truncation, grows),
      "it is unstable further out, where any small part of it would grow");
}

}  // namespace tiba::detail
