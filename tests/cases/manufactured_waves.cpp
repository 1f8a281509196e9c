// Waves in uniform and layered media.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

/// The random units of a problem with waves, and about how many fit in its interval.
struct Medium {
  explicit Medium(Random& random)
      : tolerance(random.power_of_ten(-10, -4)),
        size(Frame::unit(random)),
        length(Frame::unit(random)),
        half_waves(std::floor(random.power_of_ten(0, random.chance(0.15) ? 2.8 : 1.6))) {}

  [[nodiscard]] auto setting(double from, double to) const {
    constexpr int unknowns_per_half_wave = 200;
    return problem(on(from, to), tiba::tolerance(tolerance),
                   max_unknowns(size_limit + unknowns_per_half_wave * half_waves));
  }

  /// Spread by the golden ratio, so that they keep step with no wave.
  [[nodiscard]] Points points(const Points& features = {}) const {
    constexpr int count = 60;
    Points points = crowded_points(0, length, features, 0.01 / half_waves);
    for (int i = 1; i <= count; ++i) {
      points.push_back(length * std::fmod(i * std::numbers::phi, 1.0));
    }
    std::sort(points.begin(), points.end());
    return points;
  }

  /// The square of the wavenumber that fits `count` half waves.
  [[nodiscard]] double stiffness(double count) const {
    const Real k = count * pi / length;
    return static_cast<double>(k * k);
  }

  double tolerance;
  double size;
  double length;
  double half_waves;
};

/// Beyond this amplification, a problem may be called singular.
Truth truth_of(Real amplification) {
  constexpr Real singular_amplification = 1e12;
  return amplification > singular_amplification ? Truth::nearly_singular : Truth::one;
}

// y'' + k^2 y = k^2 (level + tilt x), with values or slopes at both ends.
Trial resonance_trial(Random& random) {
  const Medium medium(random);
  const double length = medium.length;
  const bool exact = random.chance(0.25);
  const bool consistent = random.chance(0.4);
  const bool slopes = random.chance(0.4);
  const double side = random.sign();
  const double detuning = random.chance(0.3) ? random.between(0.05, 0.5) / medium.half_waves
                                             : random.power_of_ten(-15, -2);
  const double stiffness = medium.stiffness(medium.half_waves * (exact ? 1 : 1 + side * detuning));
  const Real k = std::sqrt(Real(stiffness));
  // A faint wave hides from a coarse grid, which then sees no resonance either.
  const bool faint = (consistent || !exact) && random.chance(0.4);
  const double strength = faint ? random.power_of_ten(-16, -3) : 1.0;
  const double level = !faint && random.chance(0.4) ? 0.0 : medium.size * random.between(0.3, 1);
  const double tilt = random.chance(0.5) ? 0.0 : medium.size / length * random.between(-1, 1);
  // The wave's own values or slopes at the ends; at resonance they must match.
  const double unit = slopes ? medium.size * static_cast<double>(k) : medium.size;
  const double wave_first = unit * strength * random.between(0.5, 1);
  const double excess = consistent ? 0.0 : random.power_of_ten(-2, 0);
  const double wave_last =
      wave_first * (std::fmod(medium.half_waves, 2) == 0 ? 1 : -1) * (1 + excess);
  const double first = wave_first + (slopes ? tilt : level);
  const double last = wave_last + (slopes ? tilt : level + tilt * length);
  Known known{.description = describe(exact ? "resonance," : "near-resonance,", medium.half_waves,
                                      "half waves, detuning", exact ? 0 : side * detuning, "excess",
                                      excess, "strength", strength, slopes ? "slopes" : "values"),
              .truth = consistent ? Truth::infinitely_many : Truth::none};
  if (!exact) {
    const Real sine = std::sin(k * length);
    const Real a = Real(first) - (slopes ? tilt : level);
    const Real b = Real(last) - (slopes ? tilt : level + Real(tilt) * length);
    known.amplification = static_cast<double>(k * length / std::abs(sine));
    known.truth = truth_of(known.amplification);
    known.points = medium.points();
    known.solution = [=](Real at) {
      const Real wave = slopes ? (a * std::cos(k * (length - at)) - b * std::cos(k * at)) / k
                               : a * std::sin(k * (length - at)) + b * std::sin(k * at);
      return level + tilt * at + wave / sine;
    };
  }
  const auto rest =
      problem(d2(y) + stiffness * y == stiffness * (level + tilt * x), medium.setting(0, length));
  return judge(slopes ? try_solve(d1(y)(0) == first, d1(y)(length) == last, rest)
                      : try_solve(y(0) == first, y(length) == last, rest),
               medium.tolerance, known);
}

