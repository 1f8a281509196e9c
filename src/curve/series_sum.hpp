// The sum of a series whose terms are known only up to a point, and only roughly.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

struct Term {
  double value = 0;
  double size = 0;  // what the value would be if nothing in it cancelled
  double error = 0;

  /// Whether it stands clear of its error.
  [[nodiscard]] bool is_significant() const;
};

struct Remainder {
  double value = 0;  // infinite if the series diverges; NaN if that cannot be told
  double error = 0;
  double ratio = 0;  // of the sizes of successive terms, in the end
  int used = 0;      // the terms that it rests on; the errors of later ones cancel
};

/// The sum from term `first` on, for terms that tend to a sum of geometric sequences.
Remainder remainder_from(std::span<const Term> terms, int first);

}  // namespace tiba::detail
