#include <Eigen/LU>
#include <tiba/paper.hpp>

#include "baselines/baselines.hpp"
#include "support.hpp"

namespace {

constexpr uniform_grid papers_grid{.intervals = 128, .margin = 1.0};

}  // namespace

TEST_CASE("the paper's tables are reproduced", "[with_fftw]") {
  for (const zou::TableRow& row : zou::table_rows()) {
    INFO(row.label);
    const double error = zou::grid_error(row.problem, zou::tiba_values(row.problem, row.cells));
    if (row.cells >= 256) {
      CHECK(error < row.tiba);  // the paper is at its rounding level
    } else {
      CHECK_THAT(error, near(row.tiba, 0.1));
    }
    const double shooting =
        zou::grid_error(row.problem, baselines::shooting(row.problem, row.cells));
    if (row.rk4 == 0.1) {
      CHECK(shooting < row.rk4);  // the paper's shooting did not converge
    } else if (row.rk4 > 0) {
      CHECK_THAT(shooting, near(row.rk4, 0.1));
    }
    if (row.cells <= 128) {
      CHECK(zou::grid_error(row.problem, baselines::tibo(row.problem, row.cells)) < 1.1 * row.tibo);
    }
  }
}

TEST_CASE("the paper's singular cases get their status, on both grids", "[with_fftw]") {
  const auto status = [](const zou::ConditionKind& kind, double factor) {
    zou::Problem problem = zou::homogeneous(kind);
    problem.beta_factor = factor;
    CHECK(try_solve(problem.whole()).status() ==
          try_solve(problem.whole(), uniform_grid{}).status());
    return try_solve(problem.whole(), papers_grid).status();
  };
  CHECK(status(zou::dirichlet, 1) == Status::infinitely_many);
  CHECK(status(zou::dirichlet, 1.1) == Status::no_solution);
  CHECK(status(zou::mix2, 1) == Status::infinitely_many);
  CHECK(status(zou::mix2, 1.1) == Status::no_solution);
  CHECK(status(zou::mix1, 1) == Status::solved);
}

TEST_CASE("the solver's nodal values solve the paper's Phi system", "[with_fftw]") {
  for (const zou::ConditionKind& kind : zou::condition_kinds) {
    // On so coarse a grid the two agree far better than either does with the exact solution.
    const uniform_grid grid{.intervals = 32, .margin = 1.0};
    const auto bvp =
        problem(2 * d2(y) == x * d1(y) + y - cos(x), zou::forced(kind, 2).conditions());
    const auto [phi, psi] = paper::phi_system(bvp, grid);
    const Eigen::VectorXd values = phi.partialPivLu().solve(psi);
    const Eigen::VectorXd slopes = paper::derivative_matrix(on(1, 3), grid) * values;
    const Eigen::VectorXd points = paper::grid_points(on(1, 3), grid);
    const Solution solution = solve(bvp, grid);
    for (int i = 8; i <= 24; ++i) {
      CHECK_THAT(values[i] - solution(points[i]), near(0, 1e-10));
      CHECK_THAT(slopes[i] - solution[d1(y)(points[i])], near(0, 1e-10));
    }
    CHECK(solution.report().error_estimate > 1e-8);
  }
}

TEST_CASE("Theta divides each sine by the square of its number") {
  const Eigen::VectorXd sine = (3 * pi / 16 * Eigen::VectorXd::LinSpaced(15, 1, 15)).array().sin();
  CHECK((paper::theta_matrix(16) * sine - sine / 9).norm() < 1e-14);
}

TEST_CASE("an automatic uniform grid meets the tolerance", "[with_fftw]") {
  const auto layer = solve(0.01 * d2(y) == d1(y), on(0, 1), y(0) == 0, y(1) == 1, uniform_grid{},
                           tolerance(1e-10));
  CHECK(true_error(
            layer, [](double s) { return std::exp(100 * (s - 1)); }, 0, 1) < 1e-9);
  const auto bratu = solve(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0, uniform_grid{});
  CHECK(bratu.report().ceres_iterations > 0);
  CHECK_THAT(bratu(0.5), near(0.1405392144));
  const auto periodic = solve(d2(y) - y == cos(x), on(0, 2 * pi), y(0) == y(2 * pi),
                              d1(y)(0) == d1(y)(2 * pi), uniform_grid{});
  CHECK_THAT(periodic(1), near(-std::cos(1) / 2));
  CHECK_THAT(solve(d2(y) == 1 / sqrt(x), on(0.1, 1), y(0.1) == 0, d1(y)(1) == 2, uniform_grid{})(1),
             near(4 * (1 - std::pow(0.1, 1.5)) / 3));
}

