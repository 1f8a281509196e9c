// Where a nonlinear solve begins.
#pragma once

#include "curve/approximate.hpp"
#include "step/iterate.hpp"

namespace tiba::detail {

struct Start {
  Profile profile{};
  Vector edges;
  bool warm = false;          // it is a solution of a nearby problem
  bool is_guess = false;      // the user gave a part of it, or of what it came from
  bool is_undefined = false;  // the problem is, there and at every variation tried
};

/// `nearby`, if not null, takes the place of the user's guesses. Unknowns without a guess get the
/// polynomials of lowest degree that fit the conditions.
Start first_start(FiniteProblem& problem, const Profile* nearby);

/// A curve through samples, of no higher degree than a panel holds.
CurvePointer fit_curve(const Sampler& sampler, const Vector& edges);

/// Keeps later iterates on the side of each pole that this evaluated one is on. Returns false, and
/// keeps them to nothing, if it is on both sides of one.
bool keep_to_its_side(FiniteProblem& problem, const Iterate& iterate);

}  // namespace tiba::detail
