// Two species react in a film. The right side is one that was written for another solver.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;

int main() {
  const auto film = [](double /*x*/, auto v, auto slope) {
    const auto rate = 20 * v[0] * v[1];
    slope[0] = v[2];
    slope[1] = v[3];
    slope[2] = rate;
    slope[3] = 2 * rate;
  };
  const unknown_array<"c"> c(4);
  const auto sol = solve(first_order_system(c, film), on(0, 1), c[0](0) == 1, c[3](0) == 0,
                         c[0](1) == 0, c[1](1) == 3);

  check("slope of the first species at the surface", sol[c[2](0)], -2.423244776886);
}
