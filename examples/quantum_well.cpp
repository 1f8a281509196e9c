// The lowest levels of the quantum harmonic oscillator.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr parameter<"E"> energy;
  const auto levels = eigenpairs(-d2(y) + x * x * y == energy * y, on(-infinity, infinity),
                                 y(-infinity) == 0, y(infinity) == 0, leftmost(4));
  write_svg("levels.svg", levels);

  for (int n = 0; n < 4; ++n) {
    const auto& [value, mode] = levels.at(n);
    check("energy", value.real(), 2 * n + 1);
    check("  mean square position", mode[integrate(x * x * y * y) / integrate(y * y)], n + 0.5);
  }
}
