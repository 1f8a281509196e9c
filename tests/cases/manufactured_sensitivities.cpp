// Sensitivities that are sharper than their solutions, beside a fold, on a half-line, with an
// unknown end, and of eigenvalues. One that is withheld counts as a refusal.
#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr parameter<"p"> knob;
constexpr parameter<"k"> sought;

/// `error_of` gives the true error of the solution's sensitivities.
Trial judge_sensitivity(const Solution& solution, double tolerance, bool well_conditioned,
                        std::string description, const std::function<double()>& error_of) {
  Trial trial{.report = solution.report(),
              .tolerance = tolerance,
              .well_conditioned = well_conditioned,
              .description = std::move(description)};
  try {
    trial.error = solution ? error_of() : 0.0;
  } catch (const std::domain_error& lack) {
    trial.report.status = Status::inaccurate;
    trial.report.message = lack.what();
  }
  return trial;
}

double relative_gap(double found, Real exact) {
  return static_cast<double>(std::abs(found / exact - 1));
}

/// The parameter stands in a coefficient, the source and both conditions, so that the solution is
/// one random function and its sensitivity another.
Trial two_functions_trial(Random& random) {
  const Frame frame(random);
  const RandomFunction shape(random, random.between(0, 0.5));
  const RandomFunction change(random, random.between(0, 1));
  const Coefficient drift(random, random.between(-2, 2), 2);
  const Coefficient decay(random, random.power_of_ten(0, 3), 1);
  const double unit = Frame::unit(random);
  const double value = random.chance(0.3) ? 0.0 : unit * random.between(-2, 2);
  const double cubic = random.chance(0.5) ? 0.0 : random.between(0, 3);
  const auto linear_terms = [=](const RandomFunction& f, Real s) {
    return f(s, 2) + drift(s) * f(s, 1) - decay(s) * f(s);
  };
  const OfX source = frame.scaled(
      [=](Real s) { return linear_terms(shape, s) - cubic * std::pow(shape(s), 3); }, 1);
  const OfX source_change = frame.scaled(
      [=](Real s) {
        return linear_terms(change, s) - 3 * cubic * shape(s) * shape(s) * change(s) - shape(s);
      },
      1);
  const auto step = (knob - value) / unit;
  const auto w = y / frame.size;
  const auto rest = frame.stretch(2) * d2(w) + frame.scaled(drift, frame.stretch(1)) * d1(w) -
                    (frame.scaled(decay, 1) + step) * w - source - step * source_change;
  const auto end = [&](int side) {
    return w(frame.point(side)) ==
           static_cast<double>(shape(side)) + step * static_cast<double>(change(side));
  };
  const auto setting = problem(limited_setting(frame), end(0), end(1), given(knob, value));
  const Solution solution =
      cubic == 0 ? try_solve(frame.weight * rest == 0, setting)
                 : try_solve(frame.weight * (rest - cubic * w * w * w) == 0, setting);
  return judge_sensitivity(
      solution, frame.tolerance, true, describe("two functions, p", value, "cubic", cubic),
      [&] { return frame.error(solution[sensitivity(y, knob)], change, frame.size / unit); });
}

/// Bratu's problem, on either side of its fold. There lambda = 8 a^2 / cosh(a)^2, with a tanh(a)
/// = 1.
Trial fold_trial(Random& random) {
  constexpr Real at_fold = 1.1996786402577338339L;
  const double tolerance = random.power_of_ten(-10, -4);
  const double distance = random.power_of_ten(-7, -0.3);
  const auto load = [](Real a) { return 8 * a * a / std::pow(std::cosh(a), 2); };
  const auto load_slope = [&](Real a) { return 2 * load(a) * (1 / a - std::tanh(a)); };
  Real a = at_fold + random.sign() * distance;
  const auto lambda = static_cast<double>(load(a));
  for (int step = 0; step < 8; ++step) {
    a -= (load(a) - lambda) / load_slope(a);
  }
  const auto start = static_cast<double>(a);
  const Solution solution = try_solve(
      d2(y) + knob * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0, given(knob, lambda),
      guess(y, 2 * log(std::cosh(start) / cosh(start * (2 * x - 1)))), tiba::tolerance(tolerance));
  const Exact exact = [&](Real at) {
    return 2 * (std::tanh(a) - (2 * at - 1) * std::tanh(a * (2 * at - 1))) / load_slope(a);
  };
  return judge_sensitivity(solution, tolerance, 1e-13 / (distance * distance) < tolerance,
                           describe("fold at a distance of", distance), [&] {
                             return true_error(solution[sensitivity(y, knob)], exact,
                                               crowded_points(0, 1, {}, 1e-3));
                           });
}

