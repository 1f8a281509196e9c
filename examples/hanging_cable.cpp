// A cable of given length: an unknown parameter, fixed by an integral condition.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr parameter<"a"> a;
  const auto arc = sqrt(1 + d1(y) * d1(y));
  const auto sol = solve(a * d2(y) == arc, on(-1, 1), y(-1) == 0, y(1) == 0,
                         integrate(arc) == 2 * std::sinh(1), guess(y, x * x - 1), guess(a, 2));

  check("tension over weight", sol[a], 1);
  check("sag", sol[y].min(), 1 - std::cosh(1));
}