TEST_CASE("a large uniform grid is solved without a matrix", "[with_fftw]") {
  const zou::Problem forced = zou::forced(zou::mix2, 5);
  const auto solution = solve(forced.whole(), uniform_grid{.intervals = 65'536});
  CHECK(true_error(solution, forced.exact, 1, 3) < 1e-11);
  CHECK_THAT(solve(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0,
                   uniform_grid{.intervals = 4096})(0.5),
             near(0.1405392144));
}

TEST_CASE("a fixed grid enforces only a tolerance that is given", "[with_fftw]") {
  const auto bvp = zou::homogeneous(zou::mix1).whole();
  const uniform_grid coarse{.intervals = 64, .margin = 1.0};
  CHECK(solve(bvp, coarse).report().error_estimate > 5e-5);
  CHECK(try_solve(bvp, coarse, tolerance(1e-8)).status() == Status::inaccurate);
}

TEST_CASE("the uniform grid says what it cannot do", "[with_fftw]") {
  const auto in_margin = try_solve(d2(y) == sqrt(x), on(0, 1), y(0) == 0, y(1) == 0, papers_grid);
  CHECK(in_margin.status() == Status::not_finite);
  CHECK(mentions(in_margin.report().message, "margin"));
  CHECK_FALSE(mentions(
      try_solve(d2(y) == sqrt(x), on(-1, 1), y(-1) == 0, y(1) == 0, papers_grid).report().message,
      "margin"));
  CHECK_THROWS_AS(solve(d1(y) == y, on(0, 1), y(0) == 1, uniform_grid{}), std::invalid_argument);
  const auto bvp = problem(d2(y) == y, y(0) == 1, y(1) == 0);
  CHECK_THROWS_AS(solve(bvp, on(0, infinity), uniform_grid{}), std::invalid_argument);
  CHECK_THROWS_AS(solve(bvp, on(0, 1), uniform_grid{.intervals = 0}), std::invalid_argument);
  CHECK_THROWS_AS(solve(bvp, on(0, 1), uniform_grid{.intervals = 64, .margin = -1.0}),
                  std::invalid_argument);
}

TEST_CASE("interpolation fits the grid points and converges between them", "[with_fftw]") {
  const auto f = [](double s) { return s * std::cos(3 * s); };
  const Function coarse = interpolate(f, on(1, 3), {.intervals = 32, .margin = 1.0});
  CHECK_THAT(coarse(1.125), near(f(1.125), 1e-11));
  CHECK(true_error(coarse, f, 1, 3) > 1e-6);
  CHECK(true_error(interpolate(f, on(1, 3), {.intervals = 512, .margin = 1.0}), f, 1, 3) < 1e-13);
  CHECK(true_error(interpolate(x * cos(3 * x), on(1, 3), uniform_grid{}), f, 1, 3) < 1e-12);
  CHECK_THROWS_AS(interpolate(sqrt(x), on(0, 1), papers_grid), SolveError);
}

TEST_CASE("interpolation misses no narrow feature, and allows for the rounding of x",
          "[with_fftw]") {
  CHECK_THROWS_AS(interpolate(where(x > 0.199 && x < 0.201, 2, 1), on(0, 1)), SolveError);
  CHECK_THROWS_AS(interpolate(where(abs(x - 0.1) < 0.0026, 2, 1), on(0, 1)), SolveError);
  for (int i = 1; i < 40; ++i) {
    const double centre = i / 40.3;
    const auto bump = [centre](double s) {
      return 1 + std::pow(std::max(0.0, 1 - std::pow((s - centre) / 0.0026, 2)), 12);
    };
    CHECK_THAT(interpolate(bump, on(0, 1))(centre), near(2, 1e-11));
  }
  CHECK_THAT(interpolate(sin(x), on(1e4, 1e4 + 1))(1e4 + 0.3), near(std::sin(1e4 + 0.3), 1e-10));
  CHECK_THAT(interpolate(sin(6000 * x), on(0, 1))(0.7), near(std::sin(4200), 1e-10));
}

TEST_CASE("a fixed grid is refused where GMRES does not converge", "[with_fftw]") {
  const auto waves = [](double number, int intervals) {
    return try_solve(d2(y) + number * number * y == 0, on(0, 1), y(0) == 0,
                     y(1) == std::sin(number), uniform_grid{.intervals = intervals});
  };
  const Solution coarse = waves(3000, 1024);
  CHECK(coarse.status() == Status::inaccurate);
  CHECK(mentions(coarse.report().message, "GMRES"));
  CHECK_THAT(waves(3000, 4096)(0.5), near(std::sin(1500)));
}

TEST_CASE("without FFTW the paper's grid names the option", "[without_fftw]") {
  const auto bvp = problem(d2(y) == 0, on(1, 3), y(1) == 1, y(3) == 3);
  const auto bratu = problem(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
  const auto names_option = [](const std::function<void()>& action) {
    return mentions(thrown<std::invalid_argument>(action), "-DTIBA_WITH_FFTW=ON");
  };
  CHECK(names_option([&] { (void)try_solve(bvp, papers_grid); }));
  CHECK(names_option([&] { solve(bratu, uniform_grid{}); }));
  CHECK(names_option([] { (void)interpolate(exp(x), on(0, 1)); }));
  CHECK(names_option([&] { paper::phi_system(bvp, papers_grid); }));
  CHECK_THAT(paper::grid_points(on(1, 3), papers_grid)[64], near(2));
}
