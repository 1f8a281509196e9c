#include "cases/cash.hpp"
#include "support.hpp"

TEST_CASE("every case of the Cash-Mazzia set is solved with default options") {
  for (const cash::Problem& problem : cash::all_problems()) {
    for (const int index : {0, 1}) {
      const cash::Level& level = cash::level(problem.number, index);
      const Solution solution = problem.solve(level.eps, 1e-8);
      INFO("T" << problem.number << ' ' << cash::level_names.at(index) << ": "
               << solution.report());
      REQUIRE(solution);
      CHECK(solution.report().path == (problem.linear ? Path::direct : Path::ceres));
      CHECK((solution.report().ceres_iterations == 0) == problem.linear);
      CHECK(cash::error_of(problem.number, solution, level) <= 1e-7);
    }
  }
}

TEST_CASE("the closed forms keep the promise at every eps and tolerance") {
  for (const cash::Problem& problem : cash::all_problems()) {
    const double mild = cash::level(problem.number, 0).eps;
    const double hard = cash::level(problem.number, 1).eps;
    for (int step = 0; step <= 6 && problem.exact != nullptr; ++step) {
      const double eps = mild * std::pow(hard / mild, step / 6.0);
      for (const double wanted : {1e-4, 1e-6, 1e-8, 1e-10}) {
        const Solution solution = problem.solve(eps, wanted);
        INFO("T" << problem.number << " at " << eps << " and " << wanted << ": "
                 << solution.report());
        REQUIRE(solution);
        const auto [from, to] = solution[y].interval();
        const auto exact = [&](double at) { return problem.exact(at, eps); };
        CHECK(true_error(solution, exact, from, to) <= 10 * wanted);
        const double size = std::max(solution[y].max(), -solution[y].min());
        CHECK(std::abs(solution(0.7e-3) - exact(0.7e-3)) <= 10 * wanted * size);
      }
    }
  }
}

TEST_CASE("T35 is refused where double precision cannot solve it") {
  const Solution solution = cash::all_problems().back().solve(0.01, 1e-8);
  CHECK(solution.status() == Status::inaccurate);
  CHECK(mentions(solution.report().message, "ill-conditioned"));
}

TEST_CASE("continuation follows a shock that moves, at any nearby eps") {
  for (const double eps : {5e-7, 9e-7, 1.3e-6}) {
    const Solution solution = cash::all_problems().at(23).solve(eps, 1e-8);
    REQUIRE(solution);
    // Away from the shock, the solution changes by the order of eps.
    CHECK_THAT(solution(0.0624), near(cash::level(24, 1).unknowns.front().points.front()[1], 1e-4));
  }
}
