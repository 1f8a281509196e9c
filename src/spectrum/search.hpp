// What is asked of a search for eigenpairs on a finite interval.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/settings.hpp"

namespace tiba::detail {

/// What to do where the wanted eigenvalues are a tight cluster, as seen from the shift.
enum class Resolve {
  give_up,
  persist,           // move along the real axis if they lie on it, and else search longer
  follow_real_axis,  // move along it in any case, since the caller looks beside it
};

struct Search : Spectrum {
  Resolve resolve = Resolve::persist;
  double within = unbounded;  // of the shift, beyond which the list need not go
};

}  // namespace tiba::detail