/// A decay, and a source of strength zero with a far longer tail.
Trial half_line_trial(Random& random) {
  const Units units(random);
  const double slow = random.power_of_ten(-3, -0.3);
  const double length = units.length;
  const Solution solution = try_solve(
      length * length * d2(y) == (1 + knob) * y + knob * units.size * exp(-slow * x / length),
      units.setting(0, infinity), y(0) == units.size, y(infinity) == 0, given(knob, 0));
  const Exact exact = [&](Real at) {
    const Real s = at / length;
    return units.size *
           ((std::exp(-s) - std::exp(-slow * s)) / (1 - slow * slow) - s * std::exp(-s) / 2);
  };
  return judge_sensitivity(solution, units.tolerance, true, describe("half-line, rate", slow), [&] {
    return true_error(solution[sensitivity(y, knob)], exact,
                      crowded_points(0, 30 * length / slow, {}, 1e-7));
  });
}

/// y'' = p exp(r x), with y = y' = 0 at an unknown end.
Trial front_sensitivity_trial(Random& random) {
  const Units units(random);
  const Real rate = random.sign() * random.between(0.5, 3);
  const double strength = Frame::unit(random);
  const double length = units.length;
  const auto shape = [rate](Real s) {
    return (std::exp(rate * s) - std::exp(rate) * (1 + rate * (s - 1))) / (rate * rate);
  };
  const Real end_change = -shape(0) / std::exp(rate);
  const Solution solution =
      try_solve(length * length * d2(y) == knob * exp(static_cast<double>(rate) * x / length),
                on(0, sought), y(0) == static_cast<double>(strength * shape(0)), y(sought) == 0,
                d1(y)(sought) == 0, guess(sought, length * random.between(0.7, 1.3)),
                given(knob, strength), tolerance(units.tolerance));
  const Exact exact = [&](Real at) {
    return shape(at / length) + std::exp(rate) * (1 - at / length) * end_change;
  };
  return judge_sensitivity(solution, units.tolerance, true, describe("front, rate", rate), [&] {
    return std::max(
        relative_gap(solution[sensitivity(sought, knob)], length * end_change / strength),
        true_error(solution[sensitivity(y, knob)], exact,
                   crowded_points(0, 0.999 * length, {}, 1e-3)));
  });
}

/// With drift, the modes are exp(p x / 2) sin(n pi x), and the adjoint ones lean the other way.
Trial eigenvalue_trial(Random& random) {
  const Units units(random);
  const double drift = random.sign() * random.power_of_ten(-1, 1.2);
  const int index = 1 + random.below(12);
  const double length = units.length;
  const EigenpairList list = try_eigenpairs(
      -length * length * d2(y) + length * drift * d1(y) + knob * x / length * y ==
          units.size * sought * y,
      units.setting(0, length), y(0) == 0, y(length) == 0, lowest(index), given(knob, 0));
  const Solution mode = list.report.status == Status::solved ? list.pairs.back().mode : Solution();
  return judge_sensitivity(
      mode, units.tolerance, true, describe("eigenvalue", index, "drift", drift),
      [&] { return relative_gap(mode[sensitivity(sought, knob)], 0.5L / units.size); });
}

}  // namespace

Trial sensitivity_trial(Random& random) {
  constexpr std::array kinds{
      two_functions_trial, two_functions_trial, two_functions_trial,    fold_trial,
      half_line_trial,     eigenvalue_trial,    front_sensitivity_trial};
  return kinds[random.below(kinds.size())](random);
}

}  // namespace manufactured
