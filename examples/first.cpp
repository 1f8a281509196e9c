#include <iostream>
#include <tiba/tiba.hpp>
using namespace tiba;
using namespace tiba::symbols;

int main() {
  const double p = 0.1;
  const double q = 4;
  const auto r = [](double s) { return std::cos(s); };
  const auto fin = d2(y) == p * d1(y) + q * y + r;  // linear: a direct solve
  const auto flame = d2(y) + exp(y) == 0;           // nonlinear: Ceres, with exact Jacobians
  static_assert(is_linear_v<decltype(fin)> && !is_linear_v<decltype(flame)>);

  const auto a = solve(fin, on(1, 3), y(1) == 1, d1(y)(3) == 0);
  const auto b = solve(flame, on(0, 1), y(0) == 0, y(1) == 0);
  std::cout << a(2.0) << ' ' << a.report() << '\n' << b(0.5) << ' ' << b.report() << '\n';
}
