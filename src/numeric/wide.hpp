// Extended precision, for tables that must be exact in double: the error estimates assume that.
#pragma once

#include <cfloat>
#include <cmath>

// On Apple's arm64, long double is no more than double.
#if LDBL_MANT_DIG < 64
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace tiba::detail {

#if LDBL_MANT_DIG < 64
using Wide = boost::multiprecision::cpp_bin_float_double_extended;
#else
using Wide = long double;
#endif

inline Wide wide_sin(const Wide& angle) {
  using std::sin;
  return sin(angle);
}

inline Wide wide_cos(const Wide& angle) {
  using std::cos;
  return cos(angle);
}

inline Wide wide_asin(const Wide& sine) {
  using std::asin;
  return asin(sine);
}

inline const Wide& wide_pi() {
  static const Wide value = 2 * wide_asin(1);
  return value;
}

}  // namespace tiba::detail
