// Complex problems. Errors are relative to the largest modulus.
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

using Wide = std::complex<Real>;
using Value = std::complex<double>;
using ExactValue = std::function<Wide(Real)>;
using ComplexOfX = std::function<Value(double)>;

constexpr complex_unknown<"u"> u;

/// Often on an axis or within rounding of one, where one part has no digits of its own.
Value random_phase(Random& random) {
  const std::array<Value, 4> axes{1.0, 1i, -1.0, -1i};
  const Value axis = axes.at(random.below(4));
  if (random.chance(0.3)) {
    return axis;
  }
  return axis *
         std::polar(1.0, random.chance(0.4) ? random.power_of_ten(-18, -2) : random.between(0, 2));
}

/// `known.solution` is left empty.
Trial judge_complex(const Solution& solution, double tolerance, const Known& known,
                    const ExactValue& exact) {
  constexpr double margin = 1000;  // of the tolerance over the magnified rounding
  Trial trial{.report = solution.report(),
              .tolerance = tolerance,
              .well_conditioned =
                  known.truth == Truth::one &&
                  margin * known.amplification * std::numeric_limits<double>::epsilon() < tolerance,
              .description = known.description,
              .truth = known.truth};
  if (solution && exact) {
    const ComplexFunction found = solution[u];
    Real worst = 0;
    Real largest = 0;
    for (const double at : known.points) {
      const Real gap = std::abs(Wide(found(at)) - exact(at));
      worst = gap <= worst ? worst : gap;
      largest = std::max(largest, std::abs(exact(at)));
    }
    trial.error = static_cast<double>(worst / largest);
  }
  trial.null_space_fits =
      solution.status() != Status::infinitely_many || solution.null_space().size() == 1;
  return trial;
}

/// phase (f + i share g) on [0, 1].
struct RandomComplex {
  RandomComplex(Random& random, double sharpness)
      : phase(random_phase(random)),
        share(random.chance(0.3) ? 0.0 : (random.chance(0.5) ? 1.0 : random.power_of_ten(-16, 0))),
        first(random, sharpness),
        second(random, sharpness) {}

  Wide operator()(Real s, int order = 0) const {
    return phase * Wide(first(s, order), share * second(s, order));
  }

  Wide phase;
  Real share;
  RandomFunction first;
  RandomFunction second;
};

// a (u'' + p u' - q u - c |u|^2 u + b conj(u)) = source, in random units. The real part of q
// outweighs p and b, so there is one solution.
template <bool Nonlinear>
Trial smooth_trial(Random& random) {
  const Frame frame(random);
  const RandomComplex exact(random, Nonlinear ? 0.3 : 0.8);
  const Value a = frame.weight * random_phase(random);
  const Value p = random.between(0, 2) * random_phase(random);
  const Value q(random.power_of_ten(0.5, 3),
                random.chance(0.4) ? 0.0 : random.sign() * random.power_of_ten(-3, 4));
  const Value b = random.chance(0.5) ? 0.0 : random_phase(random);
  const double c = Nonlinear ? random.power_of_ten(-2, 1) : 0.0;
  const ComplexOfX source = [&](double at) {
    const Real s = frame.position(at);
    const Wide value = exact(s);
    return a * Value(exact(s, 2) + Wide(p) * exact(s, 1) -
                     (Wide(q) + c * std::norm(value)) * value + Wide(b) * std::conj(value));
  };
  const ExactValue solution = [&](Real at) {
    return Real(frame.size) * exact((at - frame.from) / frame.length);
  };
  const auto w = u / frame.size;
  const auto linear = frame.stretch(2) * d2(u) / frame.size +
                      p * (frame.stretch(1) / frame.size) * d1(u) - q * w + b * conj(w);
  const auto rest = problem(u(frame.from) == Value(solution(frame.from)),
                            u(frame.to) == Value(solution(frame.to)), frame.setting());
  const Known known{
      .description = describe("smooth, q", q, "b", b, "c", c, "share", exact.share),
      .amplification = 100,
      .points = crowded_points(frame, {exact.first.spike(), exact.second.spike()}, 1e-5)};
  if constexpr (Nonlinear) {
    return judge_complex(try_solve(a * (linear - c * norm(w) * w) == source, rest), frame.tolerance,
                         known, solution);
  } else {
    return judge_complex(try_solve(a * linear == source, rest), frame.tolerance, known, solution);
  }
}

