#include "cases/random_function.hpp"
#include "folder.hpp"
#include "sensitivity_support.hpp"

namespace {

const std::vector places{0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 1.0};
const std::vector temperatures{0.829, 0.621, 0.484, 0.377, 0.318, 0.274, 0.268};
const auto insulated = problem(on(0, 1), y(0) == 1, d1(y)(1) == 0);
const auto fin_data = measured(y, places, temperatures);

std::vector<double> at_places(const RealFunction& f) {
  std::vector<double> values(places.size());
  std::transform(places.begin(), places.end(), values.begin(), f);
  return values;
}

double gaussian(manufactured::Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.between(0, 1)));
  return radius * std::cos(random.between(0, 2 * pi));
}

}  // namespace

TEST_CASE("a fin's loss is fitted from near and from far") {
  for (const double start : {1.0, 0.0, -2.0, 1e4}) {
    const Fit fit = fit_to_data(d2(y) == p * y, insulated, estimate(p, start), fin_data);
    REQUIRE(fit);
    CHECK(fit.report.path == Path::direct);
    CHECK(fit.report.ceres_iterations > 0);
    CHECK_THAT(fit.solution[p], near(4.0060419045, 1e-7));
    CHECK_THAT(fit.standard_error(p), near(0.0245236491, 1e-6));
    CHECK_THAT(fit.residuals.at(6), near(0.268 - 1 / std::cosh(std::sqrt(4.0060419045)), 1e-5));
  }
}

TEST_CASE("a straight line has the weighted covariance of the textbook, in any units") {
  for (const double unit : {1.0, 1e-20, 1e20}) {
    // The normal equations are [[6, 6], [6, 8]], and their right side is [14, 18].
    const Fit fit = fit_to_data(d1(y) == r / unit, on(0, 2), y(0) == p * unit, estimate(p, 0),
                                estimate(r, 0), measured(y, {0, 1, 2}, {1, 2, 5}, {1, 0.5, 1}));
    REQUIRE(fit);
    CHECK_THAT(fit.solution[p * unit], near(1.0 / 3, 1e-5));
    CHECK_THAT(fit.solution[r / unit], near(2, 1e-5));
    CHECK_THAT(fit.covariance(p, r), near(-0.5));
    CHECK_THAT(fit.standard_error(r), near(unit * std::sqrt(0.5)));
    CHECK(mentions(thrown<std::invalid_argument>([&] { (void)fit.standard_error(k); }),
                   "estimate(k"));
  }
}

TEST_CASE("about 95% of the two-sigma intervals hold the true value") {
  constexpr int trials = 1000;
  constexpr int points = 60;
  manufactured::Random random(2026);
  std::array<int, 4> held{};
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<double> xs;
    std::vector<double> even;
    std::vector<double> uneven;
    std::vector<double> sigmas;
    for (int i = 0; i < points; ++i) {
      const double exact =
          3 * std::cosh(2 - 2 * xs.emplace_back(random.between(0, 1))) / std::cosh(2);
      even.push_back(exact + 0.02 * gaussian(random));
      uneven.push_back(exact + sigmas.emplace_back(0.01 * exact) * gaussian(random));
    }
    const auto model =
        problem(d2(y) == p * y, on(0, 1), y(0) == r, d1(y)(1) == 0, estimate(p, 1), estimate(r, 1));
    const std::array fits{fit_to_data(model, measured(y, xs, even)),
                          fit_to_data(model, measured(y, xs, uneven, sigmas))};
    for (int kind = 0; kind < 2; ++kind) {
      held[kind] += std::abs(fits[kind].solution[p] - 4) < 2 * fits[kind].standard_error(p) ? 1 : 0;
      held[2 + kind] +=
          std::abs(fits[kind].solution[r] - 3) < 2 * fits[kind].standard_error(r) ? 1 : 0;
    }
  }
  // The share is 95.0% with an estimated variance and 95.4% with a known one, give or take 0.7%.
  for (const int count : held) {
    CHECK_THAT(1.0 * count / trials, near(0.952, 0.022));
  }
}

