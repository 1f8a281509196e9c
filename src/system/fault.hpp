// Why a problem could not be evaluated, and where.
#pragma once

namespace tiba::detail {

struct Fault {
  enum class Kind {
    none,
    not_finite,
    not_integrable,
    across_pole,
    infinite_slope
  } kind = Kind::none;
  /// As the user counts them, from 0. At most one of the two is set.
  int equation = -1;
  int condition = -1;
  double x = 0;
  double t = 0;
  bool in_integral = false;  // one in t, so that `t` is a place too

  explicit operator bool() const { return kind != Kind::none; }
};

}  // namespace tiba::detail
