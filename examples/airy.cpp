// Airy's equation: waves on the left of its turning point, and a thin layer on the right.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto sol = solve(1e-3 * d2(y) == x * y, on(-1, 1), y(-1) == 1, y(1) == 1);
  write_svg("airy.svg", sol);
  check("y(0)", sol(0.0), 8.822493232);  // from Airy functions
}
