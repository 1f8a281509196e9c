// Heat through brick and insulation: the flux stays continuous where the conductivity jumps.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto k = where(x < 0.2, 0.8, 0.04);
  const auto sol = solve(d1(k * d1(y)) == 0, on(0, 0.3), y(0) == 20, y(0.3) == -5);

  check("heat flux", sol[(-k * d1(y))(0.1)], 25 / (0.2 / 0.8 + 0.1 / 0.04));
}
