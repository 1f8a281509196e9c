// The places in a model's data that the first panels must respect.
#pragma once

#include "grid/survey.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// The points that conditions and integrals name.
Vector named_points(const Program& program);

/// The kernels that the equations and conditions use, and that may hide features.
Small<int> wild_kernels(const Model& model);

/// `stages`, if any, are edges between which the survey starts afresh.
Survey survey_model(const Model& model, Interval domain, const Vector& stages);

/// A breakpoint may mark a very narrow feature, which only panels graded towards it would see.
void look_around_breakpoints(const Model& model, Interval domain, Survey& features);

}  // namespace tiba::detail
