// Bifurcation diagrams: where a slab ignites, and where a rod buckles.
#include <numbers>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

int main() {
  constexpr parameter<"lambda"> lambda;
  const Branch slab = follow_branch(d2(y) + lambda * exp(y) == 0, on(0, 1), y(0) == 0, y(1) == 0,
                                    vary(lambda, 0, 4), until(y(0.5) == 10), record_at(1));
  const double ignition = slab.folds().at(0)[lambda];
  write_svg("ignition.svg", slab, y(0.5));

  const auto rod = follow_all_branches(d2(y) + lambda * sin(y) == 0, on(0, 1), d1(y)(0) == 0,
                                       d1(y)(1) == 0, vary(lambda, 1, 100), guess(y, 0));
  write_svg("buckling.svg", rod, y(0));

  check("ignition", ignition, 3.513830719125);
  check("peak of the hot slab", slab.at(1).at(1)[y(0.5)], 4.0914672461893);
  check("second buckling load", rod.at(0).branch_points().at(1)[lambda], 4 * pi * pi);
}
