#include "step/finite_problem.hpp"

#include "step/features.hpp"

namespace tiba::detail {
namespace {

/// About 1.5 GB on panels.
constexpr double default_max_unknowns = 4e6;
/// A dense factorization of this size takes seconds.
constexpr double default_max_dense_unknowns = 4000;
/// An eigenproblem also holds a Krylov basis of many such vectors.
constexpr double default_max_eigen_unknowns = 1e5;

}  // namespace

FiniteProblem::FiniteProblem(Model& of, Interval finite, Effort& spent, bool eigenproblem,
                             const Vector& stages)
    : model(of),
      domain(finite),
      effort(spent),
      tolerance(tolerance_of(of)),
      features(survey_model(of, finite, stages)),
      seams(add_seams(of, features.corners)),
      layout(of, eigenproblem, seams),
      max_unknowns(of.max_unknowns.value_or(
          layout.has_integrals
              ? default_max_dense_unknowns
              : (eigenproblem ? default_max_eigen_unknowns : default_max_unknowns))) {
  look_around_breakpoints(model, domain, features);
  first_edges = edges_from(features, domain.from, domain.to);
  for (const Cut& cut : layout.cuts) {
    if (!std::binary_search(first_edges.begin(), first_edges.end(), cut.at)) {
      throw std::invalid_argument(
          "tiba: two interface points differ only by rounding; use one variable for both");
    }
  }
}

bool FiniteProblem::proceed(const Grid& grid, double error, double continuation_factor) {
  if (model.on_progress != nullptr && !effort.stopped) {
    effort.stopped =
        !(*model.on_progress)({.stage = continuation_factor == 1 ? Progress::Stage::refinement
                                                                 : Progress::Stage::continuation,
                               .panels = grid.cells.size(),
                               .unknowns = static_cast<std::size_t>(grid.size()),
                               .iterations = effort.iterations,
                               .error_estimate = error,
                               .continuation = continuation_factor});
  }
  return !effort.stopped;
}

Mesh FiniteProblem::mesh(const Grid& resolving) const {
  return {{},
          features.corners,
          resolving.edges(),
          {std::isinf(model.interval.from), std::isinf(model.interval.to)}};
}

}  // namespace tiba::detail
