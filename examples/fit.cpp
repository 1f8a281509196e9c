// Fits a fin's heat-loss coefficient to measured temperatures.
#include <tiba/tiba.hpp>
#include <vector>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const std::vector xs{0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 1.0};
  const std::vector ys{0.829, 0.621, 0.484, 0.377, 0.318, 0.274, 0.268};
  constexpr parameter<"h"> h;
  const Fit fit = fit_to_data(d2(y) == h * y, on(0, 1), y(0) == 1, d1(y)(1) == 0, estimate(h, 1),
                              measured(y, xs, ys));
  write_svg("fit.svg", fit);

  // From least squares on the closed form, cosh(m (1 - x)) / cosh(m) with m * m = h.
  check("heat-loss coefficient", fit.solution[h], 4.0060419045);
  check("its standard error", fit.standard_error(h), 0.0245236491, 1e-5);
}
