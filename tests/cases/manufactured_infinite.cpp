// Infinite intervals.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr unknown<"u"> u;
constexpr unknown<"w"> w;

/// Log-spaced points from 0 to infinity, for changes on scales from `shortest` to `longest`.
Points half_line_points(double shortest, double longest) {
  constexpr double beyond = 100;
  constexpr double ratio = 1.4;
  Points points{0, shortest / beyond};
  while (points.back() < longest * beyond) {
    points.push_back(points.back() * ratio);
  }
  points.push_back(unbounded);
  return points;
}

// A flow that lingers by an unstable state before it leaves for a stable one.
Trial escape_trial(Random& random) {
  const Units units(random);
  const double gap = random.power_of_ten(-13, -1);
  const int kind = random.below(4);
  constexpr std::array names{"epidemic", "logistic", "tanh flow", "bistable flow"};
  const double size = units.size;
  const double rate = (kind == 0 ? -1 : 1) / units.length;
  const double low = kind == 2 ? -size : 0;
  const double cubic = kind == 3 ? 1 : 0;
  const double start = kind == 0 ? size * (1 - gap) : low + size * gap;
  const auto solution = [=](Real at) -> Real {
    if (kind == 3) {
      const Real ratio = Real(size) / start;
      return size / std::sqrt(1 + (ratio * ratio - 1) * std::exp(-2 * at * rate));
    }
    const Real span = Real(size) - low;
    const Real odds = (Real(size) - start) / (Real(start) - low);
    return low + span / (1 + odds * std::exp(-rate * span / size * at));
  };
  return judge(try_solve(d1(y) == rate * (y - low) * ((size - y) / size) * (1 + cubic * y / size),
                         y(0) == start, units.setting(0, infinity)),
               units.tolerance,
               {.description = describe(names.at(kind), "escape, gap", gap, "time", units.length),
                .amplification = 1 / gap,
                .points = half_line_points(units.length, -std::log(gap) * units.length),
                .solution = solution});
}

/// Rates up to 1e14 apart, in any order, and far enough apart for Bateman's formula.
template <std::size_t N>
std::array<double, N> draw_rates(Random& random, const Units& units) {
  std::array<double, N> rates{1 / units.length};
  for (std::size_t i = 1; i < N; ++i) {
    rates.at(i) = rates.at(i - 1) * random.power_of_ten(-14.0 / (N - 1), -0.3);
  }
  for (std::size_t i = 1; i < N; ++i) {
    std::swap(rates.at(i), rates.at(random.below(static_cast<int>(i) + 1)));
  }
  return rates;
}

/// Bateman's formula for the last species of a chain that starts as `size` of the first.
Exact bateman(std::vector<Real> rates, Real size) {
  return [rates = std::move(rates), size](Real at) {
    Real total = 0;
    for (const Real own : rates) {
      Real term = size * std::exp(-own * at) / rates.back();
      for (const Real other : rates) {
        term *= other == own ? other : other / (other - own);
      }
      total += term;
    }
    return total;
  };
}

Trial short_chain_trial(Random& random) {
  const Units units(random);
  const auto [a, b] = draw_rates<2>(random, units);
  const Known known{.description = describe("chain of 2, rates", a, b),
                    .points = half_line_points(1 / std::max(a, b), 1 / std::min(a, b)),
                    .solution = bateman({a, b}, units.size)};
  const Solution solution = try_solve(d1(u) == -a * u, d1(y) == a * u - b * y, u(0) == units.size,
                                      y(0) == 0, units.setting(0, infinity));
  Trial trial = judge(solution, units.tolerance, known);
  if (solution) {
    compare(trial, solution[u], bateman({a}, units.size), known.points);
  }
  return trial;
}

Trial long_chain_trial(Random& random) {
  const Units units(random);
  const auto [a, b, c] = draw_rates<3>(random, units);
  const Known known{.description = describe("chain of 3, rates", a, b, c),
                    .points = half_line_points(1 / std::max({a, b, c}), 1 / std::min({a, b, c})),
                    .solution = bateman({a, b, c}, units.size)};
  const Solution solution =
      try_solve(d1(u) == -a * u, d1(w) == a * u - b * w, d1(y) == b * w - c * y, u(0) == units.size,
                w(0) == 0, y(0) == 0, units.setting(0, infinity));
  Trial trial = judge(solution, units.tolerance, known);
  if (solution) {
    compare(trial, solution[u], bateman({a}, units.size), known.points);
    compare(trial, solution[w], bateman({a, b}, units.size), known.points);
  }
  return trial;
}

/// A fast decay of the full size, and a slow one of a part of it.
struct TwoScales {
  explicit TwoScales(Random& random)
      : units(random),
        fast(1 / units.length),
        slow(fast * random.power_of_ten(-14, -1)),
        part(random.chance(0.5) ? random.between(0.3, 1) : random.power_of_ten(-5, 0)) {}

  [[nodiscard]] Known known(const char* variant, Exact solution) const {
    return {.description = describe(variant, "rates", fast, slow, "slow part", part),
            .points = half_line_points(1 / fast, 1 / slow),
            .solution = std::move(solution)};
  }

  Units units;
  double fast;
  double slow;
  double part;
};

