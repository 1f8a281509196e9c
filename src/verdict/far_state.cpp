#include "verdict/far_state.hpp"

#include "factor/scaling.hpp"
#include "numeric/dense_lu.hpp"
#include "numeric/growth_rates.hpp"
#include "system/conversion.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// The equations are tried at this many distances, each twice the last: out to 1e24 lengths.
constexpr int far_points = 80;
/// A drift of up to this many tolerances is within the promise.
constexpr double far_drift = 5;
/// A residual this small beside its terms is their rounding.
constexpr double residual_noise = 16 * epsilon;
/// The drift is taken to grow by these e-folds over its distance. A mode may resonate with one of
/// the two, so the smaller drift counts.
constexpr std::array trial_growths{0.7391, 1.3247};

/// Rates are sampled at distances this factor apart, so that a second peak is not stepped over.
/// After so many steps, some 30,000 lengths out, they widen to the second factor.
constexpr double scan_ratio = 1.0905;
constexpr int close_steps = 120;
constexpr double wide_scan_ratio = 4;
constexpr double farthest_scan = 1e24;
/// The growth within the truncation is taken over this many steps: its outer three quarters.
constexpr int inner_steps = 16;
/// Growth by fewer e-folds beyond the truncation keeps an error within the promise.
constexpr double harmless_growth = 2;
/// A mode that a far condition holds may grow like a power of x up to this, and one that none holds
/// by a little more than the solution itself.
constexpr double highest_held_power = 20;
constexpr double spare_power = 0.1;

/// The linearized equations along a solution, towards one infinite end.
class FarEquations {
 public:
  FarEquations(const Lengthened& truncation, int end)
      : layout_(truncation.problem.layout),
        profile_(truncation.candidate.profile),
        direction_(end == 0 ? -1 : 1),
        scalars_(profile_.parameters.begin(), profile_.parameters.end()) {
    const Interval whole = layout_.model.interval;
    centre_ = std::isfinite(whole.from) ? whole.from : (std::isfinite(whole.to) ? whole.to : 0.0);
    const Interval part = truncation.problem.domain;
    reach_ = std::abs((end == 0 ? part.from : part.to) - centre_);
    if (count(layout_.shared) > layout_.parameters) {
      const Grid grid(layout_, profile_.unknowns.front()->mesh->edges);
      const Vector dofs = to_dofs(grid, profile_);
      Scalars all;
      all.evaluate(grid, &dofs, 0);
      scalars_ = all.values;
    }
    for (const CurvePointer& curve : profile_.unknowns) {
      sizes_.push_back(magnitude(*curve));
    }
  }

  /// Of the truncation. All distances are from the finite end, or from 0 on a line.
  [[nodiscard]] double reach() const { return reach_; }

  [[nodiscard]] bool drifts(double distance, double tolerance) const {
    const Small<double> slots = slots_at(distance);
    const Pointwise far = equations(distance, slots);
    if (largest(far.residuals.data(), layout_.unknowns) == 0) {
      return false;
    }
    return std::all_of(trial_growths.begin(), trial_growths.end(), [&](double growth) {
      return drifts_at_rate(far, slots, direction_ * growth / distance, tolerance);
    });
  }

  /// Outwards, in falling order. Empty where the equations are not finite.
  Small<double> rates(double distance) {
    Partials partials = equations(distance, slots_at(distance)).partials;
    if (partials != last_partials_) {
      Partials matrix = first_order_form(layout_, partials);
      std::transform(matrix.begin(), matrix.end(), matrix.begin(),
                     [this](double entry) { return direction_ * entry; });
      last_rates_ = growth_rates({matrix.data(), matrix.size()}, layout_.states);
      last_partials_ = std::move(partials);
    }
    return last_rates_;
  }

 private:
  [[nodiscard]] Small<double> slots_at(double distance) const {
    Small<double> values;
    for (const Slot& slot : layout_.slots) {
      values.push_back(
          value_at(*profile_.unknowns[slot.unknown], centre_ + direction_ * distance, slot.order));
    }
    return values;
  }

