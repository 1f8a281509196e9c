// Both solutions of Bratu's problem of thermal ignition.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto both = solve_all(d2(y) + exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0);
  write_svg("bratu.svg", both);

  check("peak of the cool branch", both.at(0)(0.5), 0.14053921440047);
  check("peak of the hot branch", both.at(1)(0.5), 4.0914672461893);
}
