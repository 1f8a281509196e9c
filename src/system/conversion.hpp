// Between the dofs of a grid and curves.
#pragma once

#include "curve/profile.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

/// The functions that the dofs stand for; with all their derivatives only if `with_slopes`.
/// `mesh` supplies the corners and the landmarks.
Profile to_profile(const Grid& grid, const Vector& dofs, bool with_slopes, Mesh mesh = {});
/// The same on a mesh that already has the grid's edges.
Profile to_profile(const Grid& grid, const Vector& dofs, bool with_slopes,
                   const std::shared_ptr<const Mesh>& mesh);

/// The dofs that interpolate a profile.
Vector to_dofs(const Grid& grid, const Profile& profile);

}  // namespace tiba::detail