TEST_CASE("a bound holds one parameter, and the other still finds its best value") {
  // With p = 1, the best slope through (1, 2), (2, 5) and (3, 8) is 30 / 14.
  const Fit fit = fit_to_data(d1(y) == r, on(0, 3), y(0) == p, estimate(p, 2, 1, 5), estimate(r, 0),
                              measured(y, {1, 2, 3}, {2, 5, 8}));
  REQUIRE(fit);
  CHECK(fit.solution[p] == 1);
  CHECK_THAT(fit.solution[r], near(30.0 / 14, 1e-6));
  CHECK(mentions(fit.report.message, "a bound holds p"));
  const Fit cornered = fit_to_data(d1(y) == p + r, on(0, 3), y(0) == 0, estimate(p, 0, 0, 1),
                                   estimate(r, 0, 0, 1), measured(y, {1, 2, 3}, {2, 5, 8}));
  CHECK(mentions(cornered.report.message, "a bound holds p and r"));
}

TEST_CASE("a trial past a fold only shortens the step, and data beyond it are not called fitted") {
  const auto bratu = problem(d2(y) + p * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
  const auto lower =
      at_places([](double at) { return 2 * std::log(std::cosh(1.1) / std::cosh(2.2 * at - 1.1)); });
  const Fit fit = fit_to_data(bratu, estimate(p, 0.1), measured(y, places, lower));
  REQUIRE(fit);
  CHECK_THAT(fit.solution[p], near(8 * 1.21 / std::pow(std::cosh(1.1), 2), 1e-7));

  const auto beyond = at_places([](double at) { return 6 * at * (1 - at); });
  const Fit stuck = fit_to_data(bratu, estimate(p, 0.1), measured(y, places, beyond));
  CHECK(stuck.status() == Status::not_converged);
  CHECK(mentions(stuck.report.message, "p = 3.5138"));
  CHECK_THROWS_AS(stuck.standard_error(p), SolveError);

  const Fit unstarted = fit_to_data(bratu, estimate(p, 5), measured(y, places, lower));
  CHECK(unstarted.status() == Status::not_converged);
  CHECK(mentions(unstarted.report.message, "no start at p = 5"));
}

TEST_CASE("each trial starts from the last solution, and so keeps to its branch") {
  const auto upper =
      at_places([](double at) { return 2 * std::log(std::cosh(2) / std::cosh(4 * at - 2)); });
  // This guess leads to the upper solution at the start, and to the lower one at the end.
  const Fit fit =
      fit_to_data(d2(y) + p * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0,
                  guess(y, 1.4 * sin(pi * x)), estimate(p, 3.45), measured(y, places, upper));
  REQUIRE(fit);
  CHECK_THAT(fit.solution[p], near(32 / std::pow(std::cosh(2), 2), 1e-7));
}

TEST_CASE(
    "parameters that the data cannot tell apart are named, and the others keep their errors") {
  const auto rest =
      problem(on(0, 1), y(0) == k, d1(y)(1) == 0, estimate(k, 2), estimate(p, 1), fin_data);
  const Fit fit = fit_to_data(d2(y) == p * r * y, rest, estimate(r, 2));
  const Fit without = fit_to_data(d2(y) == p * y, rest);
  CHECK(fit.status() == Status::infinitely_many);
  CHECK(mentions(fit.report.message, "cannot tell apart p and r at"));
  CHECK(std::isinf(fit.standard_error(p)));
  CHECK(std::isnan(fit.covariance(k, r)));
  CHECK_THAT(fit.solution[p * r], near(without.solution[p], 1e-6));
  CHECK_THAT(fit.standard_error(k), near(without.standard_error(k), 1e-6));
  // The middle of a beam does not feel a load that is odd about it.
  const Fit blind =
      fit_to_data(d2(y) == p + r * (x - 0.5), on(0, 1), y(0) == 0, y(1) == 0, estimate(p, 0),
                  estimate(r, 1), measured(y, {0.5, 0.5, 0.5}, {-1.0, -1.1, -0.9}));
  CHECK(mentions(blind.report.message, "do not determine r at"));
  CHECK_THAT(blind.standard_error(p), near(0.8 / std::sqrt(3), 1e-6));
}

TEST_CASE("a start at a maximum, a saddle or beside a plateau still leads to the minimum") {
  const Fit phase =
      fit_to_data(d2(y) == -y, on(0, 1), y(0) == sin(p), d1(y)(0) == cos(p), estimate(p, 0),
                  measured(y, {0.0, 0.0}, {0.0, 0.0}), measured(d1(y)(0), -1));
  REQUIRE(phase);
  CHECK_THAT(phase[cos(p)], near(-1, 1e-6));
  // NIST's BoxBOD, with its certified values. Its first start leads onto a plateau.
  const auto demand = problem(d1(y) == r * (p - y), on(0, 10), y(0) == 0,
                              measured(y, {1, 2, 3, 5, 7, 10}, {109, 149, 149, 191, 213, 224}));
  for (const double start : {0, 1}) {
    const Fit fit = fit_to_data(demand, estimate(p, start), estimate(r, start));
    REQUIRE(fit);
    CHECK_THAT(fit[p], near(213.80940889, 1e-6));
    CHECK_THAT(fit.standard_error(r), near(0.10455993237, 1e-5));
  }
}

TEST_CASE("sigmas far below the tolerance are honoured, or the fit says that they cannot be") {
  const auto decay = [](double rate) {
    const auto values = at_places([rate](double at) { return 2 * std::exp(-rate * at); });
    const auto sigmas = at_places([rate](double at) { return 0.02 * std::exp(-rate * at); });
    return fit_to_data(d1(y) == -p * y, on(0, 1), y(0) == r, estimate(p, 0.97 * rate),
                       estimate(r, 1), measured(y, places, values, sigmas), tolerance(1e-3));
  };
  const Fit fit = decay(15);
  REQUIRE(fit);
  CHECK(std::abs(fit[p] - 15) < 0.01 * fit.standard_error(p));
  CHECK_FALSE(decay(40));
  // One point is pinned, so the fit must follow a narrow, bent valley.
  const auto exact = at_places([](double at) { return std::cosh(2 - 2 * at); });
  std::vector sigmas(places.size(), 0.01);
  sigmas[2] = 1e-9;
  const Fit pinned = fit_to_data(d2(y) == p * y, on(0, 1), y(0) == r, d1(y)(1) == 0, estimate(p, 1),
                                 estimate(r, 1), measured(y, places, exact, sigmas));
  REQUIRE(pinned);
  CHECK(std::abs(pinned[p] - 4) < 0.01 * pinned.standard_error(p));
}

TEST_CASE("a residual that no parameter can reduce does not end the fit, and is remarked on") {
  // The first datum does not depend on p, and the others are exact for p = log(2).
  const auto with_outlier = [](double sigma, double start = 1) {
    return fit_to_data(d1(y) == -p * y, on(0, 4), y(0) == 1, estimate(p, start),
                       measured(y, {0, 1, 2}, {1.5, 0.5, 0.25}, {sigma, 0.01, 0.01}));
  };
  for (const double sigma : {1e-4, 1e-5}) {
    const Fit fit = with_outlier(sigma);
    REQUIRE(fit);
    CHECK(std::abs(fit[p] - std::log(2)) < 0.001 * fit.standard_error(p));
    CHECK(mentions(fit.report.message, "times the sigmas"));
  }
  CHECK(with_outlier(1).report.message.empty());
  for (const double sigma : {1e-7, 1e-10}) {
    const Fit fit = with_outlier(sigma);
    CHECK(fit.status() == Status::inaccurate);
    CHECK(mentions(fit.report.message, "sigma that is far too small"));
  }
  CHECK(with_outlier(1e-11, 15).status() == Status::inaccurate);
  // The best line through (1, 2), (2, 5) and (3, 7) has a slope of 2.5, whatever the sigma.
  const Fit line = fit_to_data(d1(y) == exp(r), on(0, 3), y(0) == p, estimate(p, 2), estimate(r, 0),
                               measured(y, {1, 2, 3}, {2, 5, 7}, 1e-8));
  REQUIRE(line);
  CHECK(std::abs(line[r] - std::log(2.5)) < 0.001 * line.standard_error(r));
  // This misfit is too large to show any gain.
  const Fit drowned = fit_to_data(d1(y) == p * y, on(0, 1), y(0) == 1, estimate(p, 0.25),
                                  measured(y, {0, 0.5, 1}, {1e8, std::exp(1), std::exp(2)}, 1));
  REQUIRE(drowned);
  CHECK(std::abs(drowned[p] - 2) < 0.001 * drowned.standard_error(p));
}

TEST_CASE(
    "data far below the solution's largest value are fitted, or the fit says that they cannot be") {
  const auto tail = [](double from, double wanted) {
    std::vector<double> xs = at_places([from](double at) { return from + 4 * at; });
    const auto values = at_places([from](double at) { return std::exp(-from - 4 * at); });
    return fit_to_data(d1(y) == -p * y, on(0, from + 4), y(0) == r, estimate(p, 0.8),
                       estimate(r, 1), measured(y, xs, values), tolerance(wanted));
  };
  for (const auto& [from, wanted] : {std::pair(10.0, 1e-8), std::pair(16.0, 1e-5)}) {
    const Fit fit = tail(from, wanted);
    REQUIRE(fit);
    CHECK_THAT(fit[p], near(1, 10 * wanted));
  }
  const Fit drowned = tail(24, 1e-8);
  CHECK(drowned.status() == Status::inaccurate);
  CHECK(mentions(drowned.report.message, "of the data"));
  // The noise is the cubic that is orthogonal to every parabola on these points.
  const Fit years = fit_to_data(d2(y) == k, on(0, 2020), y(0) == p, d1(y)(0) == r, estimate(p, 1),
                                estimate(r, 1), estimate(k, 1),
                                measured(y, {2000, 2005, 2010, 2015, 2020},
                                         {-1e-6, 0.125 + 2e-6, 0.5, 1.125 - 2e-6, 2 + 1e-6}));
  REQUIRE(years);
  CHECK(std::abs(years[p] - 20000) < 0.01 * years.standard_error(p));
}

TEST_CASE("a parameter that divides is not left to run off") {
  const auto logistic = [](double at) {
    return -std::log(1e-9 + (1e-3 - 1e-9) * std::exp(-24 * at));
  };
  const Fit growth = fit_to_data(d1(y) == 24 * p * y * (1 - y / k), on(0, 1), y(0) == r,
                                 estimate(p, 0.5), estimate(r, 500), estimate(k, 2e9),
                                 measured(log(y), places, at_places(logistic)));
  REQUIRE(growth);
  CHECK_THAT(growth[k], near(1e9, 1e-6));
  const auto sag = [](double at) { return at * at * (at * at - 4 * at + 6) / 48 + at / 10; };
  const Fit beam = fit_to_data(p * d4(y) == 1, on(0, 1), y(0) == 0, p * d2(y)(0) == r * d1(y)(0),
                               d2(y)(1) == 0, d3(y)(1) == 0, estimate(p, 30), estimate(r, 1),
                               measured(y, places, at_places(sag)));
  REQUIRE(beam);
  CHECK_THAT(beam[p], near(2, 1e-6));
  CHECK_THAT(beam[r], near(5, 1e-6));
}

TEST_CASE("data that are all zero are fitted, and one sigma serves for all") {
  const auto beam = problem(d2(y) == r, on(0, 1), y(0) == 0, y(1) == 0, estimate(r, 1));
  const Fit fit = fit_to_data(beam, measured(y, {0.5, 0.5}, {0, 0}));
  REQUIRE(fit);
  CHECK_THAT(fit[r], near(0));
  CHECK_THAT(fit_to_data(beam, measured(y, {0.5, 0.5}, {1, 2}, 0.1)).standard_error(r),
             near(0.8 / std::sqrt(2)));
}

TEST_CASE("functions, numbers and complex values are measured together, with a gain") {
  constexpr complex_unknown<"z"> z;
  std::vector<std::complex<double>> waves(places.size());
  std::transform(places.begin(), places.end(), waves.begin(),
                 [](double at) { return 3.0 * std::exp((2i - 0.5) * at); });
  const Fit fit =
      fit_to_data(d1(z) == (1i * p - k) * z, on(0, 1), z(0) == 1, estimate(p, 1), estimate(r, 1),
                  given(k, 0.5), measured(r * z, places, waves), measured(imag(d1(z)(0)), 2));
  REQUIRE(fit);
  CHECK(fit.residuals.size() == 15);
  CHECK_THAT(fit.solution[p], near(2));
  CHECK_THAT(fit.solution[r], near(3));
}

TEST_CASE("a fit starts from a corner in its parameter, and ends at one that is a bound") {
  const auto fitted = [](double start, double low, double slope) {
    return fit_to_data(d1(y) == 2 * max(p, 0) + 3 * min(p, 0) - p, on(0, 1), y(0) == 0,
                       estimate(p, start, low, 10),
                       measured(y, {0.5, 1}, {slope / 2, slope}, 0.01));
  };
  CHECK_THAT(fitted(0, 0, 2)[p], near(2));
  CHECK_THAT(fitted(0, -10, -2)[p], near(-1));
  const Fit held = fitted(1, 0, -2);
  REQUIRE(held);
  CHECK_THAT(held[p], near(0, 1e-11));
  CHECK(mentions(held.report.message, "a bound holds p"));
  CHECK_THAT(held.standard_error(p), near(0.01 / std::sqrt(1.25)));
}

TEST_CASE("bad data are named") {
  const auto message = [](const auto& data, double start = 1) {
    return thrown<std::invalid_argument>(
        [&] { (void)fit_to_data(d2(y) == p * y, insulated, estimate(p, start, 0, 9), data); });
  };
  const double nan = std::nan("");
  CHECK(mentions(message(measured(y, {0.1, 0.2, 0.3}, {1, 2})), "3 points but 2 values"));
  CHECK(mentions(message(measured(y, {0.1, 0.2}, {1, 2}, {1})), "1 sigmas but 2 values"));
  CHECK(mentions(message(measured(y, {0.1, 0.2}, {1, nan})),
                 "value of entry 1 of measured(y, ...) is NaN"));
  CHECK(mentions(message(measured(y, {nan, 0.2}, {1, 2})), "point of entry 0"));
  CHECK(mentions(message(measured(y, {0.1, 0.2}, {1, 2}, {1, 0})), "sigma of entry 1"));
  CHECK(mentions(message(measured(y, {0.1, 1.5}, {1, 2})),
                 "entry 1 of measured(y, ...), at x = 1.5, is outside"));
  CHECK(mentions(message(measured(y, {0.1}, {1})), "too few data"));
  CHECK(mentions(message(problem(fin_data, measured(y, {0.1}, {1}, {1}))), "has no sigmas"));
  CHECK(mentions(message(measured(y(2), 1, 0.1)), "x = 2 is outside"));
  CHECK(mentions(message(fin_data, 10), "estimate(p, 10, 0, 9)"));
}

TEST_CASE("a callback stops a fit, and a callable's exception reaches the caller") {
  int calls = 0;
  const Fit fit = fit_to_data(d2(y) == p * y, insulated, estimate(p, 1), fin_data,
                              on_progress([&calls](const Progress&) { return ++calls < 3; }));
  CHECK(fit.status() == Status::inaccurate);
  CHECK(mentions(fit.report.message, "stopped"));
  const auto touchy =
      fn([](auto value) { return value > 2 ? throw std::domain_error("mine") : value; });
  CHECK(thrown<std::domain_error>([&] {
          (void)fit_to_data(d2(y) == touchy(p) * y, insulated, estimate(p, 1), fin_data);
        }) == "mine");
}

TEST_CASE("a fit is printed, tabulated and drawn with its data") {
  const Fit fit = fit_to_data(d2(y) == p * y, insulated, estimate(p, 1), fin_data);
  CHECK((std::ostringstream() << fit).str().starts_with("p = 4.0060419 +- 0.0245\nsolved"));
  const Folder folder;
  write_csv(folder.path / "fit.csv", fit);
  CHECK(folder.read("fit.csv").starts_with("expression,x,measured,fitted,sigma\ny,0.1,0.829,0.82"));
  write_svg(folder.path / "fit.svg", fit, {.title = "A fin"});
  const std::string plot = folder.read("fit.svg");
  std::size_t dots = 0;
  for (auto at = plot.find("<circle"); at != std::string::npos; at = plot.find("<circle", at + 1)) {
    ++dots;
  }
  CHECK(dots == places.size() + 1);  // and the key's
  CHECK(mentions(plot, "<polyline"));
  CHECK_THROWS_AS(write_svg(folder.path / "none.svg", Fit()), SolveError);
}
