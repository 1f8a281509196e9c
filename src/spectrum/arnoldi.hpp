// The eigenpairs of one grid's pencil A + lambda B that lie nearest a real shift.
#pragma once

#include <complex>

#include "step/iterate.hpp"

namespace tiba::detail {

struct RitzPair {
  std::complex<double> value;
  Vector real;       // the dofs of the mode
  Vector imaginary;  // empty if the eigenvalue is real
};

/// Block Arnoldi on the inverse of A + shift B, which `shifted` holds factorised, times B. The
/// block finds repeated eigenvalues. Gives up to `wanted` converged pairs, the nearest first;
/// unless `persistent`, it soon gives up on a tight cluster.
std::vector<RitzPair> nearest_pairs(const Iterate& shifted, const System& mass, int wanted,
                                    bool persistent);

/// `mass` is evaluated at this eigenvalue, beside which A is far below rounding. That gives B
/// without a subtraction.
inline constexpr double dominant_eigenvalue = 0x1p300;

}  // namespace tiba::detail
