// Blasius's boundary layer on a flat plate: third order, nonlinear, on an infinite interval.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto sol = solve(2 * d3(y) + y * d2(y) == 0, on(0, infinity), y(0) == 0, d1(y)(0) == 0,
                         d1(y)(infinity) == 1);

  check("wall shear", sol[d2(y)(0)], 0.332057336215);
  check("displacement thickness", sol[integrate(1 - d1(y))], 1.7207876575);
}
