#include <numbers>
#include <tiba/tiba.hpp>

#include "cases/cash.hpp"

namespace cash {
namespace {

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

constexpr unknown<"th"> th;
constexpr unknown<"M"> m;
constexpr unknown<"Q"> q;
constexpr unknown<"z"> z;

Solution solve_19(double eps, double tol) {
  return try_solve(eps * d2(y) + exp(y) * d1(y) - pi / 2.0 * sin(pi * x / 2.0) * exp(2 * y) == 0,
                   on(0, 1), y(0) == 0, y(1) == 0, tolerance(tol));
}

Solution solve_20(double eps, double tol) {
  return try_solve(eps * d2(y) + d1(y) * d1(y) == 1, on(0, 1),
                   y(0) == 1 + 0.745 + eps * log((1 + exp(-2 * 0.745 / eps)) / 2.0),
                   y(1) == 1 + 0.255 + eps * log((1 + exp(-2 * 0.255 / eps)) / 2.0),
                   tolerance(tol));
}

double exact_20(double s, double eps) {
  return 1 + std::abs(s - 0.745) +
         eps * std::log((1 + std::exp(-2 * std::abs(s - 0.745) / eps)) / 2.0);
}

Solution solve_21(double eps, double tol) {
  return try_solve(eps * d2(y) == y + y * y - exp(-2 * x / sqrt(eps)), on(0, 1), y(0) == 1,
                   y(1) == exp(-1.0 / sqrt(eps)), tolerance(tol));
}

double exact_21(double s, double eps) { return std::exp(-s / std::sqrt(eps)); }

Solution solve_22(double eps, double tol) {
  return try_solve(eps * d2(y) + d1(y) + y * y == 0, on(0, 1), y(0) == 0, y(1) == 0.5,
                   tolerance(tol));
}

Solution solve_23(double eps, double tol) {
  return try_solve(d2(y) == eps * sinh(eps * y), on(0, 1), y(0) == 0, y(1) == 1, tolerance(tol));
}

Solution solve_24(double eps, double tol) {
  return try_solve(eps * (1 + x * x) * y * d2(y) - (1.2 - 2 * eps * x) * y * d1(y) + d1(y) / y +
                           2 * x / (1 + x * x) * (1 - 0.2 * y * y) ==
                       0,
                   on(0, 1), y(0) == 0.9129, y(1) == 0.375, guess(y, 0.9129 - 0.5379 * x),
                   tolerance(tol));
}

Solution solve_25(double eps, double tol) {
  return try_solve(eps * d2(y) + y * d1(y) - y == 0, on(0, 1), y(0) == -1.0 / 3, y(1) == 1.0 / 3,
                   guess(y, (2 * x - 1) / 3.0), tolerance(tol));
}

Solution solve_26(double eps, double tol) {
  return try_solve(eps * d2(y) + y * d1(y) - y == 0, on(0, 1), y(0) == 1, y(1) == -1.0 / 3,
                   tolerance(tol));
}

Solution solve_27(double eps, double tol) {
  return try_solve(eps * d2(y) + y * d1(y) - y == 0, on(0, 1), y(0) == 1, y(1) == 1.0 / 3,
                   tolerance(tol));
}

Solution solve_28(double eps, double tol) {
  return try_solve(eps * d2(y) + y * d1(y) - y == 0, on(0, 1), y(0) == 1, y(1) == 1.5,
                   tolerance(tol));
}

Solution solve_29(double eps, double tol) {
  return try_solve(eps * d2(y) + y * d1(y) - y == 0, on(0, 1), y(0) == 0, y(1) == 1.5,
                   tolerance(tol));
}

Solution solve_30(double eps, double tol) {
  return try_solve(eps * d2(y) + y * d1(y) - y == 0, on(0, 1), y(0) == -7.0 / 6, y(1) == 1.5,
                   tolerance(tol));
}

Solution solve_31(double eps, double tol) {
  return try_solve(
      d1(y) == sin(th), d1(th) == m, eps * d1(m) == -q,
      eps * d1(q) == (y - 1) * cos(th) - m * (1.0 / cos(th) + eps * q * sin(th) / cos(th)),
      on(0, 1), y(0) == 0, m(0) == 0, y(1) == 0, m(1) == 0, tolerance(tol));
}

Solution solve_32(double eps, double tol) {
  return try_solve(eps * d4(y) == d1(y) * d2(y) - y * d3(y), on(0, 1), y(0) == 0, d1(y)(0) == 0,
                   y(1) == 1, d1(y)(1) == 0, guess(y, x), tolerance(tol));
}

Solution solve_33(double eps, double tol) {
  return try_solve(eps * d2(y) == y * d1(z) - z * d1(y), eps * d4(z) == -z * d3(z) - y * d1(y),
                   on(0, 1), y(0) == -1, z(0) == 0, d1(z)(0) == 0, y(1) == 1, z(1) == 0,
                   d1(z)(1) == 0, tolerance(tol));
}

Solution solve_34(double eps, double tol) {
  return try_solve(d2(y) + eps * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0, tolerance(tol));
}

}  // namespace

std::vector<Function> unknowns_of(int number, const Solution& solution) {
  if (number == 31) {
    return {solution[y], solution[th], solution[m], solution[q]};
  }
  return number == 33 ? std::vector{solution[y], solution[z]} : std::vector{solution[y]};
}

std::span<const Problem> nonlinear_problems() {
  static constexpr std::array<Problem, 16> problems{{{19, false, solve_19, nullptr},
                                                     {20, false, solve_20, exact_20},
                                                     {21, false, solve_21, exact_21},
                                                     {22, false, solve_22, nullptr},
                                                     {23, false, solve_23, nullptr},
                                                     {24, false, solve_24, nullptr},
                                                     {25, false, solve_25, nullptr},
                                                     {26, false, solve_26, nullptr},
                                                     {27, false, solve_27, nullptr},
                                                     {28, false, solve_28, nullptr},
                                                     {29, false, solve_29, nullptr},
                                                     {30, false, solve_30, nullptr},
                                                     {31, false, solve_31, nullptr},
                                                     {32, false, solve_32, nullptr},
                                                     {33, false, solve_33, nullptr},
                                                     {34, false, solve_34, nullptr}}};
  return problems;
}

}  // namespace cash
