// A long sweep towards the fold of Bratu's problem, with a progress bar.
#include <iostream>
#include <string>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const int steps = 20'000;
  const double fold = 3.513830719;
  int drawn = -1;
  Solution sol;
  for (int step = 1; step <= steps; ++step) {
    const auto draw_bar = [&](const Progress& progress) {
      if (const int filled = 40 * step / steps; filled != drawn) {
        drawn = filled;
        std::cerr << "\r[" << std::string(filled, '#') << std::string(40 - filled, ' ') << "] "
                  << progress.unknowns << " unknowns";
      }
      return true;  // false would stop this solve
    };
    const double lambda = 0.999 * fold * step / steps;
    sol = solve(d2(y) + lambda * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0, guess(sol),
                on_progress(draw_bar));
  }
  std::cerr << '\n';

  // The closed form gives lambda from the peak.
  const double stretch = std::exp(sol(0.5) / 2);
  check("lambda", 8 * std::pow(std::acosh(stretch) / stretch, 2), 0.999 * fold);
}
