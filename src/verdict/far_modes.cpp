#include "verdict/far_modes.hpp"

#include <numbers>

#include "verdict/far_equations.hpp"

namespace tiba::detail {
namespace {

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
/// A mode that decays faster than this power at the farthest distance is an exponential.
constexpr double highest_slow_power = 1e4;
/// A slower power of x may be the rounding of a constant.
constexpr double slowest_power = 1e-3;

/// The rates as far out as the equations are finite, each times that distance.
Small<double> farthest_powers(FarEquations& far) {
  for (double lengths = farthest_scan; lengths > 2; lengths = std::sqrt(lengths)) {
    if (Small<double> rates = far.rates(lengths * far.reach()); !rates.empty()) {
      std::transform(rates.begin(), rates.end(), rates.begin(),
                     [distance = lengths * far.reach()](double rate) { return rate * distance; });
      return rates;
    }
  }
  return {};
}

/// The conditions that read nothing but plain unknowns, or their derivatives, at an infinite end.
int plain_far_conditions(const Model& model, int end) {
  const auto is_plain = [&model, at = end == 0 ? -unbounded : unbounded](const Input& input) {
    return input.role == Role::point && input.from == at &&
           model.program.kernels[input.operand].is_symbol;
  };
  return static_cast<int>(
      std::count_if(model.conditions.begin(), model.conditions.end(), [&](int index) {
        const auto inputs = model.program.inputs_of(model.program.kernels[index]);
        return std::all_of(inputs.begin(), inputs.end(), is_plain);
      }));
}

/// Frozen coefficients give a power of x its true exponent only if it is the one slow mode of a
/// single equation. A complex equation has each mode twice.
int decaying_modes(const Small<double>& powers, const Layout& layout) {
  const bool is_scalar = layout.unknowns == 1 || layout.is_complex_scalar();
  const auto slow = std::count_if(powers.begin(), powers.end(), [](double power) {
    return std::abs(power) < highest_held_power;
  });
  const double least = is_scalar && slow == layout.unknowns ? slowest_power : highest_held_power;
  return static_cast<int>(std::count_if(powers.begin(), powers.end(),
                                        [least](double power) { return power < -least; }));
}

/// The conditions that read the solution at an infinite end, or integrate out to it.
int far_conditions(const Model& model, int end) {
  const auto reaches = [end](const Input& input) {
    return integrates_to(input, end) ||
           (input.role == Role::point && input.from == (end == 0 ? -unbounded : unbounded));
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

bool has_slow_mode(FarEquations& far) {
  const double distance = farthest_scan * far.reach();
  const Small<double> rates = far.rates(distance);
  return std::any_of(rates.begin(), rates.end(), [&](double rate) {
    return -rate * distance > highest_slow_power && -rate * far.reach() < 1;
  });
}

}  // namespace

bool modes_may_yet_act(const Lengthened& truncation) {
  return at_an_infinite_end(truncation.problem, truncation.candidate.profile,
                            [&truncation](FarEquations& far, int end) {
                              return has_slow_mode(far) || has_hidden_growth(truncation, far, end);
                            });
}

Finding slow_modes_have_acted(const Lengthened& truncation) {
  const Layout& layout = truncation.problem.layout;
  const auto meets_an_integral = [&layout](FarEquations& far, int end) {
    const auto reaches = [end](const Input& input) { return integrates_to(input, end); };
    return (layout.has_integrals ||
            std::any_of(layout.program.inputs.begin(), layout.program.inputs.end(), reaches)) &&
           has_slow_mode(far);
  };
  return lengthen_unless(
      !at_an_infinite_end(truncation.problem, truncation.candidate.profile, meets_an_integral),
      "a slow mode has yet to decay");
}

Finding far_conditions_have_modes_to_fix(const Lengthened& truncation) {
  const Layout& layout = truncation.problem.layout;
  const auto has_idle_condition = [&layout](FarEquations& far, int end) {
    const int free = layout.states - decaying_modes(farthest_powers(far), layout);
    return plain_far_conditions(layout.model, end) > free + count(layout.shared);
  };
  if (!layout.model.linear || layout.has_integrals ||
      !at_an_infinite_end(truncation.problem, truncation.candidate.profile, has_idle_condition)) {
    return no_objection;
  }
  return refusal(truncation.candidate, Status::inaccurate, many_decay_message);
}

Finding growing_modes_have_shown(const Lengthened& truncation) {
  const auto grows = [&truncation](FarEquations& far, int end) {
    return has_hidden_growth(truncation, far, end);
  };
  return lengthen_unless(
      is_at_rest(truncation.candidate.profile) ||
          !at_an_infinite_end(truncation.problem, truncation.candidate.profile, grows),
      "it is unstable further out, where any small part of it would grow");
}

}  // namespace tiba::detail
