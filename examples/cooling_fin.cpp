// A cooling fin, hot at its base and insulated at its tip: results, options and output.
#include <iostream>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

int main() {
  const double m = 3;
  const auto fin = problem(d2(y) == m * m * y, on(0, 1), y(0) == 80, d1(y)(1) == 0);
  const Solution sol = solve(fin, tolerance(1e-12));

  const double tip = sol(1.0);
  const double heat = sol[-d1(y)(0)];
  const Function loss = sol[m * m * y];
  const double halfway = sol[y - 40].roots().front();

  write_csv("fin.csv", sol);
  write_svg("fin.svg", {{"temperature", sol}, {"loss", loss}}, {.title = "A fin", .x = "distance"});

  const Solution attempt = try_solve(d2(y) == 1, on(0, 1), d1(y)(0) == 0, d1(y)(1) == 0);
  if (!attempt) {
    std::cout << attempt.report() << '\n';
  }

  check("tip temperature", tip, 80 / std::cosh(m), 1e-10);
  check("heat through the base", heat, 80 * m * std::tanh(m), 1e-10);
  check("heat lost from the sides", loss.integral(), heat, 1e-10);
  check("where it has cooled by half", halfway, 1 - std::acosh(std::cosh(m) / 2) / m, 1e-10);
  return attempt.status() == Status::no_solution ? 0 : 1;
}
