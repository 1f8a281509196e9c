#include <boost/numeric/odeint/stepper/runge_kutta4_classic.hpp>

#include "baselines/baselines.hpp"

namespace baselines {
namespace {

/// Marches both ways from x = 1.
std::vector<State> march(const zou::Problem& problem, int cells, const State& start) {
  const auto slope = [&problem](const State& state, State& change, double at) {
    change = {state[1], problem.p * state[1] + problem.q * state[0] + problem.r(at)};
  };
  boost::numeric::odeint::runge_kutta4_classic<State> stepper;
  const double step = 4.0 / cells;
  std::vector<State> states(cells + 1, start);
  for (const int way : {1, -1}) {
    State state = start;
    for (int k = cells / 4; k + way >= 0 && k + way <= cells; k += way) {
      stepper.do_step(slope, state, k * step, way * step);
      states[k + way] = state;
    }
  }
  return states;
}

}  // namespace

// The problem is linear, so three shots find the start exactly.
std::vector<State> shooting_states(const zou::Problem& problem, int cells) {
  const auto miss = [&](const State& start, int row) {
    const State end = march(problem, cells, start)[3 * cells / 4];
    const auto& d = problem.kind.d.at(row);
    return d[0] * start[0] + d[1] * start[1] + d[2] * end[0] + d[3] * end[1] - problem.target(row);
  };
  const auto equation = [&miss](int row) -> std::array<double, 3> {
    const double base = miss({0, 0}, row);
    return {miss({1, 0}, row) - base, miss({0, 1}, row) - base, -base};
  };
  return march(problem, cells, solve_pair({equation(0), equation(1)}));
}

std::vector<double> shooting(const zou::Problem& problem, int cells) {
  const std::vector<State> states = shooting_states(problem, cells);
  std::vector<double> values;
  for (int k = cells / 4; k <= 3 * cells / 4; ++k) {
    values.push_back(states[k][0]);
  }
  return values;
}

}  // namespace baselines
