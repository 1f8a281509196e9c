// How the search for eigenvalues is broken off.
#pragma once

#include <string>

#include "tiba/report.hpp"

namespace tiba::detail {

/// Thrown and caught inside the library. A SolveError would not do, since the user's own callables
/// may throw one.
struct Refused {
  Status status;
  std::string message;
};

}  // namespace tiba::detail
