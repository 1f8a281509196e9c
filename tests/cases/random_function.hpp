// Random functions on [0, 1] with exact derivatives, in extended precision.
#pragma once

#include <cmath>
#include <complex>
#include <cstdint>
#include <limits>
#include <random>
#include <vector>

namespace manufactured {

using Real = long double;

/// Draws the same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double power_of_ten(double low, double high) { return std::pow(10.0, between(low, high)); }
  bool chance(double probability) { return between(0, 1) < probability; }
  double sign() { return chance(0.5) ? 1 : -1; }
  int below(int bound) { return static_cast<int>(engine_() % bound); }

 private:
  std::mt19937_64 engine_;
};

/// The real part of a sum of complex exponentials and simple poles. For one thread only.
class RandomFunction {
 public:
  /// Waves, end layers and inner spikes, each sharper as `sharpness` goes from 0 to 1.
  RandomFunction(Random& random, double sharpness) {
    waves.push_back({{random.between(0.5, 1), random.between(-1, 1)},
                     {random.between(-2, 2), random.between(0, 4)},
                     0});
    if (random.chance(0.4 * sharpness)) {
      waves.push_back(
          {{random.power_of_ten(-6, 0), 0}, {0, random.power_of_ten(1, 1 + 1.5 * sharpness)}, 0});
    }
    if (random.chance(0.5 * sharpness)) {
      const double end = random.below(2);
      waves.push_back({{random.between(-1, 1), 0},
                       {(2 * end - 1) * random.power_of_ten(1, 1 + 3 * sharpness), 0},
                       end});
    }
    if (random.chance(0.4 * sharpness)) {
      const double width = random.power_of_ten(-1 - 1.5 * sharpness, -1);
      pole_ = {random.between(0, 1), width};
      residue_ = std::polar<Real>(width * random.power_of_ten(-5, 0), random.between(0, 6));
    }
  }

  [[nodiscard]] Real operator()(Real s, int order = 0) const {
    std::complex<Real> total = residue_ / (s - pole_);
    for (int k = 1; k <= order; ++k) {
      total *= Real(-k) / (s - pole_);
    }
    if (s != last_point_) {
      last_point_ = s;
      last_terms_.clear();
      for (const Wave& wave : waves) {
        last_terms_.push_back(wave.amplitude * std::exp(wave.rate * (s - wave.origin)));
      }
    }
    for (std::size_t i = 0; i < waves.size(); ++i) {
      std::complex<Real> term = last_terms_[i];
      for (int k = 0; k < order; ++k) {
        term *= waves[i].rate;
      }
      total += term;
    }
    return total.real();
  }

  [[nodiscard]] double spike() const { return static_cast<double>(pole_.real()); }

  struct Wave {
    std::complex<Real> amplitude;
    std::complex<Real> rate;
    Real origin;
  };
  std::vector<Wave> waves;

 private:
  std::complex<Real> pole_{0.5, 1};
  std::complex<Real> residue_{0, 0};
  // A source asks for several derivatives at each point, and the exponentials are most of a trial.
  mutable Real last_point_ = std::numeric_limits<Real>::quiet_NaN();
  mutable std::vector<std::complex<Real>> last_terms_;
};

/// mean + swing * sin(frequency * s + phase)
struct Coefficient {
  Coefficient(Random& random, double its_mean, double its_swing)
      : mean(its_mean),
        swing(its_swing * random.between(0, 1)),
        frequency(random.between(0, 8)),
        phase(random.between(0, 6)) {}

  [[nodiscard]] double operator()(Real s) const {
    return mean + swing * std::sin(frequency * static_cast<double>(s) + phase);
  }

  double mean;
  double swing;
  double frequency;
  double phase;
};

}  // namespace manufactured
