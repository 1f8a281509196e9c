#include "step/finite_problem.hpp"

#include "step/features.hpp"
#include "step/seams.hpp"
#include "step/size_limits.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {
namespace {

bool report(const Model& model, Effort& effort, Progress progress) {
  if (model.on_progress != nullptr && !effort.stopped) {
    progress.iterations = effort.iterations;
    progress.parameter = effort.parameter;
    effort.stopped = !call_user([&] { return (*model.on_progress)(progress); });
  }
  return !effort.stopped;
}

}  // namespace

FiniteProblem::FiniteProblem(Model& of, Interval finite, Effort& spent, bool eigenproblem,
                             const Vector& stages)
    : model(of),
      domain(finite),
      effort(spent),
      tolerance(tolerance_of(of)),
      features(survey_model(of, finite, stages)),
      seams(add_seams(of, features.corners, finite)),
      layout(of, eigenproblem, seams),
      max_unknowns(size_limit(of)) {
  look_around_breakpoints(model, domain, features);
  first_edges = edges_from(features, domain.from, domain.to);
  for (const Cut& cut : layout.cuts) {
    if (!std::binary_search(first_edges.begin(), first_edges.end(), cut.at)) {
      throw std::invalid_argument(
          "tiba: two interface points differ only by rounding; use one variable for both");
    }
  }
}

bool FiniteProblem::proceed(std::size_t panels, std::size_t unknowns, double error,
                            double continuation_factor) {
  return report(model, effort,
                {.stage = continuation_factor == 1 ? Progress::Stage::refinement
                                                   : Progress::Stage::continuation,
                 .panels = panels,
                 .unknowns = unknowns,
                 .error_estimate = error,
                 .continuation = continuation_factor});
}

bool FiniteProblem::proceed_along_branch(const Grid& grid, double error) {
  return report(model, effort,
                {.stage = Progress::Stage::continuation,
                 .panels = grid.cells.size(),
                 .unknowns = static_cast<std::size_t>(grid.size()),
                 .error_estimate = error,
                 .continuation = effort.parameter});
}

double FiniteProblem::spare_work() const { return work_limit(model) - effort.work; }

Mesh FiniteProblem::mesh(const Grid& resolving) const {
  return {{},
          features.corners,
          resolving.edges(),
          {std::isinf(model.interval.from), std::isinf(model.interval.to)}};
}

}  // namespace tiba::detail
