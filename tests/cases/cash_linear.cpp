#include <numbers>
#include <tiba/tiba.hpp>

#include "cases/cash.hpp"

namespace cash {
namespace {

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

Solution solve_1(double eps, double tol) {
  return try_solve(eps * d2(y) - y == 0, on(0, 1), y(0) == 1, y(1) == 0, tolerance(tol));
}

double exact_1(double s, double eps) {
  return (std::exp(-s / std::sqrt(eps)) - std::exp((s - 2) / std::sqrt(eps))) /
         (1 - std::exp(-2.0 / std::sqrt(eps)));
}

Solution solve_2(double eps, double tol) {
  return try_solve(eps * d2(y) - d1(y) == 0, on(0, 1), y(0) == 1, y(1) == 0, tolerance(tol));
}

double exact_2(double s, double eps) {
  return (1 - std::exp((s - 1) / eps)) / (1 - std::exp(-1.0 / eps));
}

Solution solve_3(double eps, double tol) {
  return try_solve(eps * d2(y) + (2 + cos(pi * x)) * d1(y) - y ==
                       -(1 + eps * pi * pi) * cos(pi * x) - (2 + cos(pi * x)) * pi * sin(pi * x),
                   on(-1, 1), y(-1) == -1, y(1) == -1, tolerance(tol));
}

double exact_3(double s, double /*eps*/) { return std::cos(pi * s); }

Solution solve_4(double eps, double tol) {
  return try_solve(eps * d2(y) + d1(y) - (1 + eps) * y == 0, on(-1, 1), y(-1) == 1 + exp(-2.0),
                   y(1) == 1 + exp(-2 * (1 + eps) / eps), tolerance(tol));
}

double exact_4(double s, double eps) {
  return std::exp(s - 1) + std::exp(-(1 + eps) * (1 + s) / eps);
}

Solution solve_5(double eps, double tol) {
  return try_solve(
      eps * d2(y) - x * d1(y) - y == -(1 + eps * pi * pi) * cos(pi * x) + pi * x * sin(pi * x),
      on(-1, 1), y(-1) == -1, y(1) == -1, tolerance(tol));
}

double exact_5(double s, double /*eps*/) { return std::cos(pi * s); }

Solution solve_6(double eps, double tol) {
  return try_solve(eps * d2(y) + x * d1(y) == -eps * pi * pi * cos(pi * x) - pi * x * sin(pi * x),
                   on(-1, 1), y(-1) == -2, y(1) == 0, tolerance(tol));
}

double exact_6(double s, double eps) {
  return std::cos(pi * s) + std::erf(s / std::sqrt(2 * eps)) / std::erf(1.0 / std::sqrt(2 * eps));
}

Solution solve_7(double eps, double tol) {
  return try_solve(
      eps * d2(y) + x * d1(y) - y == -(1 + eps * pi * pi) * cos(pi * x) - pi * x * sin(pi * x),
      on(-1, 1), y(-1) == -1, y(1) == 1, tolerance(tol));
}

double exact_7(double s, double eps) {
  return std::cos(pi * s) + s +
         (s * std::erf(s / std::sqrt(2 * eps)) +
          std::sqrt(2 * eps / pi) * std::exp(-s * s / (2 * eps))) /
             (std::erf(1.0 / std::sqrt(2 * eps)) +
              std::sqrt(2 * eps / pi) * std::exp(-1.0 / (2 * eps)));
}

Solution solve_8(double eps, double tol) {
  return try_solve(eps * d2(y) + d1(y) == 0, on(0, 1), y(0) == 1, y(1) == 2, tolerance(tol));
}

double exact_8(double s, double eps) {
  return (2 - std::exp(-1.0 / eps) - std::exp(-s / eps)) / (1 - std::exp(-1.0 / eps));
}

Solution solve_9(double eps, double tol) {
  return try_solve((eps + x * x) * d2(y) + 4 * x * d1(y) + 2 * y == 0, on(-1, 1),
                   y(-1) == 1.0 / (1 + eps), y(1) == 1.0 / (1 + eps), tolerance(tol));
}

double exact_9(double s, double eps) { return 1.0 / (eps + s * s); }

Solution solve_10(double eps, double tol) {
  return try_solve(eps * d2(y) + x * d1(y) == 0, on(-1, 1), y(-1) == 0, y(1) == 2, tolerance(tol));
}

double exact_10(double s, double eps) {
  return 1 + std::erf(s / std::sqrt(2 * eps)) / std::erf(1.0 / std::sqrt(2 * eps));
}

Solution solve_11(double eps, double tol) {
  return try_solve(eps * d2(y) - y == -(eps * pi * pi + 1) * cos(pi * x), on(-1, 1), y(-1) == -1,
                   y(1) == -1, tolerance(tol));
}

double exact_11(double s, double /*eps*/) { return std::cos(pi * s); }

Solution solve_12(double eps, double tol) {
  return try_solve(eps * d2(y) - y == -(eps * pi * pi + 1) * cos(pi * x), on(-1, 1), y(-1) == -1,
                   y(1) == 0, tolerance(tol));
}

double exact_12(double s, double eps) {
  return std::cos(pi * s) +
         (std::exp((s - 1) / std::sqrt(eps)) - std::exp(-(s + 3) / std::sqrt(eps))) /
             (1 - std::exp(-4.0 / std::sqrt(eps)));
}

Solution solve_13(double eps, double tol) {
  return try_solve(eps * d2(y) - y == -(eps * pi * pi + 1) * cos(pi * x), on(-1, 1), y(-1) == 0,
                   y(1) == -1 + exp(-2.0 / sqrt(eps)), tolerance(tol));
}

double exact_13(double s, double eps) {
  return std::cos(pi * s) + std::exp(-(s + 1) / std::sqrt(eps));
}

Solution solve_14(double eps, double tol) {
  return try_solve(eps * d2(y) - y == -(eps * pi * pi + 1) * cos(pi * x), on(-1, 1),
                   y(-1) == exp(-2.0 / sqrt(eps)), y(1) == exp(-2.0 / sqrt(eps)), tolerance(tol));
}

double exact_14(double s, double eps) {
  return std::cos(pi * s) + std::exp((s - 1) / std::sqrt(eps)) +
         std::exp(-(s + 1) / std::sqrt(eps));
}

Solution solve_15(double eps, double tol) {
  return try_solve(eps * d2(y) - x * y == 0, on(-1, 1), y(-1) == 1, y(1) == 1, tolerance(tol));
}

Solution solve_16(double eps, double tol) {
  return try_solve(eps * eps * d2(y) + pi * pi * y / 4.0 == 0, on(0, 1), y(0) == 0,
                   y(1) == sin(pi / (2 * eps)), tolerance(tol));
}

double exact_16(double s, double eps) { return std::sin(pi * s / (2 * eps)); }

Solution solve_17(double eps, double tol) {
  return try_solve(d2(y) + 3 * eps * y / pow(eps + x * x, 2) == 0, on(-0.1, 0.1),
                   y(-0.1) == -0.1 / sqrt(eps + 0.01), y(0.1) == 0.1 / sqrt(eps + 0.01),
                   tolerance(tol));
}

double exact_17(double s, double eps) { return s / std::sqrt(eps + s * s); }

Solution solve_18(double eps, double tol) {
  return try_solve(eps * d2(y) + d1(y) == 0, on(0, 1), y(0) == 1, y(1) == exp(-1.0 / eps),
                   tolerance(tol));
}

double exact_18(double s, double eps) { return std::exp(-s / eps); }

Solution solve_35(double eps, double tol) {
  return try_solve(eps * d2(y) - x * d1(y) + y == 0, on(-1, 1), y(-1) == 1, y(1) == 2,
                   tolerance(tol));
}

}  // namespace

std::span<const Problem> linear_problems() {
  static constexpr std::array<Problem, 19> problems{{{1, true, solve_1, exact_1},
                                                     {2, true, solve_2, exact_2},
                                                     {3, true, solve_3, exact_3},
                                                     {4, true, solve_4, exact_4},
                                                     {5, true, solve_5, exact_5},
                                                     {6, true, solve_6, exact_6},
                                                     {7, true, solve_7, exact_7},
                                                     {8, true, solve_8, exact_8},
                                                     {9, true, solve_9, exact_9},
                                                     {10, true, solve_10, exact_10},
                                                     {11, true, solve_11, exact_11},
                                                     {12, true, solve_12, exact_12},
                                                     {13, true, solve_13, exact_13},
                                                     {14, true, solve_14, exact_14},
                                                     {15, true, solve_15, nullptr},
                                                     {16, true, solve_16, exact_16},
                                                     {17, true, solve_17, exact_17},
                                                     {18, true, solve_18, exact_18},
                                                     {35, true, solve_35, nullptr}}};
  return problems;
}

}  // namespace cash
