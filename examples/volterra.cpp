// Volterra terms: a material with memory, and Abel's equation with its singular kernel.
#include <numbers>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

int main() {
  const auto memory = [](double now, double then) { return std::exp(2 * (then - now)); };
  const auto creep = solve(d1(y) == -volterra(fn(memory)(x, t) * y(t)), on(0, 3), y(0) == 1);

  const auto abel = solve(y == 1 - volterra(y(t) / sqrt(x - t)), on(0, 1));

  check("creep at 2", creep(2), 3 * std::exp(-2));
  check("Abel at 0.5", abel(0.5), std::exp(pi / 2) * std::erfc(std::sqrt(pi / 2)));
}
