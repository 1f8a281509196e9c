#include "peers/colnew.hpp"

#include <algorithm>
#include <array>
#include <numeric>

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter): Fortran's interface
extern "C" {
using Callback = void(double*, double*, double*);
using IndexedCallback = void(int*, double*, double*);
void colnew_(int* unknowns, int* orders, double* from, double* to, double* points, int* settings,
             int* controlled, double* tolerances, double* fixed_points, int* integers,
             double* reals, int* flag, Callback* highest, Callback* jacobian,
             IndexedCallback* condition, IndexedCallback* gradient, Callback* guess);
void appsln_(double* at, double* z, double* reals, int* integers);
extern int iercol_;
}

namespace colnew {
namespace {

constexpr int most_states = 40;

/// COLNEW's callbacks take no context.
struct Context {
  const Equations* equations = nullptr;
  double eps = 0;
  int states = 0;
  std::vector<Condition> conditions;
  std::array<double, 2> end_values{};
  std::vector<double> reals;
  std::vector<int> integers;
};

Context& context() {
  static Context current;
  return current;
}

void highest(double* at, double* z, double* out) {
  context().equations->highest(*at, z, context().eps, out);
}

void jacobian(double* at, double* z, double* out) {
  context().equations->jacobian(*at, z, context().eps, out);
}

void condition(int* index, double* z, double* out) {
  const Condition& own = context().conditions[*index - 1];
  *out = z[own.state] - own.value;
}

void gradient(int* index, double* /*z*/, double* out) {
  std::fill_n(out, context().states, 0.0);
  out[context().conditions[*index - 1].state] = 1;
}

void straight_line(double* at, double* z, double* highest_derivatives) {
  const Context& now = context();
  const Equations& problem = *now.equations;
  const double slope = (now.end_values[1] - now.end_values[0]) / (problem.to - problem.from);
  std::fill_n(z, now.states, 0.0);
  std::fill_n(highest_derivatives, problem.orders.size(), 0.0);
  if (problem.start != nullptr) {
    problem.start(*at, nullptr, now.eps, z);
    return;
  }
  z[0] = now.end_values[0] + slope * (*at - problem.from);
  *(problem.orders[0] > 1 ? z + 1 : highest_derivatives) = slope;
}
// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)

}  // namespace

Ending solve(const Equations& equations, double eps, const Settings& settings) {
  Context& now = context();
  now.equations = &equations;
  now.eps = eps;
  now.states = std::accumulate(equations.orders.begin(), equations.orders.end(), 0);
  now.conditions = equations.conditions(eps);
  std::vector<int> orders = equations.orders;
  std::array<double, most_states> points{};
  for (std::size_t i = 0; i < now.conditions.size(); ++i) {
    const Condition& own = now.conditions[i];
    points.at(i) = own.side == 0 ? equations.from : equations.to;
    if (own.state == 0) {
      now.end_values.at(own.side) = own.value;
    }
  }
  int unknowns = static_cast<int>(orders.size());
  const int width = settings.collocation_points * unknowns + now.states;
  const int reals = settings.intervals * (width + 5) * width;
  const int integers = settings.intervals * (width + 3);
  now.reals.resize(std::max<std::size_t>(now.reals.size(), reals));
  now.integers.resize(std::max<std::size_t>(now.integers.size(), integers));
  const int nonlinear = equations.linear ? 0 : 1;
  std::array<int, most_states> controlled{1};
  std::array<double, most_states> tolerances{settings.tolerance};
  const int controlled_count = settings.controls_every_unknown ? unknowns : 1;
  for (int j = 1; j < controlled_count; ++j) {
    controlled.at(j) = controlled.at(j - 1) + orders[j - 1];
    tolerances.at(j) = settings.tolerance;
  }
  std::array<int, 11> choices{
      nonlinear, settings.collocation_points,  0, controlled_count, reals, integers, 1, 0,
      nonlinear, settings.is_cautious ? 1 : 0, 0};
  double from = equations.from;
  double to = equations.to;
  double no_fixed_point = 0;

  int flag = 0;
  iercol_ = 0;
  colnew_(&unknowns, orders.data(), &from, &to, points.data(), choices.data(), controlled.data(),
          tolerances.data(), &no_fixed_point, now.integers.data(), now.reals.data(), &flag, highest,
          jacobian, condition, gradient, straight_line);
  return flag == 1 ? Ending::solved : (flag == -1 ? Ending::out_of_room : Ending::failed);
}

double value(int unknown, double at) {
  Context& now = context();
  std::array<double, most_states> z{};
  appsln_(&at, z.data(), now.reals.data(), now.integers.data());
  const std::vector<int>& orders = now.equations->orders;
  return z.at(std::accumulate(orders.begin(), orders.begin() + unknown, 0));
}

}  // namespace colnew
