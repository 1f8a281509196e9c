#include <filesystem>
#include <fstream>
#include <random>

#include "support.hpp"

namespace {

Solution cosine(double to) { return solve(d2(y) == -y, on(0, to), y(0) == 1, d1(y)(0) == 0); }

/// exp(-100 x), to rounding.
Solution faded() { return solve(d2(y) == 1e4 * y, on(0, 1), y(0) == 1, d1(y)(1) == 0); }

/// exp(-rate x), to rounding, but for a layer that takes it to `last`.
Solution decay(double rate, double to, double last = 0) {
  return solve(d2(y) == rate * rate * y, on(0, to), y(0) == 1, y(to) == last);
}

/// x^-power
Solution algebraic(double power) {
  return solve(d2(y) == power * (power + 1) * y / (x * x), on(1, infinity), y(1) == 1,
               y(infinity) == 0);
}

template <class Query>
bool refuses(const Query& query, const std::string& reason) {
  return mentions(thrown<std::domain_error>([&] { (void)query(); }), reason);
}

std::vector<double> table_values(const Function& function) {
  const auto path = std::filesystem::temp_directory_path() /
                    ("tiba-query-" + std::to_string(std::random_device{}()) + ".csv");
  write_csv(path, function);
  std::vector<double> values;
  std::ifstream file(path);
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    values.push_back(std::strtod(&line[line.find(',') + 1], nullptr));
  }
  std::filesystem::remove(path);
  return values;
}

}  // namespace

TEST_CASE("a switch on the unknown is a corner, with no overshoot beside it") {
  const Solution sol = cosine(3);
  const Function sign = sol[where(y > 0, 1.0, -1.0)];
  CHECK_THAT(sign.max(), near(1));
  CHECK_THAT(sign.min(), near(-1));
  CHECK_THAT(sign.integral(), near(pi - 3));
  CHECK_THAT(sign.derivative().max(), near(0));
  CHECK(sign.roots().empty());
  for (const double value : table_values(sign)) {
    REQUIRE_THAT(std::abs(value), near(1));
  }
  CHECK_THAT(sol[abs(y)].derivative().max(), near(1));
  CHECK(sol[abs(y)].roots().size() == 1);
  CHECK_THAT(sol[where(abs(y - 0.5) < 1e-6, 1.0, 0.0)].max(), near(1));
}

TEST_CASE("a jump or a thin layer that no comparison declares is found too") {
  const Solution sol = cosine(3);
  CHECK_THAT(sol[atan2(y, -1.0)].max(), near(pi));
  CHECK_THAT(sol[tanh(1e6 * y)].derivative().min(), near(-1e6, 1e-6));
}

TEST_CASE("zero over zero has its limit") {
  const Solution sol = cosine(1);
  const auto quotient = (1 - y) / (x * x);
  CHECK_THAT(sol[integrate(quotient)], near(0.486385376235));
  CHECK_THAT(sol[quotient].max(), near(0.5));
  CHECK_THAT(sol[quotient(0)], near(0.5));
  CHECK_THAT(sol[(y - 1 + x * x / 2) / pow(x, 4)](0), near(1.0 / 24, 2e-7));
  CHECK_THAT(sol[(1 - cos(x)) / (x * x)].max(), near(0.5));
  CHECK(std::isnan(sol[quotient / x].integral()));
}

TEST_CASE("a pole is unbounded, and has an integral only if it is weak") {
  const Solution sol = cosine(1);
  for (const double place : {0.0, 0.3, 1.0}) {
    const auto pole = [&](double weight, double power) {
      return sol[1 + weight * pow(abs(x - place), -power)];
    };
    CHECK(pole(1, 0.5).max() == infinity);
    CHECK_THAT(pole(1, 0.5).argmax(), near(place));
    const double area = 1 + 10 * (std::pow(place, 0.1) + std::pow(1 - place, 0.1));
    CHECK_THAT(pole(1, 0.9).integral(), near(area, 2e-7));
    CHECK_THAT(pole(1, 0.9).antiderivative()(1), near(area, 2e-7));
    CHECK(std::isnan(pole(1e-9, 1).integral()));
  }
  CHECK(sol[log(x)].min() == -infinity);
  CHECK_THAT(sol[log(x)].integral(), near(-1));
  CHECK(std::isnan(sol[1 / (x * log(x / 2))].integral()));
  const Function secant = cosine(3)[1 / y];
  CHECK(secant.min() == -infinity);
  CHECK(std::isnan(secant.integral()));
  CHECK(std::isnan(secant.antiderivative()(2)));
  for (const double value : table_values(secant)) {
    REQUIRE(std::isfinite(value));
  }
}

