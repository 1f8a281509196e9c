// Fredholm terms: Love's equation for a disc capacitor, and diffusion with a nonlocal source.
#include <numbers>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

int main() {
  const auto kernel = 1 / (pi * (1 + (x - t) * (x - t)));
  const auto love = solve(y == 1 + fredholm(kernel * y(t)), on(-1, 1));

  const auto nonlocal =
      solve(d2(y) == fredholm(exp(x - t) * y(t)), on(0, 1), y(0) == 1, d1(y)(1) == std::exp(1));

  // The capacitance of two discs one radius apart, by Gauss-Legendre quadrature with 80 points.
  check("capacitance", love[integrate(y)] / 2, 1.82078498283);
  check("y(0.5)", nonlocal(0.5), std::exp(0.5));
}
