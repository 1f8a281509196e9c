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
  int equation = -1;  // or, if that is -1:
  int condition = -1;
  double x = 0;
  double t = 0;
  bool in_integral = false;

  explicit operator bool() const { return kind != Kind::none; }
};

}  // namespace tiba::detail
