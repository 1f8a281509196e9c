// How large a discrete system may be.
#pragma once

#include <string>

#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// In evaluations of a panel: a few milliseconds, for the fallbacks of a solve that is only tried.
inline constexpr double work_for_a_try = 3e3;

/// The unknowns of one panel.
int panel_unknowns(const Model& model);

/// The size beyond which max_unknowns has no effect.
double size_ceiling(const Model& model);

/// The size at which refinement on a finite interval gives up: max_unknowns or its default, within
/// the ceiling.
double size_limit(const Model& model);

/// The size that the first panels may have.
double first_size_limit(const Model& model);

/// The factor by which a max_unknowns above the default raises the limits on work.
double patience_of(const Model& model);

/// The work, in evaluations of a panel, after which a solve that is getting nowhere tries nothing
/// more.
double work_limit(const Model& model);

/// Names a limit, and goes on to the first advice of a list: "max_unknowns = 100; raise it, ".
std::string limit_and_advice(const Model& model, double limit);

}  // namespace tiba::detail
