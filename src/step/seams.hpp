// The conditions that the equations themselves set at point sources, and where a flux may jump.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// The points of conditions that use left or right.
Vector interface_points(const Model& model);

/// Adds the jump conditions at each corner that needs them and that the user's own conditions do
/// not cover, and returns those corners. Where they would not be one for each state it adds none,
/// and the check of the fluxes decides. It throws std::invalid_argument rather than leave out a
/// point source.
Vector add_seams(Model& model, const Vector& corners, Interval domain);

}  // namespace tiba::detail
