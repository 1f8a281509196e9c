#include <iostream>
#include <tiba/tiba.hpp>
using namespace tiba;
using namespace tiba::symbols;

int main() {
  auto sol = solve(1e-3 * d2(y) == x * y, on(-1, 1), y(-1) == 1, y(1) == 1);
  std::cout << sol(0.0) << '\n' << sol.report() << '\n';
  write_svg("airy.svg", sol);
  return std::abs(sol(0.0) - 8.822493232) < 1e-7 ? 0 : 1;  // from Airy functions
}
