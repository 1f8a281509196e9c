// Conditions at singular ends.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

/// An interval with a singular end, from which r runs from 0 to 1.
struct Radius {
  explicit Radius(Random& random)
      : units(random),
        axis(random.chance(0.8) ? 0.0 : units.length * random.between(-2, 2)),
        rim(axis + random.sign() * units.length),
        span(rim - axis),
        patient(random.chance(0.15)) {}

  [[nodiscard]] Real operator()(Real at) const { return std::abs((at - axis) / span); }
  [[nodiscard]] auto expression() const { return (x - axis) / span; }
  /// A contradiction draws refinement to the axis without end, so only a few get the full size.
  [[nodiscard]] auto setting(Truth truth) const {
    constexpr int short_limit = 1000;
    return units.setting(std::min(axis, rim), std::max(axis, rim),
                         truth == Truth::none && !patient ? short_limit : size_limit);
  }
  [[nodiscard]] Points points(double finest) const {
    return crowded_points(std::min(axis, rim), std::max(axis, rim), {}, finest);
  }
  [[nodiscard]] std::string text() const { return describe("axis", axis, "rim", rim); }

  Units units;
  double axis;
  double rim;
  double span;
  bool patient;
};

// y'' + m y' / r - q y = source in a cylinder or a sphere, with a value or a slope on the axis.
Trial axis_trial(Random& random) {
  const Radius radius(random);
  const double size = radius.units.size;
  const double m = 1 + random.below(2);
  const double q = random.chance(0.5) ? 0.0 : random.power_of_ten(-1, 3);
  const double k = random.power_of_ten(-0.5, 2);
  const double level = random.between(-0.5, 1);
  const bool by_value = random.chance(0.65);
  const bool flux_form = random.chance(0.4);
  // A contradiction is well above the loosest promise.
  const double excess = random.chance(0.6) ? 0.0 : random.power_of_ten(-2, 0);
  const auto shape = [=](Real r) { return level + std::exp(-k * r * r); };
  const OfX source = [&](double at) {
    const Real r = radius(at);
    return static_cast<double>(
        size * (2 * k * (2 * k * r * r - 1 - m) * std::exp(-k * r * r) - q * shape(r)));
  };
  Known known{.description = describe(by_value ? "value" : "slope", "on an axis",
                                      excess > 0 ? "contradicted," : "consistent,",
                                      flux_form ? "flux form m" : "m", m, "q", q, "k", k, "excess",
                                      excess, radius.text()),
              .truth = excess > 0 ? Truth::none : Truth::one,
              .points = radius.points(1e-6)};
  if (excess == 0) {
    known.solution = [&](Real at) { return size * shape(radius(at)); };
  }
  const auto r = radius.expression();
  const double span = radius.span;
  const auto solve_with = [&](const auto& on_axis) {
    const auto rest = problem(on_axis, y(radius.rim) == size * static_cast<double>(shape(1)),
                              radius.setting(known.truth));
    return flux_form
               ? try_solve(span * span * d1(pow(r, m) * d1(y)) == pow(r, m) * (q * y + source),
                           rest)
               : try_solve(span * span * d2(y) + m * span * d1(y) / r == q * y + source, rest);
  };
  return judge(by_value ? solve_with(y(radius.axis) == size * (level + 1 + excess))
                        : solve_with(d1(y)(radius.axis) == size * excess / span),
               radius.units.tolerance, known);
}

/// The solution r^high (1 + ...) of the equation in `power_trial`, by Frobenius's series.
Real frobenius(Real r, Real low, Real high, Real k) {
  Real total = 1;
  Real term = 1;
  for (int j = 2; total + term != total; j += 2) {
    term *= k * r * r / (j * (j + high - low));
    total += term;
  }
  return total * std::pow(r, high);
}

// r^2 y'' + (1 - low - high) r y' + (low high - k r^2) y = 0, whose solutions start as r^low and
// r^high. The signs of the exponents decide how many meet a condition at r = 0.
Trial power_trial(Random& random) {
  enum Kind { family, flat_family, one_vanishes, constant_and_power, none_bounded, none_nonzero };
  constexpr std::array names{"family of powers,",   "family of flat powers,",
                             "one power vanishes,", "constant and power,",
                             "no bounded power,",   "no power is nonzero,"};
  constexpr std::array kinds{family,       family,       flat_family,        one_vanishes,
                             one_vanishes, one_vanishes, constant_and_power, constant_and_power,
                             none_bounded, none_nonzero};
  const Radius radius(random);
  const Kind kind = kinds.at(random.below(kinds.size()));
  const auto exponent = [&random] {
    return random.chance(0.4) ? 0.5 * (1 + random.below(6)) : random.between(0.2, 3);
  };
  double low = exponent();
  double high = exponent();
  if (kind == family || (kind == none_nonzero && random.chance(0.5))) {
    high += low;
  } else if (kind == flat_family) {
    low = random.chance(0.5) ? 0.0 : 1 + low;
    high += std::max(low, 1.0);
  } else if (kind == none_bounded) {
    high = -high;
    low = high - low;
  } else {
    low = kind == constant_and_power ? 0.0 : -low;
  }
  const double k = low == 0 || random.chance(0.5) ? 0.0 : random.power_of_ten(-1, 2);
  const double size = radius.units.size;
  const double centre =
      kind == constant_and_power || kind == none_nonzero ? size * random.between(-2, -0.2) : 0.0;
  const bool flux_form = random.chance(0.35);
  Known known{
      .description = describe(names.at(kind), flux_form ? "flux form exponents" : "exponents", low,
                              high, "k", k, radius.text()),
      .truth = kind == family || kind == flat_family ? Truth::infinitely_many : Truth::none};
  if (kind == one_vanishes || kind == constant_and_power) {
    known.truth = Truth::one;
    // Documented limits: a root away from x = 0, and a flux whose factor vanishes at the end.
    const bool limited =
        high < 1 && (radius.axis != 0 || (flux_form && kind == constant_and_power));
    known.amplification = limited ? unbounded : 1;
    known.points = radius.points(high < 1 ? 1e-20 : 1e-9);
    known.solution = [&, at_rim = frobenius(1, low, high, k)](Real at) {
      return centre + (Real(size) - centre) * frobenius(radius(at), low, high, k) / at_rim;
    };
  }
  const auto r = radius.expression();
  const double span = radius.span;
  const double m = 1 - low - high;
  const auto solve_with = [&](const auto& on_axis) {
    const auto rest = problem(on_axis, y(radius.rim) == size, radius.setting(known.truth));
    const auto reaction = (k * r * r - low * high) * y;
    return flux_form
               ? try_solve(span * span * d1(pow(r, m) * d1(y)) == pow(r, m - 2) * reaction, rest)
               : try_solve(span * span * r * r * d2(y) + m * span * r * d1(y) == reaction, rest);
  };
  return judge(kind == flat_family ? solve_with(d1(y)(radius.axis) == 0.0)
                                   : solve_with(y(radius.axis) == centre),
               radius.units.tolerance, known);
}

}  // namespace

Trial singular_end_trial(Random& random) {
  return random.chance(0.5) ? axis_trial(random) : power_trial(random);
}

}  // namespace manufactured
