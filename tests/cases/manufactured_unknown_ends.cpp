// Free boundaries: at either end or both, beside fixed jumps and sources, and on a half-line.
#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr parameter<"A"> left_end;
constexpr parameter<"B"> right_end;

double guessed(Random& random, double base, double exact) {
  return base + (exact - base) * random.power_of_ten(-0.4, 0.4);
}

/// An end is held to the length of the interval.
Trial judge_ends(const Solution& solution, const Frame& frame, const Exact& exact,
                 const Points& features, std::string description) {
  Trial trial{.report = solution.report(),
              .tolerance = frame.tolerance,
              .well_conditioned = true,
              .description = std::move(description)};
  if (solution) {
    const auto [from, to] = solution[y].interval();
    const double last = std::isinf(to) ? frame.to : to;
    trial.error = static_cast<double>(
        std::max(std::abs(from - frame.from), std::abs(last - frame.to)) / frame.length);
    Points points = crowded_points(frame.from, frame.to, features, 1e-6);
    std::erase_if(points, [from = from, last](double at) { return at < from || at > last; });
    compare(trial, solution, exact, points.empty() ? Points{from} : points);
  }
  return trial;
}

/// y'' = a uptake that steps at a fixed point, less a point source, with y = y' = 0 at the front.
/// The value at the fixed end grows with the depth, so one front meets it.
Trial front_trial(Random& random) {
  const Frame frame(random);
  const double step = frame.point(random.between(0.05, 0.95));
  const double source = frame.point(random.between(0.05, 0.9));
  const double ratio = random.chance(0.3) ? 1.0 : random.power_of_ten(-1, 1);
  const double strength = random.chance(0.5) ? 0.0 : random.between(0, 2);
  const Exact exact = [=](double at) {
    const Real s = frame.position(at);
    const Real before = std::max<Real>(0, frame.position(step) - s);
    return frame.size * ((ratio * (1 - s) * (1 - s) + (1 - ratio) * before * before) / 2 +
                         strength * std::max<Real>(0, frame.position(source) - s));
  };
  const auto setting =
      problem(on(frame.from, right_end), tolerance(frame.tolerance),
              y(frame.from) == static_cast<double>(exact(frame.from)), y(right_end) == 0,
              d1(y)(right_end) == 0, guess(right_end, guessed(random, frame.from, frame.to)));
  const auto bend = frame.weight * frame.stretch(2) / frame.size * d2(y);
  const OfX uptake = [=](double at) { return frame.weight * (at < step ? 1 : ratio); };
  const Solution solution =
      strength == 0
          ? try_solve(bend == uptake, setting)
          : try_solve(bend == frame.weight * (where(x < step, 1, ratio) +
                                              strength * frame.stretch(1) * dirac(x - source)),
                      setting);
  return judge_ends(solution, frame, exact, {step, source},
                    describe("front, ratio", ratio, "source", strength));
}

/// y'' = rate^2 (y + 1) with y = y' = 0 at an unknown left end, which for a high rate is a steep
/// wall at the other. The load may be given as an integral.
Trial wall_of_unknown_depth(Random& random) {
  const Frame frame(random);
  const double rate = random.power_of_ten(-0.5, 1);
  const Exact exact = [=](double at) {
    return frame.size * 2 * std::pow(std::sinh(rate * frame.position(at) / 2), 2);
  };
  const auto setting =
      problem(frame.stretch(2) * d2(y) == rate * rate * (y + frame.size), on(left_end, frame.to),
              tolerance(frame.tolerance), y(left_end) == 0, d1(y)(left_end) == 0,
              guess(left_end, guessed(random, frame.to, frame.from)));
  const bool by_integral = random.chance(0.5);
  const Solution solution =
      by_integral
          ? try_solve(setting,
                      integrate(y) == frame.size * frame.stretch(1) *
                                          static_cast<double>(std::sinh(Real(rate)) / rate - 1))
          : try_solve(setting, y(frame.to) == static_cast<double>(exact(frame.to)));
  return judge_ends(solution, frame, exact, {},
                    describe("wall, rate", rate, by_integral ? "by an integral" : "by a value"));
}

/// A string that leaves an obstacle smoothly at both ends, and hangs from a fixed point between.
Trial two_contacts(Random& random) {
  const Frame frame(random);
  const double hook = frame.point(random.between(0.2, 0.8));
  const Real left = frame.position(hook);
  const Real ratio = left * left / ((1 - left) * (1 - left));
  const Exact exact = [=](double at) {
    const Real s = frame.position(at);
    return frame.size * (at < hook ? s * s : ratio * (1 - s) * (1 - s)) / 2;
  };
  const auto height = static_cast<double>(exact(hook));
  const Solution solution = try_solve(
      frame.stretch(2) * d2(y) == frame.size * where(x < hook, 1, static_cast<double>(ratio)),
      on(left_end, right_end), tolerance(frame.tolerance), y(left_end) == 0, d1(y)(left_end) == 0,
      y(right_end) == 0, d1(y)(right_end) == 0, tiba::left(y, hook) == height,
      right(y, hook) == height, guess(left_end, guessed(random, hook, frame.from)),
      guess(right_end, guessed(random, hook, frame.to)));
  return judge_ends(solution, frame, exact, {hook}, "two contacts");
}

/// Optimal stopping: a decay that meets a line smoothly, at an unknown left end.
Trial smooth_pasting(Random& random) {
  const Frame frame(random);
  const double rate = random.power_of_ten(0, 1);
  const Exact exact = [=](double at) { return frame.size * std::exp(-rate * frame.position(at)); };
  const double slope = -frame.size * rate / frame.stretch(1);
  const Solution solution = try_solve(
      frame.stretch(2) * d2(y) == rate * rate * y, on(left_end, infinity),
      tolerance(frame.tolerance), y(infinity) == 0,
      y(left_end) == frame.size + slope * (left_end - frame.from), d1(y)(left_end) == slope,
      guess(left_end, frame.from + frame.stretch(1) * random.between(-1, 1)));
  return judge_ends(solution, frame, exact, {}, describe("smooth pasting, rate", rate));
}

/// The front would have to lie on the wrong side of the fixed end.
Trial no_front(Random& random) {
  const Frame frame(random);
  const Solution solution =
      try_solve(frame.stretch(2) * d2(y) == frame.size, on(frame.from, right_end),
                tolerance(frame.tolerance), d1(y)(frame.from) == frame.size / frame.stretch(1),
                y(right_end) == 0, d1(y)(right_end) == 0, guess(right_end, frame.to));
  return {.report = solution.report(),
          .tolerance = frame.tolerance,
          .description = "no front",
          .truth = Truth::none};
}

}  // namespace

Trial unknown_end_trial(Random& random) {
  constexpr std::array kinds{front_trial, front_trial, wall_of_unknown_depth, two_contacts,
                             smooth_pasting};
  return random.chance(0.01) ? no_front(random) : kinds.at(random.below(kinds.size()))(random);
}

}  // namespace manufactured
