// What the tests of complex problems share.
#pragma once

#include "support.hpp"

using Complex = std::complex<double>;

inline constexpr complex_unknown<"z"> z;
inline constexpr complex_unknown<"q"> q;

/// Relative to the modulus of the second; absolute if that is zero.
inline double gap(Complex found, Complex exact) {
  return std::abs(found - exact) / (exact == 0.0 ? 1 : std::abs(exact));
}

/// The largest error relative to the largest modulus.
inline double complex_error(const ComplexFunction& found,
                            const std::function<Complex(double)>& exact, double from, double to) {
  double error = 0;
  double size = 0;
  for (int i = 0; i <= 400; ++i) {
    const double at = std::lerp(from, to, i / 400.0);
    const double own = std::abs(found(at) - exact(at));
    error = own <= error ? error : own;
    size = std::max(size, std::abs(exact(at)));
  }
  return error / size;
}
