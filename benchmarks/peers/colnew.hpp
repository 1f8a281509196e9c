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
  /// If not null, it writes a constant start for z.
  Routine start = nullptr;
};

/// Generated from equations.py.
const Equations& equations(int number);

struct Settings {
  double tolerance;
  int collocation_points;
  bool controls_every_unknown = true;  // and not the first alone
  bool is_cautious = false;            // Newton's method, as COLNEW offers for sensitive problems
  int intervals = 5000;                // about as many as it has room for
};

enum class Ending { solved, out_of_room, failed };

/// Solves from a straight line through the first unknown's end values. Not reentrant.
Ending solve(const Equations& equations, double eps, const Settings& settings);

/// One unknown of the latest solution.
double value(int unknown, double at);

}  // namespace colnew
