// What the user has said about the solution, with `guess`.
#pragma once

#include "curve/approximate.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// The expression given for an unknown or a parameter; null if there is none.
const Kernel* guess_kernel(const Model& model, std::string_view name);
/// An unknown of the earlier solution; null if it has none of that name.
CurvePointer earlier_curve(const Model& model, std::string_view name);

/// A parameter's guess of either kind.
std::optional<double> guessed_parameter(const Model& model, std::string_view name);

/// An unknown's guess of either kind; empty if there is none.
Sampler guessed_function(const Model& model, std::string_view name);
bool has_guessed_function(const Model& model);

/// The names of the unknowns that are zero in `profile` although their guesses are not; empty if
/// there are none.
std::string collapsed_unknowns(const Model& model, const Profile& profile);
/// Says so in the message of a solved outcome.
void note_collapse(const Model& model, Outcome& outcome);

}  // namespace tiba::detail
