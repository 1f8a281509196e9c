// One solve on one finite interval: its settings, its first panels and its counters.
#pragma once

#include "grid/survey.hpp"
#include "system/grid.hpp"

namespace tiba::detail {

inline constexpr double default_tolerance = 1e-8;

/// Throws std::invalid_argument for a bad value anywhere in the model.
void validate(const Model& model);
void validate(Interval interval);

/// The points that conditions and integrals name.
Vector named_points(const Program& program);

/// The kernels that the equations and conditions use, and that may hide features.
Small<int> wild_kernels(const Model& model);

/// What is counted across all the attempts of one call.
struct Tally {
  std::size_t iterations = 0;
  std::size_t continuation_steps = 0;
  double work = 0;  // in evaluations of a panel
  bool stopped = false;
};

struct Job {
  /// Surveys the data, and adds to the model the conditions at its seams. `finite` is the interval
  /// or a truncation of it, and `stages` are edges between which the survey starts afresh.
  Job(Model& of, Interval finite, Tally& counters, bool eigenproblem = false,
      const Vector& stages = {});

  /// Reports progress. Returns false once the user has asked to stop.
  bool proceed(const Grid& grid, double error, double stiffening = 1);

  /// The corners and the landmarks for a solution whose panels resolve it.
  [[nodiscard]] Mesh mesh(const Grid& resolving) const;

  const Model& model;
  Interval domain;
  Tally& tally;
  double tolerance;
  Survey features;
  Vector seams;  // where the equations' own jump conditions hold
  Layout layout;
  Vector first_edges;
  double max_unknowns;
  /// If not empty, the side of its poles that each equation must stay on. A step across a pole
  /// leads to a curve that solves the equation on both sides but not in between.
  Small<unsigned, 4> pole_sides;
};

}  // namespace tiba::detail
