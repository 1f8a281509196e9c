// What the tests of eigenproblems share.
#pragma once

#include "support.hpp"

using Values = std::vector<std::complex<double>>;

inline Values values_of(int first, int end,
                        const std::function<std::complex<double>(double)>& value) {
  Values values;
  for (int n = first; n < end; ++n) {
    values.push_back(value(n));
  }
  return values;
}

/// A real eigenvalue must come out exactly real.
inline void check_values(const std::vector<Eigenpair>& pairs, const Values& expected,
                         double relative = 1e-8) {
  REQUIRE(pairs.size() == expected.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    INFO("eigenvalue " << i << " is " << pairs[i].value << ", and should be " << expected[i]);
    const double size = expected[i] == 0.0 ? 1 : std::abs(expected[i]);
    CHECK(std::abs(pairs[i].value - expected[i]) <= relative * size);
    CHECK((pairs[i].value.imag() == 0) == (expected[i].imag() == 0));
  }
}

inline auto fixed_ends(double from, double to) {
  return problem(on(from, to), y(from) == 0, y(to) == 0);
}

inline auto hinged_ends(double to) {
  return problem(fixed_ends(0, to), d2(y)(0) == 0, d2(y)(to) == 0);
}

template <class Potential>
auto schroedinger(const Potential& potential, double from, double to) {
  return problem(-d2(y) + potential * y == k * y, fixed_ends(from, to));
}

/// The same as a system of first order, whose modes are not counted by their zeros.
template <class Potential>
auto schroedinger_system(const Potential& potential, double from, double to) {
  return problem(d1(u) == v, -d1(v) + potential * u == k * u, on(from, to), u(from) == 0,
                 u(to) == 0);
}
