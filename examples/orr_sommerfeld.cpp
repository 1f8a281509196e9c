// The stability of flow between two plates. A wave whose speed has a positive imaginary part grows.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr complex_unknown<"u"> u;
  constexpr parameter<"c"> c;
  const double reynolds = 1e4;
  const auto waves =
      eigenpairs((d4(u) - 2 * d2(u) + u) / (1i * reynolds) == (1 - x * x - c) * (d2(u) - u) + 2 * u,
                 on(-1, 1), u(-1) == 0, u(1) == 0, d1(u)(-1) == 0, d1(u)(1) == 0, nearest(0.24, 1));
  const auto& [speed, mode] = waves.at(0);
  write_svg("orr_sommerfeld.svg", mode[d1(u)]);

  // S. A. Orszag (1971) gives 0.23752649 + 0.00373967 i.
  check("speed", speed.real(), 0.23752649);
  check("growth", speed.imag(), 0.00373967, 1e-6);
}
