// Queries with closed-form answers, of the kinds that a piecewise series does not show by itself.
#include <stdexcept>

#include "cases/hostile.hpp"

namespace manufactured {

namespace {

using namespace tiba;
using namespace tiba::symbols;

/// A query promises five digits, or a hundred times the solution's error if that is more. The
/// promise of a trial is ten times these.
constexpr double least_tolerance = 1e-6;
constexpr double query_gain = 10;

/// A query, as its error.
struct Question {
  std::function<double()> error;
  bool answerable = true;
};

double gap(double found, double exact, double scale = 0) {
  return found == exact ? 0.0 : std::abs(found - exact) / std::max(std::abs(exact), scale);
}

double unless(bool right) { return right ? 0.0 : infinity; }

double unless_thrown(const std::function<void()>& query) {
  try {
    query();
  } catch (const std::domain_error&) {
    return 0;
  }
  return infinity;
}

double roots_gap(const Function& function, const std::vector<double>& exact, double length) {
  const std::vector<double> found = function.roots();
  double worst = unless(found.size() == exact.size());
  for (std::size_t i = 0; i < exact.size() && worst < infinity; ++i) {
    worst = std::max(worst, std::abs(found[i] - exact[i]) / length);
  }
  return worst;
}

Trial judge(const Solution& solution, double tolerance, const std::vector<Question>& questions,
            Random& random) {
  const Question& question = questions[random.below(static_cast<int>(questions.size()))];
  Trial trial{solution.report(), std::max(least_tolerance, query_gain * tolerance), 0,
              question.answerable, describe("question", &question - questions.data())};
  try {
    trial.error = solution ? question.error() : 0.0;
  } catch (const std::domain_error& error) {
    trial.report.status = Status::inaccurate;
    trial.report.message = error.what();
  }
  return trial;
}

/// Solves y'' = sign * rate^2 * y, where `right` weighs the value and the slope at the right end.
Solution wave_or_decay(double sign, double rate, double from, double to, double size,
                       std::array<double, 3> right, double tolerance) {
  return try_solve(d2(y) == sign * rate * rate * y, on(from, to), y(from) == size,
                   right[0] * y(to) + right[1] * d1(y)(to) == right[2], tiba::tolerance(tolerance));
}

/// y = size * cos(rate * (x - from)), which changes sign once.
Trial cosine_trial(Random& random, double tolerance, double size) {
  const double unit = Frame::unit(random);
  const bool far = random.chance(0.2);
  const double from = unit * (far ? random.power_of_ten(3, 7) : random.below(3) - 1.0);
  const double to = from + unit;
  const double length = to - from;
  const double phase = random.between(1.8, 2.9);
  const double rate = phase / length;
  const Solution sol =
      wave_or_decay(-1, rate, from, to, size, {1, 0, size * std::cos(phase)}, tolerance);
  const double level = random.between(0.01, 0.95);
  const double angle = std::acos(level);
  const double crossing = from + angle / rate;
  const double power = random.between(0.1, 0.8);
  const auto above = y / size - level;
  const auto step = where(above > 0, 1.0, -1.0);
  const auto quotient = (1 - y / size) / pow(rate * (x - from), 2);
  const auto pole = [&](double exponent) { return sol[pow(abs(above), exponent)]; };
  const auto end_pole = [&](double end, double exponent) {
    return sol[d1(y) / size * pow(abs(x - end) / length, exponent) / sin(rate * (x - from))];
  };
  const double end = random.chance(0.5) ? from : to;
  const double rise = 1 - level;
  const double fall = level - std::cos(phase);
  return judge(sol, tolerance,
               {{[&] { return gap(sol[step].max(), 1) + gap(sol[step].min(), -1); }},
                {[&] { return gap(sol[step].integral(), (2 * angle - phase) / rate, length); }},
                {[&] { return roots_gap(sol[step], {}, length); }},
                {[&] { return gap(sol[abs(above)].derivative().min(), -rate * std::sin(angle)); }},
                {[&] { return roots_gap(sol[abs(above)], {crossing}, length); }},
                {[&] { return gap(sol[quotient].max(), 0.5); }, tolerance < 1e-7},
                {[&] { return gap(sol[quotient(from)], 0.5); }, tolerance < 1e-7},
                {[&] { return unless(pole(-power).max() == infinity); }},
                {[&] { return unless(!std::isfinite(pole(-1).integral())); }},
                {[&] { return unless(!std::isfinite(sol[1 / above].integral())); }},
                {[&] { return roots_gap(sol[1 / above], {}, length); }},
                {[&] { return gap(pole(power).min(), 0, 1); }, tolerance < 1e-7},
                {[&] {
                   const double exact =
                       (std::pow(rise, 1 - power) + std::pow(fall, 1 - power)) / (1 - power);
                   return gap(sol[integrate(-d1(y) / size * pow(abs(above), -power))], exact);
                 },
                 tolerance < 1e-7},
                {[&] { return gap(end_pole(end, -power).integral(), -phase / (1 - power)); },
                 tolerance < 1e-7},
                {[&] { return unless(!std::isfinite(end_pole(end, -1).integral())); }},
                {[&] { return unless_thrown([&] { (void)sol[pow(above, power)].max(); }); }},
                {[&] { return unless_thrown([&] { (void)sol[pow(above, power)].roots(); }); }}},
               random);
}

/// y = size * exp(-rate * x), to rounding, on an interval that may be infinite.
Trial decay_trial(Random& random, double tolerance, double size) {
  const double rate = 1 / Frame::unit(random);
  const bool endless = random.chance(0.5);
  const double to = endless ? infinity : random.power_of_ten(1.8, 3) / rate;
  const bool pinned = !endless && random.chance(0.5);
  const Solution sol = endless || pinned
                           ? try_solve(d2(y) == rate * rate * y, on(0, to), y(0) == size,
                                       y(to) == 0, tiba::tolerance(tolerance))
                           : wave_or_decay(1, rate, 0, to, size, {0, 1, 0}, tolerance);
  const std::vector<double> zeros = pinned ? std::vector{to} : std::vector<double>{};
  const double power = random.between(0.5, 2);
  const double moment = random.below(7);
  const double growth = random.between(1, 2);
  const double tail = random.between(1.2, 3);
  const double weight = random.power_of_ten(-6, 0);
  const double place = random.between(0, std::min(40.0, to * rate - 20));
  const auto share = y / size;
  const auto with_tail = [&](double exponent) {
    return sol[share + weight * pow(1 + rate * x, -exponent)];
  };
  const bool sharp = tolerance < 1e-7;
  return judge(
      sol, tolerance,
      {{[&] { return roots_gap(sol[y], zeros, 1 / rate); }},
       {[&] { return roots_gap(sol[share], zeros, 1 / rate); }},
       {[&] { return gap(sol[integrate(pow(share, power))], 1 / (power * rate)); }, sharp},
       {[&] { return gap(sol[pow(share, power)].max(), 1); }},
       {[&] { return gap(sol[share * log(share)].integral(), -1 / rate); }},
       {[&] { return gap(sol[log(share)].max(), 0, 1); }},
       {[&] { return gap(sol[log(share)](place / rate), -place, 1); }, place < 3},
       {[&] { return gap(sol[d1(y) / y](place / rate), -rate); }, place < 3},
       {[&] {
          return gap(sol[pow(rate * x, moment) * share].integral(), std::tgamma(moment + 1) / rate);
        },
        sharp && moment < 3},
       {[&] {
          const double exact = std::expm1((growth - 1) * rate * to) / ((growth - 1) * rate);
          return pinned ? 0.0 : gap(sol[exp(growth * rate * x) * share].integral(), exact);
        },
        false},
       {[&] {
         const double rest = (1 - std::pow(1 + rate * to, 1 - tail)) / (tail - 1);
         return gap(with_tail(tail).integral(), (1 + weight * rest) / rate);
       }},
       {[&] { return gap(with_tail(1).integral(), (1 + weight * std::log1p(rate * to)) / rate); }},
       {[&] { return gap(sol[share].antiderivative()(to), 1 / rate); }}},
      random);
}

/// y = size * (rate * x)^-power beyond x = 1 / rate.
Trial algebraic_trial(Random& random, double tolerance, double size) {
  const double rate = random.between(0.5, 2);
  const double power = random.between(1.5, 4);
  const Solution sol = try_solve(d2(y) == power * (power + 1) * y / (x * x), on(1 / rate, infinity),
                                 y(1 / rate) == size, y(infinity) == 0, tiba::tolerance(tolerance));
  const double distance = random.power_of_ten(1, 12);
  const auto moment = [&](double exponent) { return sol[pow(rate * x, exponent) * (y / size)]; };
  return judge(
      sol, tolerance,
      {{[&] { return gap(sol[y].integral(), size / (rate * (power - 1))); }, tolerance < 1e-7},
       {[&] { return unless(!std::isfinite(moment(power - 1).integral())); }, false},
       {[&] { return roots_gap(sol[y], {}, 1); }},
       {[&] {
         const double root = distance + std::pow(rate * distance, -power);
         return distance < 1e3 ? 0.0 : roots_gap(sol[y / size + distance - x], {root}, distance);
       }}},
      random);
}

}  // namespace

Trial query_trial(Random& random) {
  const double tolerance = random.power_of_ten(-10, -5);
  const double size = Frame::unit(random);
  const double kind = random.between(0, 1);
  return (kind < 0.5    ? cosine_trial
          : kind < 0.93 ? decay_trial
                        : algebraic_trial)(random, tolerance, size);
}

}  // namespace manufactured