TEST_CASE("an infinite slope at an end is infinite, and a flux there has its limit") {
  const Solution root = solve(2 * x * d2(y) + d1(y) == 0, on(0, 1), y(0) == 0, y(1) == 1);
  CHECK_THAT(root[(sqrt(x) * d1(y))(0)], near(0.5, 2e-7));
  CHECK(root[y].derivative().max() == infinity);
  CHECK(std::isnan(root[integrate(d1(y) * d1(y))]));
  CHECK_THAT(root[volterra(y(t) / sqrt(x - t))](0), near(0, 1e-6));
}

TEST_CASE("a faded tail has no root, unless a condition puts one at its end") {
  CHECK(faded()[y].roots().empty());
  CHECK(faded()[2 * y].roots().empty());
  CHECK(decay(100, 1, 1)[y].roots().empty());
  CHECK(decay(100, 1)[y].roots() == std::vector{1.0});
  CHECK(decay(100, 1)[2 * y].roots() == std::vector{1.0});
  CHECK(faded()[2 * faded()[y]].roots().empty());
  CHECK(refuses([] { return decay(100, 1, -1e-3)[y].roots(); }, "a root cannot be found"));
  CHECK(cosine(1)[pow(x - 0.4, 4)].roots().size() == 1);
}

TEST_CASE("the sign of noise does not make a function undefined") {
  const Solution bell = solve(d1(y) == -x * y, on(-infinity, infinity), y(0) == 1);
  CHECK_THAT(bell[integrate(pow(y, 1.5))], near(2.04665341589));
  CHECK_THAT(bell[integrate(-y * log(y))], near(1.25331413732));
  CHECK(bell[y].roots().empty());
  CHECK_THAT(bell[y].antiderivative()(0), near(std::sqrt(pi / 2)));
}

TEST_CASE("what magnifies the noise of a tail is refused there, and only there") {
  const Solution sol = faded();
  const Function logarithm = sol[log(y)];
  CHECK_THAT(logarithm(0.1), near(-10));
  CHECK_THAT(logarithm.max(), near(0));
  CHECK(refuses([&] { return logarithm(0.9); }, "near x = 0.9"));
  CHECK(refuses([&] { return logarithm.min(); }, "more digits"));
  CHECK(refuses([&] { return logarithm.integral(); }, "more digits"));
  CHECK(refuses([&] { return sol[log(abs(y(0.9)))]; }, "more digits"));
  CHECK(refuses([&] { return sol[1 / y].max(); }, "more digits"));
  CHECK(refuses([] { return decay(1, infinity)[exp(x) * y].integral(); }, "more digits"));
  CHECK_THAT(decay(1, infinity)[pow(x, 6) * y].integral(), near(720, 2e-7));
}

TEST_CASE("a residual is small, and no reason to refuse") {
  const auto residual = 1e-6 * d2(y) - d1(y);
  const Solution layer = solve(residual == 0, on(0, 1), y(0) == 0, y(1) == 1);
  CHECK(layer[residual].max() < 1e-6 * layer[d1(y)].max());
}

TEST_CASE("queries reach beyond the truncation") {
  const Solution ramp = solve(d2(y) + d1(y) == 1, on(0, infinity), y(0) == 0, d1(y)(0) == 0);
  REQUIRE(ramp[y - 100].roots().size() == 1);
  CHECK_THAT(ramp[y - 100].roots().at(0), near(101));
  CHECK_THAT(ramp[(y - x)(infinity)], near(-1));
  CHECK(ramp[y].max() == infinity);
  const Solution sol = decay(1, infinity);
  CHECK_THAT(sol[y + 1 / (1 + x * x)].integral(), near(2.570796326795));
  CHECK_THAT(sol[y + 2 * exp(-pow((x - 1000) / 10, 2))].argmax(), near(1000));
  CHECK(sol[y].argmin() == infinity);
}

