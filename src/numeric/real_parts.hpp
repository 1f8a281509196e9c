// The real parts of a small matrix's eigenvalues. The checks want them at several points of each
// panel, where Eigen's Schur form would take a quarter of a whole solve.
#pragma once

#include "numeric/basics.hpp"

namespace tiba::detail {

/// For a finite, balanced matrix, which it destroys. They come in no order. Empty if the iteration
/// fails.
Small<double> real_parts_of_eigenvalues(std::span<double> matrix, int size);

}  // namespace tiba::detail
