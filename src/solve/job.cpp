#include "solve/job.hpp"

namespace tiba::detail {
namespace {

constexpr double default_max_unknowns = 4e6;
constexpr double default_max_dense_unknowns = 4000;
constexpr double default_max_eigen_unknowns = 1e5;

/// The points of conditions that use left or right.
Vector interface_points(const Model& model) {
  Vector points;
  for (const int condition : model.conditions) {
    for (const Input& input : model.program.inputs_of(model.program.kernels[condition])) {
      if (input.side != Side::both) {
        points.push_back(input.from);
      }
    }
  }
  return points;
}

Survey survey_model(const Model& model, Interval domain, const Vector& stages) {
  const Small<int> kernels = wild_kernels(model);
  Vector declared = interface_points(model);
  declared.insert(declared.end(), model.breakpoints.begin(), model.breakpoints.end());
  const auto on = [&](double from, double to) {
    return survey(model.program, {kernels.data(), kernels.size()}, from, to, declared);
  };
  if (stages.empty()) {
    return on(domain.from, domain.to);
  }
  Survey all{{}, stages};
  for (int i = 0; i + 1 < count(stages); ++i) {
    const Survey part = on(stages[i], stages[i + 1]);
    all.corners.insert(all.corners.end(), part.corners.begin(), part.corners.end());
    all.landmarks.insert(all.landmarks.end(), part.landmarks.begin(), part.landmarks.end());
  }
  return all;
}

/// Adds the jump conditions at each corner that the user's own conditions do not cover. Where
/// they would not be one for each state it adds none, and the check of the fluxes decides.
Vector add_seams(Model& model, const Vector& corners) {
  Vector seams;
  const Vector interfaces = model.seam_writers.empty() ? Vector{} : interface_points(model);
  for (int i = 0; i < count(corners) && !model.seam_writers.empty(); ++i) {
    std::vector<int> kernels;
    if (std::find(interfaces.begin(), interfaces.end(), corners[i]) == interfaces.end()) {
      for (const SeamWriter& write : model.seam_writers) {
        write(model.program, corners[i], kernels);
      }
    }
    if (!kernels.empty() && count(kernels) == total_order(model.unknowns)) {
      model.conditions.insert(model.conditions.end(), kernels.begin(), kernels.end());
      seams.push_back(corners[i]);
    }
  }
  return seams;
}

/// A breakpoint may mark a very narrow feature, which only panels graded towards it would see.
void look_around_breakpoints(const Model& model, Interval domain, Survey& features) {
  const bool moving = std::any_of(model.equations.begin(), model.equations.end(), [&](int index) {
    return model.program.kernels[index].moving_feature;
  });
  for (int i = 0; i < count(model.breakpoints) && moving; ++i) {
    for (const double fraction : {-1e-2, -1e-4, -1e-6, 1e-6, 1e-4, 1e-2}) {
      features.landmarks.push_back(model.breakpoints[i] + fraction * (domain.to - domain.from));
    }
  }
}

}  // namespace

Model empty_model() {
  Model model;
  model.program.kernels.reserve(6);
  model.program.inputs.reserve(8);
  model.conditions.reserve(4);
  return model;
}

Vector named_points(const Program& program) {
  Vector points;
  for (const Input& input : program.inputs) {
    if (input.role == Role::point || !input.whole) {
      points.insert(points.end(), {input.from, input.whole ? input.from : input.to});
    }
  }
  return points;
}

Small<int> wild_kernels(const Model& model) {
  const Program& program = model.program;
  Small<int> kernels;
  const auto consider = [&](int index) {
    if (program.kernels[index].wild && program.kernels[index].knowns > 0) {
      kernels.push_back(index);
    }
  };
  std::for_each(model.equations.begin(), model.equations.end(), consider);
  for (const Input& input : program.inputs) {
    if (input.operand >= 0 && input.role != Role::point) {
      consider(input.operand);
    }
  }
  for (const Flux& flux : program.fluxes) {
    consider(flux.operand);
  }
  return kernels;
}

Job::Job(Model& of, Interval finite, Tally& counters, bool eigenproblem, const Vector& stages)
    : model(of),
      domain(finite),
      tally(counters),
      tolerance(of.tolerance.value_or(default_tolerance)),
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

bool Job::proceed(const Grid& grid, double error, double stiffening) {
  if (model.on_progress != nullptr && !tally.stopped) {
    tally.stopped = !(*model.on_progress)(
        {.stage = stiffening == 1 ? Progress::Stage::refinement : Progress::Stage::continuation,
         .panels = grid.cells.size(),
         .unknowns = static_cast<std::size_t>(grid.size()),
         .iterations = tally.iterations,
         .error_estimate = error,
         .continuation = stiffening});
  }
  return !tally.stopped;
}

Mesh Job::mesh(const Grid& resolving) const {
  return {{},
          features.corners,
          resolving.edges(),
          {std::isinf(model.interval.from), std::isinf(model.interval.to)}};
}

}  // namespace tiba::detail
