// Thin layers.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

double draw_width(Random& random) { return random.power_of_ten(-10, -1); }

/// A layer's height, which may be small enough to hide beside the smooth part.
double draw_height(Random& random) {
  const double sign = random.sign();
  return sign * (random.chance(0.6) ? random.between(0.3, 1) : random.power_of_ten(-7, 0));
}

Points layer_points(const Frame& frame, double width, Points centres = {}) {
  return crowded_points(frame, std::move(centres), width / 10);
}

/// The x of `place`, often moved to about 0, where doubles are dense enough for any layer.
double draw_centre(Random& random, Frame& frame, double place) {
  if (random.chance(0.5)) {
    frame.from = -place * frame.stretch(1);
    frame.to = frame.from + frame.stretch(1);
    frame.length = Real(frame.to) - frame.from;
  }
  return frame.point(place);
}

// y'' - (a + b) y' + a b y = source with a <= 0 <= b: convection, reaction or both.
Trial boundary_layer_trial(Random& random) {
  const Frame frame(random);
  const double width = draw_width(random);
  const int kind = random.below(3);
  const double other = kind == 0 ? 0.0 : std::pow(width, kind == 1 ? -1.0 : -random.between(0, 1));
  const bool thinner_first = random.chance(0.6);
  const double a = thinner_first ? -1 / width : -other;
  const double b = thinner_first ? other : 1 / width;
  const double first = draw_height(random);
  const double last = draw_height(random);
  const double rate = random.between(1.5, 2.5);
  // The end with the thinner layer may have a Robin condition.
  const double robin = random.chance(0.3) ? width * random.power_of_ten(-1, 1) : 0.0;
  const auto shape = [=](Real s, int order) {
    const auto term = [order](Real factor, Real at) {
      return (order == 0 ? 1 : factor) * std::exp(factor * at);
    };
    return term(rate, s - 1) + first * term(a, s) + last * term(b, s - 1);
  };
  const auto condition = [&](double s, double slope) {
    const double at = frame.point(s);
    return y(at) + slope * frame.stretch(1) * d1(y)(at) ==
           static_cast<double>(frame.size * (shape(s, 0) + slope * shape(s, 1)));
  };
  const double unit = frame.weight * width;
  const OfX source = frame.scaled(
      [=](Real s) {
        return (rate - a) * (Real(rate) - b) * std::exp(rate * static_cast<double>(s - 1));
      },
      unit * frame.size);
  constexpr std::array names{"convection layer,", "reaction layers,", "unequal layers,"};
  return judge(try_solve(unit * frame.stretch(2) * d2(y) -
                                 unit * (a + b) * frame.stretch(1) * d1(y) + unit * a * b * y ==
                             source,
                         condition(0, thinner_first ? -robin : 0),
                         condition(1, thinner_first ? 0 : robin), limited_setting(frame)),
               frame.tolerance,
               {.description = describe(names.at(kind), "rates", a, b, "heights", first, last,
                                        "Robin", robin, "from", frame.from / frame.length),
                .points = layer_points(frame, width),
                .solution = in_units(frame, [=](Real s) { return shape(s, 0); })});
}

// width^2 y'' + p y' + q y = source, with a layer at an inner point.
Trial interior_layer_trial(Random& random) {
  Frame frame(random);
  const double width = draw_width(random);
  const double height = draw_height(random);
  const int kind = random.below(3);
  const double place = random.between(0.1, 0.9);
  const double centre = draw_centre(random, frame, place);
  const auto offset = [&](Real at) { return (at - centre) / frame.length; };
  const auto solution = [&](Real at) {
    const Real z = offset(at) / width;
    if (kind == 2) {
      return frame.size * (1 - height * std::copysign(Real(1), z) * -std::expm1(-std::abs(z)));
    }
    const Real step = std::erf(z / std::numbers::sqrt2_v<Real>);
    const Real corner = width * (z * step + std::sqrt(2 / pi) * std::exp(-z * z / 2));
    return frame.size * (1 + height * (kind == 0 ? step : corner));
  };
  const OfX source = [&](double at) {
    const double jump = kind == 2 ? (at < centre ? -height : height) : 0.0;
    return kind == 0 ? 0.0 : frame.weight * frame.size * (jump - 1);
  };
  const double drift = kind == 2 ? 0.0 : frame.weight;
  const double reaction = kind == 0 ? 0.0 : frame.weight;
  constexpr std::array names{"interior step,", "corner layer,", "layer at a source's jump,"};
  return judge(
      try_solve(frame.weight * width * width * frame.stretch(2) * d2(y) +
                        drift * (x - centre) * d1(y) - reaction * y ==
                    source,
                y(frame.from) == static_cast<double>(solution(frame.from)),
                y(frame.to) == static_cast<double>(solution(frame.to)), limited_setting(frame)),
      frame.tolerance,
      {.description =
           describe(names.at(kind), "width", width, "height", height, "at", centre / frame.length),
       .points = layer_points(frame, width, {place}),
       .solution = solution});
}

