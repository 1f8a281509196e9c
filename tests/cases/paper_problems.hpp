// The test problems and printed results of X. Zou's paper, all on [1, 3].
#pragma once

#include <array>
#include <functional>
#include <numbers>
#include <string>
#include <tiba/tiba.hpp>
#include <vector>

namespace zou {

using OfX = std::function<double(double)>;

struct ConditionKind {
  const char* name;
  std::array<std::array<double, 4>, 2> d;  // on y(1), y'(1), y(3), y'(3)
};

// The paper calls the first of these "Neumann".
inline constexpr ConditionKind initial{"initial", {{{1, 0, 0, 0}, {0, 1, 0, 0}}}};
inline constexpr ConditionKind dirichlet{"Dirichlet", {{{1, 0, 0, 0}, {0, 0, 1, 0}}}};
inline constexpr ConditionKind mix1{"Mix1", {{{1, 0, 0, 0}, {0, 0, 0, 1}}}};
inline constexpr ConditionKind mix2{"Mix2", {{{1, 1, 0, 0}, {0, 0, 1, 1}}}};
inline constexpr std::array condition_kinds{initial, dirichlet, mix1, mix2};

/// y'' = p y' + q y + r, with conditions that `exact` meets.
struct Problem {
  double p;
  double q;
  OfX r;
  OfX exact;
  OfX exact_slope;
  ConditionKind kind;
  double beta_factor = 1;  // spoils the second condition

  /// The paper's alpha and beta.
  [[nodiscard]] double target(int row) const {
    const auto& d = kind.d.at(row);
    return (row == 1 ? beta_factor : 1) *
           (d[0] * exact(1) + d[1] * exact_slope(1) + d[2] * exact(3) + d[3] * exact_slope(3));
  }

  [[nodiscard]] auto conditions() const {
    using tiba::d1;
    using tiba::symbols::y;
    const auto row = [this](int i) {
      const auto& d = kind.d.at(i);
      return d[0] * y(1) + d[1] * d1(y)(1) + d[2] * y(3) + d[3] * d1(y)(3) == target(i);
    };
    return tiba::problem(tiba::on(1, 3), row(0), row(1));
  }

  [[nodiscard]] auto whole() const {
    using tiba::symbols::y;
    return tiba::problem(tiba::d2(y) == p * tiba::d1(y) + q * y + r, conditions());
  }
};

Problem homogeneous(const ConditionKind& kind);
Problem forced(const ConditionKind& kind, double theta);

/// A row of the paper's tables; 0 where it gives no figure.
struct TableRow {
  std::string label;
  Problem problem;
  int cells;
  double tiba;
  double tibo;
  double rk4;
};

std::vector<TableRow> table_rows();

/// The largest error of values at the grid points in [1, 3].
double grid_error(const Problem& problem, const std::vector<double>& values);

/// The solver's values at those points, on the paper's grid.
std::vector<double> tiba_values(const Problem& problem, int cells);

}  // namespace zou
