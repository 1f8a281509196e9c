// The Lane-Emden equation: a star ends where its density falls to zero.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr parameter<"R"> radius;
  const auto star = solve(d2(y) + 2 * d1(y) / x + y * y * y == 0, on(0, radius), y(0) == 1,
                          d1(y)(0) == 0, y(radius) == 0, guess(radius, 5));
  const double mass = star[integrate(x * x * y * y * y)];

  check("radius", star[radius], 6.896848619377);
  check("mass, beside the flux at the surface", mass, star[-radius * radius * d1(y)(radius)]);
}
