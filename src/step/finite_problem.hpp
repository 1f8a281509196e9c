// A model made ready to solve on one finite interval: its settings, layout and first panels.
#pragma once

#include "curve/curve.hpp"
#include "grid/survey.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

inline constexpr double default_tolerance = 1e-8;

inline double tolerance_of(const Model& model) {
  return model.tolerance.value_or(default_tolerance);
}

/// What is counted across all the attempts of one call.
struct Effort {
  std::size_t iterations = 0;
  std::size_t ceres_iterations = 0;  // counted among the iterations too
  std::size_t continuation_steps = 0;
  double work = 0;                          // in evaluations of a panel
  bool stopped = false;                     // by the user's callback
  double parameter = Progress{}.parameter;  // of a branch
};

struct FiniteProblem {
  /// Surveys the data, and adds to the model the conditions at its seams. `finite` is the interval
  /// or a truncation of it, and `stages` are edges between which the survey starts afresh.
  FiniteProblem(Model& of, Interval finite, Effort& spent, bool eigenproblem = false,
                const Vector& stages = {});

  /// Reports progress. Returns false once the user has asked to stop.
  bool proceed(const Grid& grid, double error, double continuation_factor = 1) {
    return proceed(grid.cell_count(), grid.size(), error, continuation_factor);
  }
  bool proceed(std::size_t panels, std::size_t unknowns, double error,
               double continuation_factor = 1);
  /// The same for a step along a branch.
  bool proceed_along_branch(const Grid& grid, double error);

  /// What is left for fallbacks: the attempts that are made only because another has failed.
  [[nodiscard]] double spare_work() const;

  /// The corners and the landmarks for a solution whose panels resolve it.
  [[nodiscard]] Mesh mesh(const Grid& resolving) const;

  const Model& model;
  Interval domain;
  Effort& effort;
  double tolerance;
  Survey features;
  Vector seams;  // where the equations' own jump conditions hold
  Layout layout;
  Vector first_edges;
  double max_unknowns;
  /// If not empty, the side of its poles that each equation must stay on. A step across a pole
  /// leads to a curve that solves the equation on both sides but not in between.
  Small<unsigned, 4> pole_sides;
  /// The start is one of a family of solutions, along which Newton's method would slide.
  bool starts_in_a_family = false;
};

}  // namespace tiba::detail
