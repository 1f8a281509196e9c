// Twenty species diffuse into a slab, and each turns into the next.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const int n = 20;
  std::vector<double> feed(n, 0.1);
  feed[0] = 1;

  const unknown_array<"c"> c(n);
  const auto reaction = [&](int i) { return d2(c[i]) == 30 * (c[i] * c[i] - c[i - 1] * c[i - 1]); };
  const auto ends = [&](int i) { return problem(d1(c[i])(0) == 0, c[i](1) == feed[i]); };
  const auto sol =
      solve(d2(c[0]) == 30 * c[0] * c[0], for_all(1, n, reaction), on(0, 1), for_all(0, n, ends));
  const Function total = sol[sum_over(0, n, [&](int i) { return c[i]; })];

  check("the last species at the wall", sol[c[n - 1](0)], 0.101049338726);
  check("all that enters, beside what the last reaction takes", total.derivative()(1),
        sol[integrate(30 * c[n - 1] * c[n - 1])]);
}
