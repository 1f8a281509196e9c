// A cantilever under its own weight, with a point load at its middle.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const auto cantilever = problem(on(0, 2), y(0) == 0, d1(y)(0) == 0, d2(y)(2) == 0, d3(y)(2) == 0);
  const auto weight = solve(d4(y) == 1, cantilever);

  const auto jump = [](auto e) { return right(e, 1) - left(e, 1); };
  const auto point_load = solve(d4(y) == 0, cantilever, jump(y) == 0, jump(d1(y)) == 0,
                                jump(d2(y)) == 0, jump(d3(y)) == 1);

  check("tip deflection under the weight", weight(2), 2);
  check("tip deflection under the load", point_load(2), 5.0 / 6);
}
