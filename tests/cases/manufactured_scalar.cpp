// Manufactured differential equations in one unknown.
#include "cases/frame.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

/// The paper's d_i1 ... d_i4.
using Weights = std::array<double, 4>;

auto mixed_condition(const Frame& frame, const RandomFunction& exact, const Weights& d,
                     double unit) {
  const Real value = d[0] * exact(0) + d[1] * exact(0, 1) + d[2] * exact(1) + d[3] * exact(1, 1);
  const double slope = unit * frame.stretch(1);
  return unit * d[0] * y(frame.from) + slope * d[1] * d1(y)(frame.from) +
             unit * d[2] * y(frame.to) + slope * d[3] * d1(y)(frame.to) ==
         static_cast<double>(unit * frame.size * value);
}

/// Values, or Robin conditions with the signs that a maximum principle needs.
std::array<Weights, 2> dissipative_weights(Random& random) {
  const auto slope = [&random] { return random.chance(0.5) ? 0.0 : random.power_of_ten(-3, 0); };
  return {{{1, -slope(), 0, 0}, {0, 0, 1, slope()}}};
}

std::array<Weights, 2> arbitrary_weights(Random& random) {
  const int kind = random.below(4);
  std::array<Weights, 2> weights{{{1, 0, -1, 0}, {0, 1, 0, -1}}};
  if (kind == 1) {
    weights = {{{1, 0, 0, 0}, {0, 1, 0, 0}}};
  } else if (kind == 2) {
    weights = {{{0, 1, 0, 0}, {0, 0, random.chance(0.5) ? 1.0 : 0.0, 1}}};
  } else if (kind == 3) {
    for (Weights& row : weights) {
      std::generate(row.begin(), row.end(), [&random] { return random.between(-1, 1); });
    }
  }
  return weights;
}

template <int Order>
Trial trial_of_order(Random& random) {
  const Frame frame(random);
  const RandomFunction exact(random, Order <= 2 ? 0.7 : 0.3);
  const bool mild = random.chance(0.6);
  std::vector<Coefficient> a;
  for (int k = 0; k <= Order; ++k) {
    const double size = mild ? 0.1 : random.power_of_ten(-1, 1.3 * (Order - k));
    a.push_back(k == Order ? Coefficient(random, 1, 0.3)
                           : Coefficient(random, size * random.sign(), size));
  }
  const auto source = [&](Real s) {
    Real total = 0;
    for (int k = 0; k <= Order; ++k) {
      total += a[k](s) * exact(s, k);
    }
    return total;
  };
  return [&]<int... K>(std::integer_sequence<int, K...> /*orders*/) {
    // Values at well-separated inner points, as in interpolation.
    const std::array<double, Order> points{frame.point((K + random.between(0.2, 0.8)) / Order)...};
    const auto term = [&](int k) { return frame.scaled(a[k], frame.weight * frame.stretch(k)); };
    const auto value = frame.scaled(std::cref(exact), frame.size);
    return frame.judge(try_solve((term(Order) * d<Order>(y)) + (... + (term(K) * d<K>(y))) ==
                                     frame.scaled(source, frame.weight * frame.size),
                                 (y(points[K]) == value(points[K]))..., frame.setting()),
                       exact, mild, describe("order", Order));
  }
  (std::make_integer_sequence<int, Order>{});
}

}  // namespace

Trial second_order_trial(Random& random) {
  const Frame frame(random);
  const RandomFunction exact(random, 1);
  const bool dissipative = random.chance(0.6);
  const double convection =
      random.chance(0.5) ? random.power_of_ten(-1, dissipative ? 5 : 2.5) : 0.0;
  const double reaction =
      random.power_of_ten(-1, dissipative ? 7 : 4) + (dissipative ? convection : 0);
  const Coefficient a(random, 1, 0.9);
  const Coefficient p(random, convection * random.between(-1, 1), convection);
  const Coefficient q(random, dissipative ? -reaction : reaction * random.sign(),
                      (dissipative ? 0.9 : 2) * reaction);
  const auto source = [&](Real s) {
    return a(s) * exact(s, 2) + p(s) * exact(s, 1) + q(s) * exact(s);
  };
  const auto weights = dissipative ? dissipative_weights(random) : arbitrary_weights(random);
  const auto first = mixed_condition(frame, exact, weights[0], Frame::unit(random));
  const auto second = mixed_condition(frame, exact, weights[1], Frame::unit(random));
  return frame.judge(try_solve(frame.scaled(a, frame.weight * frame.stretch(2)) * d2(y) +
                                       frame.scaled(p, frame.weight * frame.stretch(1)) * d1(y) +
                                       frame.scaled(q, frame.weight) * y ==
                                   frame.scaled(source, frame.weight * frame.size),
                               first, second, frame.setting()),
                     exact, dissipative, describe("convection", convection, "reaction", reaction));
}

Trial any_order_trial(Random& random) {
  constexpr std::array orders{trial_of_order<1>, trial_of_order<2>, trial_of_order<3>,
                              trial_of_order<4>};
  return orders.at(random.below(4))(random);
}

// The reaction rises with y, so the solution is unique.
Trial nonlinear_trial(Random& random) {
  const Frame frame(random);
  const RandomFunction exact(random, 0.6);
  const double convection = random.chance(0.5) ? random.power_of_ten(-1, 3) : 0.0;
  const Coefficient p(random, convection * random.between(-1, 1), convection);
  const double linear = convection + random.between(0, 1);
  const double cubic = random.power_of_ten(-2, 3);
  const double steep = random.chance(0.5) ? random.power_of_ten(-2, 1) : 0.0;
  const auto reaction = [=](const auto& w) {
    using std::sinh;
    return linear * w + cubic * w * w * w + steep * sinh(w);
  };
  const auto source = [&](Real s) { return exact(s, 2) + p(s) * exact(s, 1) - reaction(exact(s)); };
  const auto weights = dissipative_weights(random);
  const auto first = mixed_condition(frame, exact, weights[0], Frame::unit(random));
  const auto second = mixed_condition(frame, exact, weights[1], Frame::unit(random));
  const double per_size = frame.weight / frame.size;
  return frame.judge(
      try_solve(per_size * frame.stretch(2) * d2(y) +
                        frame.scaled(p, per_size * frame.stretch(1)) * d1(y) ==
                    frame.weight * reaction(y / frame.size) + frame.scaled(source, frame.weight),
                first, second, frame.setting()),
      exact, true, describe("convection", convection, "cubic", cubic, "sinh", steep));
}

}  // namespace manufactured
