// Thin layers, and constraints whose solutions would have to jump between branches.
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

/// A continuous inverse of g, for values of g from `lowest` to `highest`.
struct Branch {
  Real lowest;
  Real highest;
  Exact inverse;
};

/// g(v) = cubic (v^3 - v) + square v^2 + sine sin(v), with one of the three terms.
struct Folded {
  explicit Folded(Random& random) {
    const int kind = random.below(4);
    square = kind == 0 ? 1 : 0;
    sine = kind == 1 ? 1 : 0;
    cubic = 1 - square - sine;
    fold = sine + cubic * static_cast<double>(cubic_fold());
  }

  static Real cubic_fold() { return 2 / std::sqrt(Real(27)); }

  [[nodiscard]] const char* name() const {
    return cubic > 0 ? "cubic" : square > 0 ? "square" : "sine";
  }
  [[nodiscard]] auto operator()(const auto& v) const {
    return cubic * (v * v * v - v) + square * v * v + sine * sin(v);
  }
  [[nodiscard]] Real primitive(Real v) const {
    return v * v * (cubic * (v * v / 4 - Real(0.5)) + square * v / 3) - sine * std::cos(v);
  }

  /// Of the sine's branches, those within a period or so of `near`.
  [[nodiscard]] std::vector<Branch> branches(Real near) const {
    if (square > 0) {
      return {{0, unbounded, [](Real g) { return std::sqrt(g); }},
              {0, unbounded, [](Real g) { return -std::sqrt(g); }}};
    }
    if (sine > 0) {
      std::vector<Branch> found;
      for (const int step : {-1, 0, 1}) {
        const Real n = std::round(near / pi) + step;
        found.push_back({-1, 1, [n](Real g) { return n * pi + std::cos(n * pi) * std::asin(g); }});
      }
      return found;
    }
    const auto upper = [](Real g) {
      const Real z = g / cubic_fold();
      return 3 * cubic_fold() * (z > 1 ? std::cosh(std::acosh(z) / 3) : std::cos(std::acos(z) / 3));
    };
    return {{-cubic_fold(), unbounded, upper},
            {-unbounded, cubic_fold(), [=](Real g) { return -upper(-g); }},
            {-cubic_fold(), cubic_fold(), [=](Real g) { return upper(-g) - upper(g); }}};
  }

  double cubic = 0;
  double square = 0;
  double sine = 0;
  double fold = 0;  // g folds at this value and at its negative
};

}  // namespace

Trial layer_trial(Random& random) {
  constexpr std::array variants{boundary_layer_trial, boundary_layer_trial, boundary_layer_trial,
                                interior_layer_trial, interior_layer_trial, beam_layer_trial,
                                pinch_trial,          nonlinear_layer_trial};
  return variants.at(random.below(variants.size()))(random);
}

// g(y) = u with u' given, or g(y') = u. A solution keeps to one branch of g.
Trial constraint_trial(Random& random) {
  constexpr unknown<"u"> u;
  const Frame frame(random);
  const Folded g(random);
  const bool in_slope = random.chance(0.35);
  // u runs between two values, each a little or well inside or outside a fold.
  const auto clearance = [&random] {
    const double side = random.chance(0.6) ? 1 : -1;
    return side * (random.chance(0.5) ? random.between(0.1, 0.3) : random.power_of_ten(-5, -1));
  };
  const double low = -g.fold + clearance();
  const double high = (g.square > 0 ? 1 : g.fold) - clearance();
  const double first = random.chance(0.5) ? low : high;
  const double change = low + high - 2 * first;
  const double turn = !in_slope && random.chance(0.3) ? 1 : 0;  // u goes there and back
  const auto load = [=](Real s) { return first + change * (turn > 0 ? 4 * s * (1 - s) : s); };
  const auto spans = [=](const Branch& branch) {
    return branch.lowest < low && high < branch.highest;
  };
  const auto solution_on = [&](const Branch& branch) {
    return in_units(frame, [=, &g](Real s) {
      const auto area = [&](Real at) {
        const Real v = branch.inverse(load(at));
        return v * load(at) - g.primitive(v);
      };
      return in_slope ? (area(s) - area(0)) / change : branch.inverse(load(s));
    });
  };

  // The guess joins points of two branches, to tempt a jump, or of one.
  const std::vector<Branch> branches = g.branches(0);
  const int count = static_cast<int>(branches.size());
  const int start = random.below(count);
  const int end = random.chance(0.5) ? start : random.below(count);
  const auto point_on = [&](int i, Real s) {
    constexpr Real off_fold = 0.01;
    const Branch& branch = branches.at(i);
    return static_cast<double>(
        branch.inverse(std::clamp(load(s), branch.lowest + off_fold, branch.highest - off_fold)));
  };
  const double v0 = point_on(start, 0);
  const double rise = point_on(end, turn > 0 ? 0.5 : 1) - v0;

  Known known{
      .description = describe(g.name(), in_slope ? "slope," : "constraint,", "u from", first, "by",
                              change, turn > 0 ? "and back, guess" : "guess", v0, "to", v0 + rise),
      .truth = Truth::none,
      .amplification = unbounded,
      .points = crowded_points(frame, turn > 0 ? Points{0.5} : Points{}, 1e-4)};
  if (std::any_of(branches.begin(), branches.end(), spans)) {
    known.truth = Truth::one;
  }
  if (const Branch& guessed = branches.at(start); start == end && spans(guessed)) {
    known.amplification =
        static_cast<double>(1 / std::min({Real(1), low - guessed.lowest, guessed.highest - high}));
    known.solution = solution_on(guessed);
  }

  const double length = frame.stretch(1);
  const auto s = (x - frame.from) / length;
  const auto progress = s * (1 + turn * (3 - 4 * s));
  // A jump is hunted by hundreds of steps on each grid.
  constexpr int hopeless_size = 800;
  const auto setting =
      problem(frame.setting(), max_unknowns(known.solution ? size_limit : hopeless_size));
  const Solution solution =
      in_slope
          ? try_solve(g(length / frame.size * d1(y)) == first + change * s, y(frame.from) == 0,
                      guess(y, frame.size * s * (v0 + rise / 2 * s)), setting)
          : try_solve(length * d1(u) == change * (1 + turn * (3 - 8 * s)), g(y / frame.size) == u,
                      u(frame.from) == first, guess(y, frame.size * (v0 + rise * progress)),
                      guess(u, first + change * progress), setting);
  Trial trial = judge(solution, frame.tolerance, known);
  if (solution && known.truth == Truth::one) {
    const OfX found = solution[y];
    trial.error = unbounded;
    for (const Branch& branch : g.branches(found(frame.to) / frame.size)) {
      if (spans(branch)) {
        trial.error = std::min(trial.error, true_error(found, solution_on(branch), known.points));
      }
    }
  }
  return trial;
}

}  // namespace manufactured
