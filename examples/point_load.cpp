// A simply supported beam under a point load.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto beam =
      solve(d4(y) == dirac(x - 0.3), on(0, 1), y(0) == 0, y(1) == 0, d2(y)(0) == 0, d2(y)(1) == 0);

  check("deflection under the load", beam(0.3), 0.3 * 0.3 * 0.7 * 0.7 / 3);
  check("jump in the shear force", beam[right(d3(y), 0.3) - left(d3(y), 0.3)], 1);
}
