// A quantum particle meets a smooth barrier, and is partly reflected.
#include <numbers>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr complex_unknown<"u"> u;
  const double k = 2;
  const auto barrier = 5 / pow(cosh(x), 2);
  // A wave of amplitude 1 comes in from the left, and none from the right.
  const Solution sol = solve(-d2(u) + barrier * u == k * k * u, on(-15, 15),
                             d1(u)(-15) + 1i * k * u(-15) == 2i * k, d1(u)(15) == 1i * k * u(15));
  const std::complex<double> amplitude = sol[u(15)];
  const double reflected = sol[norm(u(-15) - 1)];
  write_svg("scattering.svg", sol, Series("abs(u)", sol[abs(u)]));

  // The closed form of the Poschl-Teller barrier.
  const double through = std::pow(std::sinh(std::numbers::pi * k), 2);
  const double back = std::pow(std::cosh(std::numbers::pi * std::sqrt(5 - 0.25)), 2);
  check("transmitted", std::norm(amplitude), through / (through + back));
  check("reflected", reflected, back / (through + back));
}