// y'' + c y' + k^2 y = 0. A value at the far end fixes a wave where it has faded.
Trial damped_trial(Random& random) {
  const Medium medium(random);
  const double length = medium.length;
  const double fading = random.power_of_ten(-3, 1.8);
  const double damping = 2 * fading / length;
  const double stiffness =
      medium.stiffness(medium.half_waves + random.between(0.02, 0.98)) + damping * damping / 4;
  const Real k = std::sqrt(stiffness - Real(damping) * damping / 4);
  const bool initial = random.chance(0.4);
  const double last = medium.size * std::exp(-fading) * random.between(-1, 1);
  const Real sine = std::sin(k * length);
  const Real b =
      initial ? Real(medium.size) * damping / (2 * k)
              : (last * std::exp(Real(damping) * length / 2) - medium.size * std::cos(k * length)) /
                    sine;
  const auto phase = static_cast<double>(stiffness * length / k);  // its sensitivity to k^2
  const Known known{
      .description = describe("damped wave,", medium.half_waves, "half waves, fading", fading,
                              initial ? "initial values" : "end values"),
      .amplification =
          initial ? phase : phase * growth(fading) / static_cast<double>(std::abs(sine)),
      .points = medium.points(),
      .solution = [&](Real at) {
        return std::exp(-damping * at / 2) *
               (medium.size * std::cos(k * at) + b * std::sin(k * at));
      }};
  const auto rest = problem(d2(y) + damping * d1(y) + stiffness * y == 0, y(0) == medium.size,
                            medium.setting(0, length));
  return judge(initial ? try_solve(d1(y)(0) == 0, rest) : try_solve(y(length) == last, rest),
               medium.tolerance, known);
}

// A wave that starts faint, and that negative damping brings into view.
Trial swelling_trial(Random& random) {
  const Medium medium(random);
  const double length = medium.length;
  const double gain = random.between(1, 35);
  const double damping = -2 * gain / length;
  const double stiffness = medium.stiffness(medium.half_waves + 0.3) + damping * damping / 4;
  const Real k = std::sqrt(stiffness - Real(damping) * damping / 4);
  const double kick =
      medium.size * std::exp(-gain) * static_cast<double>(k) * random.power_of_ten(-3, 0);
  return judge(
      try_solve(d2(y) + damping * d1(y) + stiffness * (y - medium.size) == 0, y(0) == medium.size,
                d1(y)(0) == kick, medium.setting(0, length)),
      medium.tolerance,
      {.description = describe("swelling wave,", medium.half_waves, "half waves, gain", gain),
       .amplification = growth(gain) * static_cast<double>(stiffness * length / k),
       .points = medium.points(),
       .solution = [&](Real at) {
         return medium.size + kick / k * std::exp(-damping * at / 2) * std::sin(k * at);
       }});
}

// A cavity between two barriers, so nearly in tune that the little which leaks in fills it.
Trial cavity_trial(Random& random) {
  const Medium medium(random);
  const double half = medium.length;
  const double stiffness =
      medium.stiffness(std::floor(medium.half_waves / 2) + random.between(0.15, 0.45));
  const Real k = std::sqrt(Real(stiffness));
  const double detuning = random.power_of_ten(-14, -1);
  const auto height = static_cast<double>(std::pow(k * std::tan(k * half) * (1 + detuning), 2));
  const Real kappa = std::sqrt(Real(height));
  const double opacity = -std::log(detuning) + random.between(-1, 8);
  const double end = half + static_cast<double>(opacity / kappa);
  const Real rising = (std::cos(k * half) - k / kappa * std::sin(k * half)) / 2;
  const Real falling = std::cos(k * half) - rising;
  const auto even = [&](Real at) {
    const Real gain = std::exp(kappa * (std::abs(at) - half));
    return gain < 1 ? std::cos(k * at) : rising * gain + falling / gain;
  };
  const Real at_end = even(end);
  const Real amplification = (k + kappa) * end * std::exp(opacity) / std::abs(at_end);
  return judge(try_solve(d2(y) + where(x > -half && x < half, stiffness, -height) * y == 0,
                         y(-end) == medium.size, y(end) == medium.size, medium.setting(-end, end)),
               medium.tolerance,
               {.description = describe("cavity,", medium.half_waves, "half waves, detuning",
                                        detuning, "opacity", opacity),
                .truth = truth_of(amplification),
                .amplification = static_cast<double>(amplification),
                .points = crowded_points(-end, end, {-half, 0, half}, 0.01 / medium.half_waves),
                .solution = [&](Real at) { return medium.size * even(at) / at_end; }});
}

