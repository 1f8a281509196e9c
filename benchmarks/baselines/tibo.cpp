// The symbols are the paper's, on [0, b] with b = 4.
#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>

#include "baselines/baselines.hpp"
#include "paper/fft.hpp"
#include "paper/uniform_geometry.hpp"

namespace baselines {
namespace {

using Values = std::vector<double>;  // at the grid points 0 ... M
constexpr double b = 4;

class Objective final : public ceres::FirstOrderFunction {
 public:
  Objective(const zou::Problem& problem, int cells)
      : problem_(problem), cells_(cells), ends_{cells / 4, 3 * cells / 4}, fft_(2 * cells) {
    const tiba::detail::UniformGeometry grid({1, 3}, {.intervals = cells, .margin = 1.0}, cells);
    for (int k = 0; k <= cells; ++k) {
      h_.push_back(grid.cutoff(k));
    }
  }

  [[nodiscard]] int NumParameters() const override { return cells_ - 1; }

  /// h (p u + q v + r) at point k.
  [[nodiscard]] double forcing(int k, const State& state) const {
    return h_[k] * (problem_.p * state[1] + problem_.q * state[0] + problem_.r(point(k)));
  }

  /// V and U, with a0 and a1 chosen to meet the conditions.
  [[nodiscard]] std::array<Values, 2> integrate(const double* inner_z) const {
    Values z(cells_ + 1);
    std::copy_n(inner_z, cells_ - 1, z.begin() + 1);
    Values u = antiderivative(z, -1, 1);
    Values v = antiderivative(z, -1, 2);
    auto rows = constant_weights();
    for (const int i : {0, 1}) {
      const auto& d = problem_.kind.d.at(i);
      rows.at(i)[2] = problem_.target(i) - d[0] * v[ends_[0]] - d[1] * u[ends_[0]] -
                      d[2] * v[ends_[1]] - d[3] * u[ends_[1]];
    }
    const State a = solve_pair(rows);
    for (int k = 0; k <= cells_; ++k) {
      u[k] += a[0];
      v[k] += a[1] + a[0] * point(k);
    }
    return {v, u};
  }

  bool Evaluate(const double* z, double* cost, double* gradient) const override {
    const auto [v, u] = integrate(z);
    Values miss(cells_ + 1);
    *cost = 0;
    for (int k = 1; k < cells_; ++k) {
      miss[k] = z[k - 1] - forcing(k, {v[k], u[k]});
      *cost += miss[k] * miss[k] / 2;
    }
    if (gradient != nullptr) {
      pull_back(miss, gradient);
    }
    return true;
  }

 private:
  [[nodiscard]] double point(int k) const { return b * k / cells_; }

  /// The weights of a0 and a1 in each condition.
  [[nodiscard]] std::array<std::array<double, 3>, 2> constant_weights() const {
    const auto row = [this](int i) -> std::array<double, 3> {
      const auto& d = problem_.kind.d.at(i);
      return {d[0] + d[1] + 3 * d[2] + d[3], d[0] + d[2], 0};
    };
    return {row(0), row(1)};
  }

  /// Integrates the odd (parity -1) or even (1) periodic extension, less its mean.
  [[nodiscard]] Values antiderivative(const Values& values, int parity, int times) const {
    for (int k = 0; k < 2 * cells_; ++k) {
      fft_.samples()[k] = k <= cells_ ? values[k] : parity * values[2 * cells_ - k];
    }
    fft_.to_modes();
    fft_.modes()[0] = fft_.modes()[cells_] = 0;
    for (int j = 1; j < cells_; ++j) {
      const std::complex<double> frequency(0, std::numbers::pi * j / b);
      fft_.modes()[j] /= 2.0 * cells_ * (times == 1 ? frequency : frequency * frequency);
    }
    fft_.to_samples();
    return {fft_.samples(), fft_.samples() + cells_ + 1};
  }

  /// The transpose of `integrate`. Integrating twice is symmetric; integrating once is skew.
  void pull_back(const Values& miss, double* gradient) const {
    Values by_u(cells_ + 1);
    Values by_v(cells_ + 1);
    State by_constants{};
    for (int k = 1; k < cells_; ++k) {
      by_u[k] = -h_[k] * problem_.p * miss[k];
      by_v[k] = -h_[k] * problem_.q * miss[k];
      by_constants = {by_constants[0] + by_u[k] + point(k) * by_v[k], by_constants[1] + by_v[k]};
    }
    const auto w = constant_weights();
    const State multipliers =
        solve_pair({{{w[0][0], w[1][0], by_constants[0]}, {w[0][1], w[1][1], by_constants[1]}}});
    for (const std::size_t i : {0, 1}) {
      for (const std::size_t end : {0, 1}) {
        by_v[ends_.at(end)] -= multipliers.at(i) * problem_.kind.d.at(i).at(2 * end);
        by_u[ends_.at(end)] -= multipliers.at(i) * problem_.kind.d.at(i).at(2 * end + 1);
      }
    }
    const Values through_u = antiderivative(by_u, 1, 1);
    const Values through_v = antiderivative(by_v, -1, 2);
    for (int k = 1; k < cells_; ++k) {
      gradient[k - 1] = miss[k] - through_u[k] + through_v[k];
    }
  }

  const zou::Problem& problem_;
  int cells_;
  std::array<int, 2> ends_;
  mutable tiba::detail::RealFft fft_;
  Values h_;
};

}  // namespace

std::vector<double> tibo(const zou::Problem& problem, int cells) {
  auto* const objective = new Objective(problem, cells);
  const ceres::GradientProblem owner(objective);
  const std::vector<State> start = shooting_states(problem, cells);
  Values z;
  for (int k = 1; k < cells; ++k) {
    z.push_back(objective->forcing(k, start[k]));
  }
  ceres::GradientProblemSolver::Options options;
  options.line_search_direction_type = ceres::BFGS;
  options.max_num_iterations = 5000;
  options.function_tolerance = options.gradient_tolerance = options.parameter_tolerance = 1e-15;
  options.min_line_search_step_size = 1e-18;
  options.logging_type = ceres::SILENT;
  ceres::GradientProblemSolver::Summary summary;
  ceres::Solve(options, owner, z.data(), &summary);
  const Values v = objective->integrate(z.data())[0];
  return {v.begin() + cells / 4, v.begin() + 3 * cells / 4 + 1};
}

}  // namespace baselines
