// COLNEW, by G. Bader and U. Ascher, called through its Fortran interface.
#pragma once

#include <vector>

namespace colnew {

/// z[state] == value at the left (0) or right (1) end.
struct Condition {
  int side;
  int state;
  double value;
};

struct Equations {
  using Routine = void (*)(double x, const double* z, double eps, double* out);
  std::vector<int> orders;
  double from;
  double to;
  bool linear;
  Routine highest;
  Routine jacobian;  // by columns
  std::vector<Condition> (*conditions)(double eps);
  /// If not null, it writes a constant start for z, and the tolerance is on every unknown.
  Routine start = nullptr;
};

/// Generated from equations.py.
const Equations& equations(int number);

/// Solves from a straight line through the first unknown's end values, with the tolerance on that
/// unknown alone. Returns whether COLNEW reports success. Not reentrant.
bool solve(const Equations& equations, double eps, double tolerance, int collocation_points);

/// The first unknown of the latest solution.
double value(double at);

/// Each of its unknowns in turn, with its derivatives below the highest.
std::vector<double> states(double at);

}  // namespace colnew