// A string in a drift that only turns its phase, driven at or near a resonance.
Trial resonance_trial(Random& random) {
  const Units units(random);
  const double length = units.length;
  const double half_waves = 1 + random.below(30);
  const bool is_exact = random.chance(0.3);
  const bool consistent = random.chance(0.5);
  const double turn = random.chance(0.5) ? 0.0 : random.between(-8, 8) / length;
  const Wide detuning =
      is_exact ? 0.0 : random.power_of_ten(-14, -0.5) / half_waves * random_phase(random);
  const Wide wanted = (Real(1) + detuning) * (half_waves * pi / length);
  const Value stiffness(wanted * wanted - Real(turn) * turn);
  const Wide k = std::sqrt(Wide(stiffness) + Real(turn) * turn);
  const Value first = units.size * random_phase(random);
  const Wide twist = std::polar<Real>(1, Real(turn) * length);
  const Value last = Value(twist) * first * (std::fmod(half_waves, 2) == 0 ? 1.0 : -1.0) *
                     (consistent ? 1.0 : 1.0 + 0.3i);
  Known known{.description = describe("resonance,", half_waves, "half waves, detuning", detuning,
                                      "turn", turn * length),
              .truth = consistent ? Truth::infinitely_many : Truth::none};
  ExactValue exact;
  if (!is_exact) {
    known.amplification =
        static_cast<double>(std::abs(k * Real(length) / std::sin(k * Real(length))));
    known.truth = known.amplification > 1e12 ? Truth::nearly_singular : Truth::one;
    known.points = crowded_points(0, length, {0.3137 * length}, 1e-3);
    exact = [=](Real at) {
      return std::polar<Real>(1, turn * at) *
             (Wide(first) * std::sin(k * (length - at)) + Wide(last) / twist * std::sin(k * at)) /
             std::sin(k * Real(length));
    };
  }
  return judge_complex(try_solve(d2(u) - 2i * turn * d1(u) + stiffness * u == 0, u(0) == first,
                                 u(length) == last, units.setting(0, length)),
                       units.tolerance, known, exact);
}

// A critical layer: the leading coefficient passes zero at a small distance, and the logarithm
// gains i pi there. A faint one hides behind a constant.
Trial critical_layer_trial(Random& random) {
  const Units units(random);
  const double length = units.length;
  const double distance = random.power_of_ten(-9, -1);
  const Value pole = length * Value(random.chance(0.3) ? 0.0 : random.between(-0.9, 0.9),
                                    random.sign() * distance);
  const Value factor = random_phase(random);
  const Wide strength = random.power_of_ten(random.chance(0.5) ? -9 : -1, 0) * random_phase(random);
  const int power = random.chance(0.6) ? 0 : 1 + random.below(3);
  const ExactValue exact = [=](Real at) {
    const Wide z = (at - Wide(pole)) / Real(length);
    return Real(units.size) * (Real(1) + strength * std::pow(z, power) * std::log(z));
  };
  const auto z = (x - pole) / length;
  const Known known{.description = describe("critical layer at", pole / length, "strength",
                                            strength, "power", power),
                    .amplification = std::pow(distance, -std::max(1, power)),
                    .points = crowded_points(-length, length, {pole.real()}, distance / 10)};
  const auto rest = problem(u(-length) == Value(exact(-length)), units.setting(-length, length));
  return judge_complex(
      power == 0 && random.chance(0.5)
          ? try_solve(d1(factor * z * d1(u)) == 0, u(length) == Value(exact(length)), rest)
          : try_solve(factor * (z * length * d1(u) - power * (u - units.size)) ==
                          factor * units.size * Value(strength) * pow(z, power),
                      rest),
      units.tolerance, known, exact);
}

// A mode that turns as it decays into a valley, and grows out of it again.
Trial valley_trial(Random& random) {
  const Units units(random);
  const double length = units.length;
  const double depth = random.power_of_ten(0, 2.5);
  const Value rate = depth * Value(1, random.chance(0.3) ? 0.0 : random.between(-3, 3));
  const Value first = units.size * random_phase(random);
  const Known known{.description = describe("valley, rate", rate),
                    .amplification = growth(depth),
                    .points = crowded_points(-length, length, {}, 1e-4)};
  return judge_complex(try_solve(d1(u) == 2.0 * rate / length / length * x * u, u(-length) == first,
                                 units.setting(-length, length)),
                       units.tolerance, known, [=](Real at) {
                         return Wide(first) *
                                std::exp(Wide(rate) * (at * at / length / length - 1));
                       });
}

