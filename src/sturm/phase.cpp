#include "sturm/phase.hpp"

#include <numbers>

namespace tiba::detail {
namespace {

using std::numbers::pi;

/// A solution that starts this many e-folds from the core has forgotten its start.
constexpr double forgetting_depth = 16;
/// On a rougher slice the corrections could turn the solution over, and are left out.
constexpr double roughest_corrected = 4;
/// Below this q times the width squared, the recurrence for the basis functions cancels.
constexpr double series_limit = 0.5;
constexpr int series_length = 7;
/// Keeps q finite for a shift at the end of the range of doubles.
constexpr double largest_change = 1e100;
/// Corrections move the phase by less than this part of a half-turn.
constexpr double correction_bound = 0.2;

/// Ixaru's xi and eta 0 to 3, up to a positive factor: cos(k), sin(k) / k and so on for z = -k^2.
struct Basis5 {
  double xi;
  std::array<double, 4> eta;
};

Basis5 basis_at(double z) {
  if (std::abs(z) < series_limit) {
    // eta m is the sum over j of (z / 2)^j / (j! (2j + 2m + 1)!!).
    double second = 1;
    double third = 1;
    for (int j = series_length; j > 0; --j) {
      second = 1 + second * z * (0.5 / (j * (2 * j + 5)));
      third = 1 + third * z * (0.5 / (j * (2 * j + 7)));
    }
    second *= 1.0 / (3 * 5);
    third *= 1.0 / (3 * 5 * 7);
    const double first = z * third + 5 * second;
    const double zeroth = z * second + 3 * first;
    return {z * first + zeroth, {zeroth, first, second, third}};
  }
  const double root = std::sqrt(std::abs(z));
  const double fallen = z > 0 ? std::exp(-2 * root) : 0.0;
  const double xi = z > 0 ? 1 + fallen : std::cos(root);
  const double zeroth = (z > 0 ? 1 - fallen : std::sin(root)) / root;
  const double inverse = 1 / z;
  const double first = (xi - zeroth) * inverse;
  const double second = (zeroth - 3 * first) * inverse;
  return {xi, {zeroth, first, second, (first - 5 * second) * inverse}};
}

/// A solution on its way from one end. Its value is kept from being negative, and its slope is
/// taken in the direction of travel.
class Traveller {
 public:
  Traveller(const Slicing& slicing, double lambda, int end, int first)
      : lambda_(lambda), heading_(1 - 2 * end), end_(end), state_(slicing.ends[end]) {
    const int outermost = end == 0 ? 0 : count(slicing.slices) - 1;
    const Slice& slice = slicing.slices[first];
    if (slicing.is_infinite(end) ||
        first != outermost + (slicing.is_singular(end) ? heading_ : 0)) {
      const double q = std::clamp(slice.q(lambda)[2 * end], 0.0, largest_change);
      state_ = {1, std::sqrt(q) - heading_ * slice.lean(end)};
    }
  }

  void cross(const Slice& slice) {
    const double width = 2 * slice.half_width();
    Parabola q(slice.q(lambda_));
    if (!(roughness(q, width) <= roughest_corrected)) {
      q.mean = slice.q(lambda_)[1];
      q.tilt = q.bend = 0;
    }
    const double z = std::clamp(q.mean * width * width, -largest_change, largest_change);
    const double tilt = heading_ * q.tilt * width * width / 2;
    const double bend = q.bend * width * width / 2;
    const double square = tilt * tilt / 6;
    const auto [xi, eta] = basis_at(z);
    const double u = state_.value;
    const double rise = (state_.slope + heading_ * slice.lean(end_) * u) * width;
    double next = (xi - tilt * eta[1] - square * eta[2]) * u +
                  (eta[0] - bend * eta[2] - square * eta[3]) * rise;
    double next_rise = (z * (eta[0] + bend * eta[2]) - square * (eta[1] + 7 * eta[2])) * u +
                       (xi + tilt * eta[1] - square * eta[2]) * rise;
    const bool flips = next < 0 || (next == 0 && next_rise < 0);
    zeros_ += zeros_across(z, flips, rise < 0);
    const double factor =
        (flips ? -1 : 1) / (std::abs(next) + std::abs(next_rise) + near_underflow);
    next *= factor;
    next_rise *= factor;
    state_ = {next, next_rise / width - heading_ * slice.lean(1 - end_) * next};
  }

