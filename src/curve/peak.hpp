// The largest magnitude of a resolved function, without the cost of finding all its turning points.
#pragma once

#include <complex>

#include "numeric/chebyshev.hpp"

namespace tiba::detail {

/// The value of largest magnitude of a piecewise series, each of whose pieces turns only a few
/// times. A peak wins a tie with a trough, whatever the rounding.
double signed_peak(const Vector& coefficients);

/// Where such a series is largest: the piece, and the point of [-1, 1] in it.
std::pair<int, double> highest_place(const Vector& coefficients);

/// As signed_peak, for a complex function. Of values whose moduli tie, the first.
std::complex<double> complex_peak(const Vector& real, const Vector& imaginary);

}  // namespace tiba::detail
