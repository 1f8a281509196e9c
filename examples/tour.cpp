// One linear and one nonlinear problem, each with the path taken and its true error.
#include <iostream>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const double p = 0.1;
  const auto q = 1 + x * x;
  const auto r = [](double s) { return -0.1 * std::cos(s) - (2 + s * s) * std::sin(s); };
  const auto equation = d2(y) == p * d1(y) + q * y + r;
  const auto linear = solve(equation, on(1, 3), y(1) == std::sin(1), d1(y)(3) == std::cos(3));
  std::cout << equation << '\n' << linear.report() << '\n';
  check("y(2)", linear(2), std::sin(2));

  const auto bratu = d2(y) + exp(y) == 0;
  const auto nonlinear = solve(bratu, on(0, 1), y(0) == 0, y(1) == 0);
  std::cout << '\n' << bratu << '\n' << nonlinear.report() << '\n';
  check("y(0.5)", nonlinear(0.5), 0.14053921440047);
}
