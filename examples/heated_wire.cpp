// A wire with a tabulated heat source. The 1/x at its axis needs no special care.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto source = table({0, 0.5, 1}, {4, 4, 0});
  const auto sol = solve(d2(y) + d1(y) / x == -source, on(0, 1), d1(y)(0) == 0, y(1) == 0);

  check("flux at the surface", sol[-d1(y)(1)], 7.0 / 6);
}