TEST_CASE("an integral to infinity is extrapolated, and is never finite if it diverges") {
  const Solution sol = decay(1, infinity);
  CHECK_THAT(sol[y + pow(1 + x, -1.1)].integral(), near(11));
  CHECK(sol[integrate(y + 1e-9 / (1 + x))] == infinity);
  CHECK(sol[1 / ((2 + x) * log(2 + x))].integral() == infinity);
  CHECK(refuses([&] { return sol[y + sin(x)].integral(); }, "towards x = infinity"));
  CHECK(refuses([&] { return sol[sin(log(1 + x)) / (1 + x)].integral(); }, "towards x = infinity"));
  CHECK_THAT(algebraic(2)[y].integral(), near(1, 2e-7));
  CHECK(algebraic(1)[y].integral() == infinity);
}

TEST_CASE("the distance from the origin costs no digits") {
  const Solution sol = solve(d2(y) == -25 * y, on(1e9, 1e9 + 1), y(1e9) == 0, y(1e9 + 1) == 1);
  CHECK_THAT(sol[2 * y].derivative()(1e9 + 0.5), near(8.354607727793));
  CHECK(sol[y * y].roots().size() == 2);
}

TEST_CASE("a part where the expression is undefined is named, and not skipped") {
  const Solution sol = cosine(3);
  const Function root = sol[sqrt(y)];
  CHECK_THAT(root(1), near(std::sqrt(std::cos(1))));
  CHECK(std::isnan(root(2)));
  CHECK(refuses([&] { return root.max(); }, "undefined near x = 1.57"));
  CHECK(refuses([&] { return root.argmin(); }, "undefined near x = 1.57"));
  CHECK(refuses([&] { return root.roots(); }, "undefined near x = 1.57"));
  CHECK(refuses([&] { return root.integral(); }, "undefined near x = 1.57"));
  CHECK_THAT(sol[integrate(log(y), 0, pi / 2)], near(-pi / 2 * std::log(2)));
}

TEST_CASE("a query is judged by the solution's own error, and not by that of the coarser solve") {
  const auto growth = solve(d1(y) == y, on(0, 15), y(0) == 1);
  CHECK_THAT(growth[d1(y) / y](1), near(1, 1e-5));
  const auto layer = solve(1e-6 * d2(y) + d1(y) == 0, on(0, 1), y(0) == 0, y(1) == 1);
  CHECK_THAT(layer[integrate(1 - y)], near(1e-6, 1e-5));
  const auto fin = solve(d2(y) == y - 300, on(0, infinity), y(0) == 400, y(infinity) == 300);
  CHECK_THAT(fin[integrate(x * (y - 300))], near(100, 1e-5));
}

TEST_CASE("a mode of the oscillator has as many roots as its index, and none in its tails") {
  const auto pairs = eigenpairs(-d2(y) + x * x * y == k * y, on(-infinity, infinity),
                                y(-infinity) == 0, y(infinity) == 0, lowest(8));
  REQUIRE(pairs.size() == 8);
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    CHECK(pairs[n].mode[y].roots().size() == n);
  }
}

TEST_CASE("a weight that overtakes the decay beyond the truncation leaves no finite integral") {
  const auto sol = solve(d2(y) == y, on(0, infinity), y(0) == 1, y(infinity) == 0);
  CHECK(mentions(thrown<std::domain_error>([&] { (void)sol[y * exp(x * x / 100)].integral(); }),
                 "infinity"));
}

TEST_CASE("noise does not carry a value that has settled on 1 out of a logarithm's domain") {
  const auto sol = solve(d1(y) == y * (1 - y), on(-infinity, infinity), y(0) == 0.5);
  CHECK_THAT(sol[-y * log(y) - (1 - y) * log(1 - y)].integral(), near(pi * pi / 3, 1e-5));
}
