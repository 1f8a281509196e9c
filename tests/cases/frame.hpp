// The random units of a manufactured problem, which is drawn on [0, 1].
#pragma once

#include <functional>
#include <sstream>
#include <string>
#include <tiba/tiba.hpp>
#include <utility>

#include "cases/manufactured.hpp"
#include "cases/random_function.hpp"

namespace manufactured {

using OfX = std::function<double(double)>;

/// The parts of a description, with spaces between them.
template <class... Parts>
std::string describe(const Parts&... parts) {
  std::ostringstream text;
  ((text << ' ' << parts), ...);
  return text.str().substr(1);
}

struct Frame {
  explicit Frame(Random& random)
      : tolerance(random.power_of_ten(-10, -4)), size(unit(random)), weight(unit(random)) {
    const double wanted = unit(random);
    from = random.chance(0.3) ? 0.0 : wanted * random.between(-3, 3);
    to = from + wanted;
    length = static_cast<Real>(to) - from;
  }

  static double unit(Random& random) {
    return random.chance(0.5) ? random.power_of_ten(-12, 12) : random.between(0.5, 2);
  }

  [[nodiscard]] Real position(double at) const { return (at - static_cast<Real>(from)) / length; }
  [[nodiscard]] double point(double s) const {
    return s >= 1 ? to : std::min(to, from + static_cast<double>(s * length));
  }
  /// Turns a derivative in x into one on [0, 1].
  [[nodiscard]] double stretch(int order) const {
    return static_cast<double>(std::pow(length, order));
  }

  /// `factor` times a function on [0, 1], as a function of x.
  template <class F>
  [[nodiscard]] OfX scaled(F f, double factor) const {
    return [f, factor, *this](double at) { return static_cast<double>(factor * f(position(at))); };
  }

  [[nodiscard]] auto setting() const {
    return tiba::problem(tiba::on(from, to), tiba::tolerance(tolerance));
  }

  /// The true error of `found`, whose exact value is `exact_size` times `exact`.
  [[nodiscard]] double error(const OfX& found, const RandomFunction& exact,
                             double exact_size) const {
    double worst = 0;
    double largest = 0;
    for (int i = 0; i <= 60; ++i) {
      const double close = std::pow(10.0, -i / 12.0);
      for (const double s : {i / 60.0, (i + 0.37) / 61, close, 1 - close,
                             std::clamp(exact.spike() + (i - 30) * 5e-4, 0.0, 1.0)}) {
        const auto value = static_cast<double>(exact(position(point(s))));
        const double gap = std::abs(found(point(s)) / exact_size - value);
        worst = gap <= worst ? worst : gap;
        largest = std::max(largest, std::abs(value));
      }
    }
    return worst / largest;
  }

  [[nodiscard]] Trial judge(const tiba::Solution& solution, const RandomFunction& exact,
                            bool well_conditioned, std::string description) const {
    return {.report = solution.report(),
            .tolerance = tolerance,
            .error = solution ? error(solution, exact, size) : 0.0,
            .well_conditioned = well_conditioned,
            .description = std::move(description)};
  }

  double tolerance;
  double size;    // of the unknown
  double weight;  // on the equation
  double from = 0;
  double to = 0;
  Real length = 0;
};

Trial second_order_trial(Random& random);
Trial any_order_trial(Random& random);
Trial system_trial(Random& random);
Trial integral_trial(Random& random);
Trial nonlinear_trial(Random& random);

}  // namespace manufactured
