// Where a nonlinear solve begins.
#pragma once

#include "solve/iterate.hpp"

namespace tiba::detail {

struct Start {
  Profile profile;
  Vector edges;
  bool warm = false;  // it is a solution of a nearby problem
};

/// `nearby`, if not null, takes the place of the user's guesses. Unknowns without a guess get the
/// polynomials of lowest degree that fit the conditions.
Start first_start(Job& job, const Profile* nearby);

/// The dofs of a fixed sequence of other starts: `base` plus shapes of ever more varied size.
Vector varied_start(const Grid& grid, const Vector& base, int index);
inline constexpr int varied_starts = 64;

/// Makes the iterate's dofs ones at which the problem is defined, if varying them can.
Fault make_defined(Job& job, Iterate& iterate);

/// Keeps later iterates on the side of each pole that this evaluated one is on. Returns false, and
/// keeps them to nothing, if it is on both sides of one.
bool keep_to_its_side(Job& job, const Iterate& iterate);

/// The edges, with the widest panels cut until none is wider than 1 / pieces of the interval.
Vector subdivided(const Vector& edges, int pieces);

}  // namespace tiba::detail
