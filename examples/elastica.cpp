// A slender rod bent by a force across its tip: a system of four nonlinear equations.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr unknown<"angle"> angle;
  constexpr unknown<"moment"> moment;
  constexpr unknown<"reach"> reach;
  const auto sol = solve(d1(y) == sin(angle), d1(reach) == cos(angle), d1(angle) == moment,
                         d1(moment) == -cos(angle), on(0, 1), y(0) == 0, reach(0) == 0,
                         angle(0) == 0, moment(1) == 0);

  // The first integral of the equations ties the moment at the root to the angle at the tip.
  check("moment at the root", sol[moment(0)], std::sqrt(2 * std::sin(sol[angle(1)])));
  check("reach of the tip", sol[reach(1)], sol[moment(0)]);
}