  /// Through the left edge of a slice.
  void pass(const Transfer& passage) {
    state_.slope = heading_ > 0 ? passage.gain * state_.slope + passage.kick * state_.value
                                : (state_.slope + passage.kick * state_.value) / passage.gain;
  }

  /// In half-turns, where u turns at about `rate`, and `lean` is as for a slice.
  [[nodiscard]] double phase(double rate, double lean) const {
    return zeros_ +
           std::atan2(rate * state_.value, state_.slope + heading_ * lean * state_.value) / pi;
  }

 private:
  /// The signs at the two edges give the parity, and the mean of q the count to within one.
  static double zeros_across(double z, bool flips, bool was_falling) {
    if (z > -pi * pi / 4) {
      return flips ? 1 : 0;
    }
    const double half_turns = std::sqrt(-z) / pi;
    const double whole = std::floor(half_turns + 0.5);
    if ((whole != 2 * std::floor(whole / 2)) == flips) {
      return whole;
    }
    const bool more =
        std::abs(half_turns - whole) > correction_bound ? half_turns > whole : was_falling;
    return whole + (more ? 1 : -1);
  }

  double lambda_;
  int heading_;
  int end_;
  Direction state_;
  double zeros_ = 0;
};

/// The slice to start from, going out from one of the core.
int start_of(const Slicing& slicing, double lambda, int end, int index) {
  const int inset = slicing.is_singular(end) ? 1 : 0;
  const int outermost = end == 0 ? inset : count(slicing.slices) - 1 - inset;
  const int step = 2 * end - 1;
  for (double depth = 0; step * index < step * outermost && depth < forgetting_depth;) {
    index += step;
    const Slice& slice = slicing.slices[index];
    depth += 2 * slice.half_width() * std::sqrt(std::max(0.0, slice.q(lambda)[1]));
  }
  return step * index < step * outermost ? index : outermost;
}

}  // namespace

double phase_at(const Slicing& slicing, double lambda) {
  const std::vector<Slice>& slices = slicing.slices;
  const Core core = slicing.core(lambda);
  const int first = start_of(slicing, lambda, 0, core.first);
  const int last = start_of(slicing, lambda, 1, core.last);
  // The two meet after the slice on which they turn most, where the phase is smoothest in lambda.
  const auto turning = [&](int s) {
    return -slices[s].q(lambda)[1] * slices[s].half_width() * slices[s].half_width();
  };
  int meeting = std::clamp(core.first, first, last);
  for (int s = meeting + 1; s <= std::min(core.last, last); ++s) {
    meeting = turning(s) > turning(meeting) ? s : meeting;
  }
  Traveller from_left(slicing, lambda, 0, first);
  for (int s = first; s <= meeting; ++s) {
    if (s > first) {
      from_left.pass(slices[s].passage);
    }
    from_left.cross(slices[s]);
  }
  Traveller from_right(slicing, lambda, 1, last);
  for (int s = last; s > meeting; --s) {
    from_right.cross(slices[s]);
    from_right.pass(slices[s].passage);
  }
  const double length = slices[core.last].right - slices[core.first].left;
  const double rate = std::sqrt(std::min(std::abs(slices[meeting].q(lambda)[1]), largest_change) +
                                1 / (length * length));
  const double lean = slices[meeting].lean(1);
  return from_left.phase(rate, lean) + from_right.phase(rate, lean) - 1;
}

}  // namespace tiba::detail