// y' + rate y = source, where the source is slow to rise, or adds a slow drift.
Trial drift_trial(Random& random) {
  const TwoScales scales(random);
  const double rate = random.chance(0.5) ? scales.fast : 0.0;
  const bool algebraic = random.chance(0.3);
  const auto left = [&](double at) {
    return algebraic ? 1 / (1 + scales.slow * at) : std::exp(-scales.slow * at);
  };
  const auto risen = [&](auto at) {
    return algebraic ? 1 / (1 + 1 / (scales.slow * at)) : -std::expm1(-scales.slow * at);
  };
  const double size = scales.units.size;
  const OfX source = [&](double at) {
    const double speed = scales.slow * left(at) * (algebraic ? left(at) : 1);
    return size * ((rate - scales.fast) * std::exp(-scales.fast * at) +
                   scales.part * (speed + rate * risen(at)));
  };
  Known known = scales.known(rate > 0 ? "slow source," : "slow drift,", [&](Real at) {
    return size * (std::exp(-scales.fast * at) + scales.part * risen(at));
  });
  known.description += algebraic ? " algebraic" : "";
  return judge(try_solve(d1(y) + rate * y == source, y(0) == scales.units.size,
                         scales.units.setting(0, infinity)),
               scales.units.tolerance, known);
}

Trial decay_lengths_trial(Random& random) {
  const TwoScales scales(random);
  const double a = scales.fast;
  const double b = scales.slow;
  const double size = scales.units.size;
  const double tail = size * scales.part;
  const auto solution = [=](Real at) {
    return size * std::exp(-a * at) + tail * std::exp(-b * at);
  };
  const auto rest = problem(y(0) == size + tail, scales.units.setting(0, infinity));
  if (random.chance(0.5)) {
    return judge(
        try_solve(d2(y) + (a + b) * d1(y) + a * b * y == 0, d1(y)(0) == -a * size - b * tail, rest),
        scales.units.tolerance, scales.known("overdamped,", solution));
  }
  // Either rate may be the equation's own, and the other the source's.
  const bool fast_mode = random.chance(0.5);
  const double own = fast_mode ? a : b;
  const double other = fast_mode ? b : a;
  const double strength = (other * other - own * own) * (fast_mode ? tail : size);
  return judge(
      try_solve(d2(y) - own * own * y == strength * exp(-other * x), y(infinity) == 0, rest),
      scales.units.tolerance,
      scales.known(fast_mode ? "short decay length," : "long decay length,", solution));
}

/// A density in z, which is x in widths from the centre.
struct Density {
  std::string name;
  Exact shape;
  OfX log_slope;
  Real mass = 1;
  bool slow_tail = false;  // whose integral is documented to have fewer digits
};

/// With `half`, the mass counts from z = `lowest`, which is 0 for all but the Gaussian.
Density draw_density(Random& random, int kind, bool half, Real lowest) {
  const Real part = half ? 0.5 : 1;
  if (kind == 0) {
    return {"Gaussian", [](Real z) { return std::exp(-z * z / 2); }, [](double z) { return -z; },
            std::sqrt(pi / 2) * std::erfc(lowest / std::numbers::sqrt2_v<Real>)};
  }
  if (kind == 1) {
    return {"Laplace", [](Real z) { return std::exp(-std::abs(z)); },
            [](double z) { return z < 0 ? 1 : -1; }, 2 * part};
  }
  if (kind == 2) {
    return {"sech^2", [](Real z) { return 1 / (std::cosh(z) * std::cosh(z)); },
            [](double z) { return -2 * std::tanh(z); }, 2 * part};
  }
  if (kind == 3) {
    constexpr double quick_tail = 4;
    const double nu = 1 + random.below(8);
    return {describe("Student", nu),
            [=](Real z) { return std::pow(1 + z * z / nu, -(nu + 1) / 2); },
            [=](double z) { return -(nu + 1) * z / (nu + z * z); },
            part * std::sqrt(nu * pi) * std::tgamma(nu / 2) / std::tgamma((nu + 1) / 2),
            nu < quick_tail};
  }
  if (kind == 4) {
    const double k = random.chance(0.6) ? 1 + random.below(4) : random.between(0.5, 5);
    return {describe("gamma", k), [=](Real z) { return std::pow(z, k) * std::exp(-z); },
            [=](double z) { return k / z - 1; }, std::tgamma(k + 1)};
  }
  return {"Maxwell", [](Real z) { return z * z * std::exp(-z * z / 2); },
          [](double z) { return 2 / z - z; }, std::sqrt(pi / 2)};
}

Trial density_trial(Random& random) {
  constexpr int first_one_sided = 4;
  const Units units(random);
  const int kind = random.chance(0.2) ? 0 : random.below(6);
  const bool half = kind >= first_one_sided || random.chance(0.3);
  const bool centred = (half && kind != 0) || random.chance(0.3);
  const double side = half ? 1 : random.sign();
  const double width = units.length;
  const double centre = centred ? 0.0 : side * width * random.power_of_ten(-1, 1.7);
  const Density density =
      draw_density(random, kind, half, half ? -Real(centre) / width : -unbounded);
  Points points;
  for (const double distance : half_line_points(width, 10 * width)) {
    points.insert(points.end(), {centre - distance, centre + distance});
  }
  std::erase_if(points, [=](double at) { return half && at < 0; });
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const OfX rate = [&](double at) { return density.log_slope((at - centre) / width) / width; };
  return judge(
      try_solve(d1(y) == rate * y, integrate(y) == 1,
                units.setting(half ? 0 : -unbounded, infinity)),
      units.tolerance,
      {.description = describe("density,", density.name, half ? "on the half-line" : "on the line",
                               "centre", centre, "width", width),
       .amplification = density.slow_tail ? unbounded : 1,
       .points = points,
       .solution = [&](Real at) {
         return std::isinf(at) ? 0 : density.shape((at - centre) / width) / (density.mass * width);
       }});
}

}  // namespace

Trial infinite_trial(Random& random) {
  constexpr std::array variants{escape_trial,  escape_trial, short_chain_trial,   long_chain_trial,
                                drift_trial,   drift_trial,  decay_lengths_trial, density_trial,
                                density_trial, density_trial};
  return variants.at(random.below(variants.size()))(random);
}

}  // namespace manufactured