// A damped wave on a half-line. If both modes decay, the far condition picks neither.
Trial half_line_trial(Random& random) {
  const Units units(random);
  const auto draw = [&] {
    return Value(random.power_of_ten(-1.3, 0), random.chance(0.3) ? 0.0 : random.between(-1, 1)) /
           units.length;
  };
  const Value falling = -draw();
  const bool both_decay = random.chance(0.2);
  const Value other = both_decay ? -draw() : draw();
  const Value first = units.size * random_phase(random);
  const Known known{
      .description = describe("half-line, rates", falling * units.length, other * units.length),
      .truth = both_decay ? Truth::infinitely_many : Truth::one,
      .amplification = 100,
      .points = crowded_points(0, -30 / falling.real(), {}, 1e-3)};
  return judge_complex(try_solve(d2(u) - (falling + other) * d1(u) + falling * other * u == 0,
                                 u(0) == first, u(infinity) == 0, units.setting(0, infinity)),
                       units.tolerance, known,
                       [=](Real at) { return Wide(first) * std::exp(Wide(falling) * at); });
}

// The skin effect in a sphere, with no slope or no flux at its centre.
Trial sphere_trial(Random& random) {
  const Units units(random);
  const double length = units.length;
  const Value rate = std::polar(random.power_of_ten(-1, 2.7), random.between(-1.2, 1.2)) / length;
  const Value square = rate * rate;
  const Value factor = random_phase(random);
  const Value rim = units.size * random_phase(random);
  const Wide k = std::sqrt(Wide(square));
  const ExactValue exact = [=](Real at) {
    return Wide(rim) * (at == 0 ? k : std::sinh(k * at) / at) * Real(length) /
           std::sinh(k * Real(length));
  };
  const auto flux = factor * x * x * d1(u);
  const auto rest =
      problem(d1(flux) == factor * square * x * x * u, u(length) == rim, units.setting(0, length));
  const Known known{.description = describe("sphere, rate", rate * length, "factor", factor),
                    .amplification = 10 + std::abs(rate * length),
                    .points = crowded_points(0, length, {}, 1e-5)};
  return judge_complex(
      random.chance(0.5) ? try_solve(flux(0) == 0, rest) : try_solve(d1(u)(0) == 0, rest),
      units.tolerance, known, exact);
}

// A wave that meets a lossy half-space, stated by a jump in the data under a derivative.
Trial interface_trial(Random& random) {
  const Units units(random);
  const double length = units.length;
  const double k = random.power_of_ten(-0.5, 1.7) / length;
  const double at = length * random.between(0.1, 0.9);
  const Value index = std::polar(random.power_of_ten(-0.5, 0.7),
                                 random.chance(0.3) ? 0.0 : random.power_of_ten(-16, 0.1));
  const Value weight =
      std::polar(random.power_of_ten(-3, 3), random.chance(0.5) ? 0.0 : random.between(-0.4, 0));
  const Value incoming = units.size * random_phase(random);
  const ExactValue exact = [=](Real s) {
    const Wide wave(0, k);
    const Wide contrast = Wide(weight) * Wide(index);
    const Wide arriving = Wide(incoming) * std::exp(wave * Real(at));
    return s < at ? arriving *
                        (std::exp(wave * (s - at)) +
                         (Real(1) - contrast) / (Real(1) + contrast) * std::exp(-wave * (s - at)))
                  : arriving * Real(2) / (Real(1) + contrast) *
                        std::exp(wave * Wide(index) * (s - at));
  };
  const auto stiffness = where(x < at, 1, weight);
  const Known known{.description = describe("interface, index", index, "weight", weight),
                    .amplification = 1e3,
                    .points = crowded_points(0, length, {at}, 1e-4)};
  return judge_complex(
      try_solve(d1(stiffness * d1(u)) + k * k * where(x < at, 1, weight * index * index) * u == 0,
                d1(u)(0) + 1i * k * u(0) == 2i * k * incoming,
                d1(u)(length) == 1i * k * index * u(length), units.setting(0, length)),
      units.tolerance, known, exact);
}

}  // namespace

Trial complex_trial(Random& random) {
  constexpr std::array variants{smooth_trial<false>,  smooth_trial<true>, resonance_trial,
                                critical_layer_trial, valley_trial,       half_line_trial,
                                sphere_trial,         interface_trial};
  return variants.at(random.below(variants.size()))(random);
}

}  // namespace manufactured
