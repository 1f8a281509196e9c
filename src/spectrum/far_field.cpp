#include "spectrum/far_field.hpp"

#include <numbers>

#include "pencil/natural_size.hpp"
#include "pencil/sampling.hpp"
#include "system/rates.hpp"
#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

/// Out to 1e12 times the truncation.
constexpr int samples_per_octave = 2;
constexpr int samples = 40 * samples_per_octave;
constexpr double step_share = std::numbers::sqrt2 - 1;
/// The last so many samples show what the equations do for ever.
constexpr int last_samples = 8;
/// Those from this one on are 1e4 times as far as the truncation.
constexpr int first_distant = 27;
/// A rate that goes up and down by more than this share out there is that of a periodic medium.
constexpr double wavering_share = 1e-6;

/// A smaller fall between two samples is slower than that of x^-0.4, and counts as none.
constexpr double least_fall = 0.15;

/// Gaps are sought from 1e-6 to 1e12 natural sizes away, and their edges placed to rounding.
constexpr int nearest_doubling = -20;
constexpr int farthest_doubling = 40;
constexpr int bisections = 50;

/// A circle is sampled at so many points. Each step then narrows the arc about the best by a third,
/// down to rounding.
constexpr int circle_samples = 32;
constexpr int narrowing_steps = 90;

int conditions_at(const Model& model, double end) {
  return static_cast<int>(
      std::count_if(model.conditions.begin(), model.conditions.end(), [&](int index) {
        const auto inputs = model.program.inputs_of(model.program.kernels[index]);
        return std::any_of(inputs.begin(), inputs.end(), [end](const Input& input) {
          return input.role == Role::point && input.from == end;
        });
      }));
}

}  // namespace

FarField::FarField(const Model& model, const Truncation& truncation)
    : model_(model),
      problem_(model_, truncation.interval(), effort_, true, truncation.stages()),
      doubled_(problem_.layout),
      centre_(truncation.centre()),
      unit_(natural_eigenvalue(problem_)) {
  for (const int end : {0, 1}) {
    const auto side = end == 0 ? &Interval::from : &Interval::to;
    conditions_[end] = std::min(conditions_at(model, model.interval.*side), problem_.layout.states);
    for (int k = 0; k < samples && std::isinf(model.interval.*side); ++k) {
      const double offset =
          (problem_.domain.*side - centre_) * std::exp2(1.0 * k / samples_per_octave);
      // Data may overflow far out, long after it has settled.
      if (const Partials partials = partials_at(0, offset);
          !all_finite(partials.data(), count(partials))) {
        break;
      }
      offsets_[end].push_back(offset);
    }
    is_periodic_ = is_periodic_ || keeps_wavering(offsets_[end]);
  }
}

bool FarField::keeps_wavering(const Vector& offsets) const {
  int rises = 0;
  int falls = 0;
  double before = std::numeric_limits<double>::quiet_NaN();
  for (int k = samples - last_samples; k < count(offsets); ++k) {
    const Rates rates = local_rates(problem_.layout, partials_at(-unit_, offsets[k]), 0);
    const double now = rates.growing + rates.decaying + rates.oscillating;
    rises += now > before * (1 + wavering_share) ? 1 : 0;
    falls += now < before * (1 - wavering_share) ? 1 : 0;
    before = now;
  }
  return rises > 0 && falls > 0;
}

Partials FarField::partials_at(double eigenvalue, double offset) const {
  const Layout& layout = problem_.layout;
  Vector scalars(layout.parameters + layout.functionals.size());
  scalars.front() = eigenvalue;
  return equations_at(layout, centre_ + offset, Vector(layout.slots.size()), scalars).partials;
}

Partials FarField::complex_partials_at(Complex eigenvalue, double offset) const {
  const int degree = model_.eigenvalue_degree;
  const int slots = count(problem_.layout.slots);
  const int equations = problem_.layout.unknowns;
  const double unit = std::abs(eigenvalue);
  Partials whole(static_cast<std::size_t>(is_real() ? 4 : 1) * equations * slots);
  for (int m = 0; m <= degree; ++m) {
    const Partials own = partials_at(eigenvalue.real() + unit * sample_offsets[m], offset);
    const Complex weight = sample_weights(m, degree, eigenvalue.imag() / unit).front();
    for (int row = 0; row < (is_real() ? 2 : 1) * equations; ++row) {
      for (const int part : {0, 1}) {
        if (is_real()) {
          add_scaled(&whole[(2 * row + part) * slots], real_form(weight, row / equations, part),
                     &own[row % equations * slots], slots);
        } else {
          add_scaled(&whole[row * slots], real_form(weight, row % 2, part),
                     &own[(row - row % 2 + part) * slots], slots);
        }
      }
    }
  }
  return whole;
}

