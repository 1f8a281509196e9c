// How a fin's tip temperature and heat flow change with its heat loss and its length.
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  constexpr parameter<"h"> h;
  constexpr parameter<"L"> length;
  const auto fin = solve(d2(y) == h * y, on(0, length), y(0) == 1, d1(y)(length) == 0, given(h, 4),
                         given(length, 1));
  const double gain = fin[sensitivity(-d1(y)(0), length)];
  const Function cooling = fin[sensitivity(y, h)];

  check("heat flow gained by length", gain, 4 / std::pow(std::cosh(2), 2));
  check("cooling of the tip", cooling(1), -std::tanh(2) / std::cosh(2) / 4);
}