// A leading coefficient z^2 + width^2, which is a plain parabola but nearly vanishes. The step that
// it makes in y leaves a trace of only `width` elsewhere.
Trial pinch_trial(Random& random) {
  Frame frame(random);
  const double width = draw_width(random);
  const double height = draw_height(random);
  const double place = random.between(0.1, 0.9);
  const double centre = draw_centre(random, frame, place);
  const bool flux_form = random.chance(0.5);
  const double length = frame.stretch(1);
  const Known known{.description = describe(flux_form ? "pinched flux," : "pinched slope,", "width",
                                            width, "height", height, "at", centre / length),
                    .points = layer_points(frame, width, {place}),
                    .solution = [&](Real at) {
                      return frame.size * (1 + height * std::atan((at - centre) / length / width));
                    }};
  const auto z = (x - centre) / length;
  const auto flux = (z * z + width * width) * length * d1(y);
  const auto rest = problem(y(frame.from) == static_cast<double>(known.solution(frame.from)),
                            limited_setting(frame));
  return judge(flux_form
                   ? try_solve(d1(flux) == 0,
                               y(frame.to) == static_cast<double>(known.solution(frame.to)), rest)
                   : try_solve(flux == frame.size * height * width, rest),
               frame.tolerance, known);
}

// A clamped beam, under tension or on a foundation: width^4 y'''' - c y'' + e y = source.
Trial beam_layer_trial(Random& random) {
  using Complex = std::complex<Real>;
  const Frame frame(random);
  const double width = random.power_of_ten(-7, -1);
  const bool tension = random.chance(0.5);
  // Under tension, a layer bends the slope and hardly moves the value.
  const double first = draw_height(random) * (tension ? width : 1);
  const double last = draw_height(random) * (tension ? width : 1);
  const double rate = random.between(1.5, 2.5);
  const Complex fast = Complex(1, tension ? 0 : 1) / Real(width);
  const auto shape = [=](Real s, int order) {
    const Complex factor = order == 0 ? Complex(1) : fast;
    return (order == 0 ? 1 : rate) * std::exp(rate * (s - 1)) +
           (factor * (Real(order == 0 ? first : -first) * std::exp(-fast * s) +
                      Real(last) * std::exp(fast * (s - 1))))
               .real();
  };
  const double c = tension ? width * width : 0.0;
  const double e = tension ? 0.0 : 4.0;
  const double stiffness = std::pow(width, 4);
  const OfX source = frame.scaled(
      [=](Real s) { return std::exp(rate * static_cast<double>(s - 1)); },
      frame.weight * frame.size * (stiffness * std::pow(rate, 4) - c * rate * rate + e));
  const auto clamp = [&](double s) {
    return problem(
        y(frame.point(s)) == static_cast<double>(frame.size * shape(s, 0)),
        d1(y)(frame.point(s)) == static_cast<double>(frame.size * shape(s, 1) / frame.length));
  };
  return judge(
      try_solve(frame.weight * (stiffness * frame.stretch(4) * d4(y) -
                                c * frame.stretch(2) * d2(y) + e * y) ==
                    source,
                clamp(0), clamp(1), limited_setting(frame)),
      frame.tolerance,
      {.description = describe(tension ? "beam under tension," : "beam on a foundation,", "width",
                               width, "heights", first, last, "from", frame.from / frame.length),
       .points = layer_points(frame, width),
       .solution = in_units(frame, [=](Real s) { return shape(s, 0); })});
}

// Burgers' width y'' = 2 y y' at an end or in the middle, and width^2 y'' = 2 y^3.
Trial nonlinear_layer_trial(Random& random) {
  const Frame frame(random);
  const int kind = random.chance(0.1) ? 1 : 2 * random.below(2);  // refusing a shock is slow
  const double width = kind == 1 ? random.power_of_ten(-2, 0) : draw_width(random);
  const double centre = kind == 1 ? 0.5 : width * random.between(-1, 1);
  const auto shape = [=](Real s) {
    return kind == 2 ? width / (s + width) : -std::tanh((s - centre) / width);
  };
  constexpr std::array names{"Burgers' boundary layer,", "Burgers' shock,", "algebraic layer,"};
  const Known known{
      .description = describe(names.at(kind), "width", width, "from", frame.from / frame.length),
      .amplification = kind == 1 ? growth(1 / width) : 1,
      .points = layer_points(frame, width, kind == 1 ? Points{centre} : Points{}),
      .solution = in_units(frame, shape)};
  const auto rest =
      problem(y(frame.from) == static_cast<double>(known.solution(frame.from)),
              y(frame.to) == static_cast<double>(known.solution(frame.to)), limited_setting(frame));
  const double length = width * frame.stretch(1);
  const auto relative = y / frame.size;
  return judge(kind == 2 ? try_solve(length * length * d2(y) == 2 * relative * relative * y, rest)
                         : try_solve(length * d2(y) == 2 * relative * d1(y), rest),
               frame.tolerance, known);
}

}  // namespace

Trial layer_trial(Random& random) {
  constexpr std::array variants{boundary_layer_trial, boundary_layer_trial, boundary_layer_trial,
                                interior_layer_trial, interior_layer_trial, beam_layer_trial,
                                pinch_trial,          nonlinear_layer_trial};
  return variants.at(random.below(variants.size()))(random);
}

}  // namespace manufactured