/// The solution that is zero at 0, through a wave region, a barrier and another wave region.
class Shot {
 public:
  Shot(Real k, Real kappa, Real entry, Real exit)
      : k_(k),
        kappa_(kappa),
        entry_(entry),
        exit_(exit),
        rising_((std::sin(k * entry) + k / kappa * std::cos(k * entry)) / 2),
        falling_(std::sin(k * entry) - rising_),
        value_(in_barrier(exit, 1)),
        slope_(kappa / k * in_barrier(exit, -1)) {}

  [[nodiscard]] Real operator()(Real at) const {
    if (at < exit_) {
      return at < entry_ ? std::sin(k_ * at) : in_barrier(at, 1);
    }
    return value_ * std::cos(k_ * (at - exit_)) + slope_ * std::sin(k_ * (at - exit_));
  }

  /// The amplitude beyond the barrier, had no phase been against it.
  [[nodiscard]] Real envelope() const {
    return (1 + k_ / kappa_) * (1 + kappa_ / k_) * std::exp(kappa_ * (exit_ - entry_)) / 2;
  }

 private:
  [[nodiscard]] Real in_barrier(Real at, Real sign) const {
    const Real gain = std::exp(kappa_ * (at - entry_));
    return rising_ * gain + sign * falling_ / gain;
  }

  Real k_;
  Real kappa_;
  Real entry_;
  Real exit_;
  Real rising_;
  Real falling_;
  Real value_;
  Real slope_;  // over k
};

Trial tunnel_trial(Random& random) {
  const Medium medium(random);
  const double length = medium.length;
  const double stiffness = medium.stiffness(medium.half_waves + random.between(0, 1));
  const double entry = length * random.between(0.2, 0.6);
  const double exit = entry + length * random.power_of_ten(-3, -0.5);
  const double opacity = random.power_of_ten(-1, 2.3);
  const double height = std::pow(opacity / (exit - entry), 2);
  const double last = random.chance(0.5) ? 0.0 : medium.size * random.power_of_ten(-6, 0);
  const Real k = std::sqrt(Real(stiffness));
  const Real kappa = std::sqrt(Real(height));
  const Shot forward(k, kappa, entry, exit);
  const Shot backward(k, kappa, Real(length) - exit, Real(length) - entry);
  const Real determinant = forward(length);  // the same for both shots
  const Real amplification = (k + kappa) * length * forward.envelope() / std::abs(determinant);
  return judge(try_solve(d2(y) + where(x > entry && x < exit, -height, stiffness) * y == 0,
                         y(0) == medium.size, y(length) == last, medium.setting(0, length)),
               medium.tolerance,
               {.description = describe("tunnel,", medium.half_waves, "half waves, opacity",
                                        opacity, "from", entry / length, "to", exit / length),
                .truth = truth_of(amplification),
                .amplification = static_cast<double>(amplification),
                .points = medium.points({entry, exit}),
                .solution = [&](Real at) {
                  return (medium.size * backward(length - at) + last * forward(at)) / determinant;
                }});
}

}  // namespace

Trial wave_trial(Random& random) {
  constexpr std::array variants{resonance_trial, resonance_trial, resonance_trial, damped_trial,
                                swelling_trial,  tunnel_trial,    cavity_trial};
  return variants.at(random.below(variants.size()))(random);
}

}  // namespace manufactured
