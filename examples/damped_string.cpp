// A string with a dashpot at one end. Each reflection keeps a third of a wave, so every mode decays
// at the same rate.
#include <numbers>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr parameter<"s"> s;
  const auto list = try_eigenpairs(d2(y) == s * s * y, on(0, 1), y(0) == 0,
                                   d1(y)(1) == -0.5 * s * y(1), nearest({0, 30}, 3));

  const std::complex<double> nearest_rate = list.pairs.at(0).value;
  check("frequency", nearest_rate.imag(), 9.5 * std::numbers::pi);
  check("decay rate", -nearest_rate.real(), std::log(3) / 2);
}
