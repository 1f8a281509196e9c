// Troesch's problem of a plasma confined by radiation, from a cold start.
#include <iostream>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const double mu = 20;
  const auto sol = solve(d2(y) == mu * sinh(mu * y), on(0, 1), y(0) == 0, y(1) == 1);
  std::cout << sol.report() << '\n';

  // The equation's first integral; the slope at 0 is too small to matter in it.
  check("slope at the wall", sol[d1(y)(1)], 2 * std::sinh(mu / 2), 1e-6);
}