double FarField::fall_at(Complex eigenvalue, int end, int sample) const {
  const double offset = offsets_[end][sample];
  const bool is_doubled = is_real() && eigenvalue.imag() != 0;
  const Small<double> rates =
      growth_over(is_doubled ? doubled_.get() : problem_.layout,
                  eigenvalue.imag() == 0 ? partials_at(eigenvalue.real(), offset)
                                         : complex_partials_at(eigenvalue, offset),
                  offset);
  // Without derivatives, or beyond the range of doubles, nothing is carried outwards.
  if (rates.empty()) {
    return unbounded;
  }
  const int ruled_out = (is_doubled ? 2 : 1) * conditions_[end];
  const double above = ruled_out > 0 ? rates[ruled_out - 1] : -rates.front();
  const double below = ruled_out < count(rates) ? rates[ruled_out] : -rates.back();
  return step_share * (above - below) / 2;
}

bool FarField::is_continuous_at(Complex eigenvalue) const {
  for (const int end : {0, 1}) {
    const int size = count(offsets_[end]);
    for (int k = std::max(0, size - (is_periodic_ ? last_samples : 1)); k < size; ++k) {
      if (!(fall_at(eigenvalue, end, k) >= least_fall)) {
        return true;
      }
    }
  }
  return false;
}

std::optional<Interval> FarField::habitat(Complex eigenvalue) const {
  if (is_continuous_at(eigenvalue)) {
    return std::nullopt;
  }
  Interval part = problem_.domain;
  for (const int end : {0, 1}) {
    Vector falls;  // from the farthest sample inwards, as far as there are any
    int k = count(offsets_[end]);
    while (k > 0 && falls.emplace_back(fall_at(eigenvalue, end, k - 1)) >= least_fall) {
      --k;
    }
    double depth = 0;
    for (; k + 1 < count(offsets_[end]) && depth < faded_depth(problem_.tolerance); ++k) {
      depth += falls[offsets_[end].size() - 1 - k];
    }
    if (!offsets_[end].empty()) {
      (end == 0 ? part.from : part.to) = centre_ + offsets_[end][k];
    }
  }
  return part;
}

Complex FarField::slowest_on(Complex centre, double radius) const {
  const auto fall = [&](double angle) {
    double least = unbounded;
    for (const int end : {0, 1}) {
      if (!offsets_[end].empty()) {
        least = std::min(
            least, fall_at(centre + std::polar(radius, angle), end, count(offsets_[end]) - 1));
      }
    }
    return least;
  };
  constexpr double spacing = 2 * std::numbers::pi / circle_samples;
  Vector falls(circle_samples);
  for (int k = 0; k < circle_samples; ++k) {
    falls[k] = fall(k * spacing);
  }
  const auto best =
      static_cast<double>(std::min_element(falls.begin(), falls.end()) - falls.begin());
  Interval arc{(best - 1) * spacing, (best + 1) * spacing};
  for (int step = 0; step < narrowing_steps; ++step) {
    const double third = (arc.to - arc.from) / 3;
    arc = fall(arc.from + third) < fall(arc.to - third) ? Interval{arc.from, arc.to - third}
                                                        : Interval{arc.from + third, arc.to};
  }
  return centre + std::polar(radius, arc.from);
}

bool FarField::has_distant_waves(double eigenvalue) const {
  return std::any_of(offsets_.begin(), offsets_.end(), [&](const Vector& offsets) {
    return count(offsets) > first_distant &&
           std::any_of(offsets.begin() + first_distant, offsets.end(), [&](double offset) {
             const double slowest = 1 / std::abs(offset);
             return local_rates(problem_.layout, partials_at(eigenvalue, offset), slowest)
                        .oscillating > slowest;
           });
  });
}

double FarField::edge_between(double in_gap, double in_continuum) const {
  for (int step = 0; step < bisections; ++step) {
    const double middle = (in_gap + in_continuum) / 2;
    (is_continuous_at(middle) ? in_continuum : in_gap) = middle;
  }
  return in_continuum;
}

std::vector<Interval> FarField::gaps(double centre) const {
  Vector points{centre};
  for (int k = nearest_doubling; k <= farthest_doubling; ++k) {
    const double distance = std::ldexp(unit_, k);
    points.insert(points.end(), {centre - distance, centre + distance, -distance, distance});
  }
  sort_distinct(points);
  std::vector<Interval> found;
  bool was_continuous = true;
  for (int k = 0; k < count(points); ++k) {
    const bool continuous = is_continuous_at(points[k]);
    if (was_continuous && !continuous) {
      found.push_back({k == 0 ? -unbounded : edge_between(points[k], points[k - 1]), unbounded});
    } else if (continuous && !was_continuous) {
      found.back().to = edge_between(points[k - 1], points[k]);
    }
    was_continuous = continuous;
  }
  return found;
}

}  // namespace tiba::detail
