// Manufactured systems and integro-differential equations.
#include "cases/frame.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;
using Complex = std::complex<Real>;

/// The integral from 0 to `reach` of exp(rate t).
Complex exponential_integral(Complex rate, Real reach) {
  return (std::exp(rate * reach) - Real(1)) / rate;
}

/// The integral from 0 to `reach` of exp(rate r) r^-alpha, by its power series.
Complex weighted_integral(Complex rate, Real reach, Real alpha) {
  Complex total = 0;
  Complex term = std::pow(reach, 1 - alpha);
  for (int k = 0; k < 60; ++k) {
    total += term / (k + 1 - alpha);
    term *= rate * reach / Real(k + 1);
  }
  return total;
}

}  // namespace

Trial system_trial(Random& random) {
  constexpr unknown<"w"> w;
  const Frame frame(random);
  const RandomFunction first(random, 0.6);
  const RandomFunction second(random, 0.6);
  const double size = Frame::unit(random);
  const double weight = Frame::unit(random);
  const bool mild = random.chance(0.6);
  const auto draw = [&](double most) {
    const double strength = mild ? 0.2 : random.power_of_ten(-1, most);
    return Coefficient(random, strength * random.sign(), strength);
  };
  const Coefficient a = draw(3);
  const Coefficient b = draw(2);
  const Coefficient c = draw(1);
  const Coefficient e = draw(1.5);
  const auto f = [&](Real s) { return first(s, 2) + a(s) * first(s) + b(s) * second(s); };
  const auto g = [&](Real s) { return second(s, 1) + c(s) * first(s, 1) + e(s) * second(s); };
  const double inner = frame.point(random.between(0, 1));
  const OfX y_value = frame.scaled(std::cref(first), frame.size);
  const double per_y = 1 / frame.size;
  const Solution solution =
      try_solve(frame.weight * (per_y * frame.stretch(2) * d2(y) + frame.scaled(a, per_y) * y +
                                frame.scaled(b, 1 / size) * w) ==
                    frame.scaled(f, frame.weight),
                weight * (frame.stretch(1) / size * d1(w) +
                          frame.scaled(c, per_y * frame.stretch(1)) * d1(y) +
                          frame.scaled(e, 1 / size) * w) ==
                    frame.scaled(g, weight),
                y(frame.from) == y_value(frame.from), y(frame.to) == y_value(frame.to),
                w(inner) == frame.scaled(std::cref(second), size)(inner), frame.setting());
  Trial trial = frame.judge(solution, first, mild, mild ? "weak coupling" : "strong coupling");
  if (solution) {
    trial.error = std::max(trial.error, frame.error(solution[w], second, size));
  }
  return trial;
}

// y'' - q y + mu (Fredholm, with exp(c (x - t))) + nu (Volterra, with (x - t)^-alpha) = source
Trial integral_trial(Random& random) {
  const Frame frame(random);
  const RandomFunction exact(random, 0);
  const bool mild = random.chance(0.6);
  const double q = random.power_of_ten(-1, 2);
  const double mu = random.sign() * (mild ? random.between(0, 0.5) : random.power_of_ten(0, 2));
  const double nu = random.sign() * (mild ? random.between(0, 0.3) : random.power_of_ten(-1, 1));
  const double c = random.between(-1, 1);
  const double alpha = random.chance(0.8) ? 0.0 : random.between(-1, 0.8);
  const auto& wave = exact.waves.front();
  const auto source = [&](Real s) {
    const Complex over_all = std::exp(c * s) * exponential_integral(wave.rate - Real(c), 1);
    const Complex so_far = std::exp(wave.rate * s) * weighted_integral(-wave.rate, s, alpha);
    return exact(s, 2) - q * exact(s) +
           (wave.amplitude * (Real(mu) * over_all + Real(nu) * so_far)).real();
  };
  const double length = frame.stretch(1);
  const OfX value = frame.scaled(std::cref(exact), frame.size);
  const auto gap = (x - t) / length;
  return frame.judge(try_solve(frame.weight * (frame.stretch(2) * d2(y) - q * y +
                                               mu / length * fredholm(exp(c * gap) * y(t)) +
                                               nu / length * volterra(pow(gap, -alpha) * y(t))) ==
                                   frame.scaled(source, frame.weight * frame.size),
                               y(frame.from) == value(frame.from), y(frame.to) == value(frame.to),
                               frame.setting()),
                     exact, mild, describe("mu", mu, "nu", nu, "alpha", alpha));
}

}  // namespace manufactured
