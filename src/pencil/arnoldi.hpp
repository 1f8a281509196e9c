// The eigenvalues of a pencil that lie nearest its shift.
#pragma once

#include "pencil/pencil.hpp"

namespace tiba::detail {

struct RitzValues {
  /// The nearest first. Those that have not converged only show roughly where more lie.
  std::vector<Complex> values;
  std::vector<Field> modes;  // the dofs of each that has converged, up to the number wanted
  bool is_all = false;       // the pencil has no finite eigenvalue beyond those converged
  double work = 0;           // as in Effort
};

/// An eigenvalue nearer than this share of the first rough value would have converged long since.
inline constexpr double empty_share = 0.75;

/// Whether the Krylov space may grow past its first size.
enum class Patience { glance, thorough };

/// Block Arnoldi, which finds up to `block` copies of a repeated eigenvalue. No value is wanted
/// that lies further than `within` from the shift.
RitzValues nearest_values(const Pencil& pencil, int wanted, double within, int block,
                          Patience patience);

}  // namespace tiba::detail