  [[nodiscard]] Pointwise equations(double distance, const Small<double>& slots) const {
    return equations_at(layout_, centre_ + direction_ * distance, {slots.data(), slots.size()},
                        {scalars_.data(), scalars_.size()});
  }

  /// One Newton step for a correction that changes at `rate`, beside what rounding makes of it.
  [[nodiscard]] bool drifts_at_rate(const Pointwise& far, const Small<double>& slots, double rate,
                                    double tolerance) const {
    const int n = layout_.unknowns;
    Vector sizes;
    for (int j = 0; j < n; ++j) {
      sizes.push_back(std::max({sizes_[j], std::abs(slots[layout_.slot(j, 0)]), near_underflow}));
    }
    Vector matrix(static_cast<std::size_t>(n) * n);
    Vector terms(n);
    for (int k = 0; k < count(far.partials); ++k) {
      const int i = k / count(slots);
      const Slot& slot = layout_.slots[k % count(slots)];
      matrix[slot.unknown * n + i] += far.partials[k] * integer_power(rate, slot.order);
      terms[i] += std::abs(far.partials[k] * slots[k % count(slots)]);
    }
    const Vector rows = equilibrate(matrix, sizes);
    const DenseLu lu(std::move(matrix), n);
    Vector drift(n);
    Vector noise(n);
    for (int i = 0; i < n; ++i) {
      Vector column(n);
      column[i] = rows[i];
      lu.solve(column);
      for (int j = 0; j < n; ++j) {
        drift[j] += column[j] * far.residuals[i];
        noise[j] += std::abs(column[j]) * residual_noise * (terms[i] + std::abs(far.residuals[i]));
      }
    }
    return !std::equal(drift.begin(), drift.end(), noise.begin(), [=](double moved, double blur) {
      return !(std::abs(moved) > far_drift * tolerance + blur);
    });
  }

  const Layout& layout_;
  const Profile& profile_;
  double direction_;
  double centre_ = 0;
  double reach_ = 0;
  Small<double> scalars_;
  Small<double> sizes_;
  Partials last_partials_;
  Small<double> last_rates_;
};

/// The infinite ends at which the equations can be evaluated beyond the truncation.
Small<int> open_ends(const Lengthened& truncation) {
  Small<int> ends;
  for (const int end : {0, 1}) {
    if (truncation.candidate.profile.unknowns.front()->mesh->endless[end] &&
        !truncation.problem.layout.has_integrals) {
      ends.push_back(end);
    }
  }
  return ends;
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

/// For each mode, the e-folds by which it grows over the outer part of the truncation.
Small<double> growth_within(FarEquations& far, int states) {
  Small<double> grown(states);
  double distance = far.reach();
  for (int step = 0; step < inner_steps; ++step, distance /= scan_ratio) {
    const Small<double> rates = far.rates(distance / std::sqrt(scan_ratio));
    add_scaled(grown.data(), distance - distance / scan_ratio, rates.data(), count(rates));
  }
  return grown;
}

bool has_hidden_growth(const Lengthened& truncation, int end) {
  const Layout& layout = truncation.problem.layout;
  FarEquations far(truncation, end);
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
  for (const int end : open_ends(truncation)) {
    const FarEquations far(truncation, end);
    for (int point = 1; point <= far_points; ++point) {
      if (far.drifts(std::ldexp(far.reach(), point), truncation.tolerance)) {
        return Objection{LengthenInterval{"it is still drifting slowly there"}};
      }
    }
  }
  return no_objection;
}

Finding growing_modes_have_shown(const Lengthened& truncation) {
  const Small<int> ends = open_ends(truncation);
  return lengthen_unless(
      is_at_rest(truncation.candidate.profile) ||
          std::none_of(ends.begin(), ends.end(),
                       [&truncation](int end) { return has_hidden_growth(truncation, end); }),
      "it is unstable further out, where any small part of it would grow");
}

}  // namespace tiba::detail
