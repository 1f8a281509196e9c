// How the examples check their answers.
#pragma once

#include <cmath>
#include <cstdio>
#include <cstdlib>

/// Prints a result beside its known value, and ends the program if they differ.
inline void check(const char* what, double found, double known, double tolerance = 1e-7) {
  const double error = std::abs(found - known) / (known == 0 ? 1 : std::abs(known));
  std::printf("%s = %.10g (true error %.1e)\n", what, found, error);
  if (!(error <= tolerance)) {
    std::exit(EXIT_FAILURE);  // NOLINT(concurrency-mt-unsafe): the examples have one thread
  }
}
