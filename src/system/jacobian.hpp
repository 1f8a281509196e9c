// The Jacobian of a System, from its pointwise partials and the grid's integration matrices.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// out = Jacobian * direction
void apply_jacobian(const System& system, const Vector& direction, Vector& out);

/// Adds that product to `out`, without the rows of continuity. Of the partial derivatives it takes
/// only those marked in `taken`, or all if that is empty.
void add_relation_terms(const System& system, const Vector& direction, std::span<const char> taken,
                        Vector& out);

// These add to a matrix that is stored by columns.
/// The derivatives of one equation on a cell, through one slot, by the dofs of that slot's unknown.
void add_slot_jacobian(const System& system, int cell, int equation, int index, double* out,
                       std::size_t column_stride);
void add_dense_jacobian(const System& system, double* out);

/// The derivatives of the continuity of `slot` after `cell`, by its unknown's dofs on that cell
/// (side 0) or on the next (side 1).
void write_joint_weights(const Grid& grid, int cell, const Slot& slot, int side, double* out,
                         std::size_t stride);

/// The Jacobian, by columns.
Vector dense_jacobian(const System& system);

}  // namespace tiba::detail
