// What five sensitivities cost beside a solve, and how the time of a fit grows with its data.
#include <cstdio>
#include <random>
#include <tiba/tiba.hpp>
#include <vector>

#include "timing.hpp"

namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr parameter<"a"> a;
constexpr parameter<"b"> b;
constexpr parameter<"c"> c;
constexpr parameter<"e"> e;
constexpr parameter<"f"> f;
constexpr parameter<"k"> k;
constexpr unknown<"u"> u;

/// `find(options, a, b, c, e, f)` solves with five numbers, or with five parameters that `options`
/// give. Returns the extra time that the five sensitivities of `wanted` take, in solves.
template <class Wanted, class Find>
double compare(const char* name, const Wanted& wanted, const Find& find) {
  const auto values =
      problem(given(a, 1.1), given(b, 0.9), given(c, 1.2), given(e, 0.8), given(f, 1.3));
  const auto plain = [&] { return find(problem(), 1.1, 0.9, 1.2, 0.8, 1.3)[wanted]; };
  const auto with_sensitivities = [&] {
    const Solution sol = find(values, a, b, c, e, f);
    return sol[wanted] + sol[sensitivity(wanted, a)] + sol[sensitivity(wanted, b)] +
           sol[sensitivity(wanted, c)] + sol[sensitivity(wanted, e)] + sol[sensitivity(wanted, f)];
  };
  const auto [without, with] = seconds_of_both(plain, with_sensitivities);
  std::printf("| %s | %.0f | %.2f |\n", name, 1e6 * without, with / without - 1);
  return with / without - 1;
}

void compare_sensitivities() {
  std::puts("| Problem | One solve, microseconds | Five sensitivities, in solves |\n|---|---|---|");
  const std::array extras{
      compare("Fin, linear", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) == a * d1(y) + b * y + c * x, on(0, 1), y(0) == e,
                             d1(y)(1) == -f * y(1), rest);
              }),
      compare("Boundary layer, linear", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(1e-5 * a * d2(y) + (b + x) * d1(y) == c * sin(x), on(0, 1), y(0) == e,
                             y(1) == f, rest);
              }),
      compare("Waves, linear", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) + 1e4 * (a + b * x) * y == c, on(0, 1), y(0) == e, y(1) == f,
                             rest);
              }),
      compare("Two equations, linear", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) == 100 * (a * y - b * u), d2(u) == c * y + e * u, on(0, 1),
                             y(0) == f, y(1) == 0, u(0) == 0, u(1) == 1, rest);
              }),
      compare("Fredholm kernel, linear", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) == a * y + b * fredholm(exp(c * x * t) * y(t)), on(0, 1),
                             y(0) == e, y(1) == f, rest);
              }),
      compare("Half-line, linear", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) + a * d1(y) == b * y + c * exp(-e * x), on(0, infinity),
                             y(0) == f, y(infinity) == 0, rest);
              }),
      compare("Bratu", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) + a * d1(y) + b * exp(c * y) == 0, on(0, 1), y(0) == 0.1 * e,
                             y(1) == 0.1 * f, rest);
              }),
      compare("Pellet", y(0.5),
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) + 2 * d1(y) / x == 100 * a * y / (b + c * y), on(0, 1),
                             d1(y)(0) == 0, d1(y)(1) == 50 * e * (f - y(1)), rest);
              }),
      compare("Unknown end", k,
              [](auto rest, auto a, auto b, auto c, auto e, auto f) {
                return solve(d2(y) + a * y + b * y * y * y + c * x == 0, on(0, k), y(0) == e,
                             d1(y)(0) == 0.1 * f, y(k) == 0, guess(k, 1), rest);
              }),
      compare("Five eigenpairs", k, [](auto rest, auto a, auto b, auto c, auto e, auto f) {
        return eigenpairs(-d2(y) + a * d1(y) + (b * cos(2 * x) + c * x) * y == k * (e + x) * y,
                          on(0, 3), y(0) == 0, d1(y)(3) == -f * y(3), lowest(5), rest)
            .at(4)
            .mode;
      })};
  double product = 1;
  for (const double extra : extras) {
    product *= 1 + extra;
  }
  std::printf("| Geometric mean of the times | | %.2f |\n",
              std::pow(product, 1.0 / extras.size()) - 1);
}

/// A fin whose loss and base temperature are fitted to noisy temperatures, in no order.
auto fit_with(int points) {
  std::mt19937_64 random(points);
  std::vector<double> xs(points);
  std::vector<double> ys(points);
  for (int i = 0; i < points; ++i) {
    xs[i] = std::uniform_real_distribution<>()(random);
    ys[i] = std::cosh(2 * (1 - xs[i])) / std::cosh(2) + std::normal_distribution<>(0, 0.01)(random);
  }
  return [xs, ys] {
    return fit_to_data(d2(y) == a * y, on(0, 1), y(0) == b, d1(y)(1) == 0, estimate(a, 1),
                       estimate(b, 2), measured(y, xs, ys));
  };
}

void compare_fits() {
  const auto small = fit_with(10'000);
  const auto large = fit_with(100'000);
  const auto [few, many] = seconds_of_both(small, large);
  std::printf(
      "\n| Data points | Steps | Milliseconds | Ratio |\n|---|---|---|---|\n"
      "| 10,000 | %zu | %.1f | |\n| 100,000 | %zu | %.1f | %.1f |\n",
      small().report.iterations, 1e3 * few, large().report.iterations, 1e3 * many, many / few);
}

}  // namespace

int main() {
  compare_sensitivities();
  compare_fits();
}
