#include "step/features.hpp"

#include "step/seams.hpp"

namespace tiba::detail {
namespace {

/// Shares of the interval. The nodes of a panel see a feature a hundredth of its width, so edges a
/// hundredfold apart leave no width unseen down to 1e-8.
constexpr std::array graded_offsets{-1e-2, -1e-4, -1e-6, 1e-6, 1e-4, 1e-2};

}  // namespace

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
  // A feature that a given parameter of zero multiplies shows only in its sensitivity.
  for (const GivenPartial& partial : program.given_partials) {
    consider(partial.kernel);
  }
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

void look_around_breakpoints(const Model& model, Interval domain, Survey& features) {
  const bool moving = std::any_of(model.equations.begin(), model.equations.end(), [&](int index) {
    return model.program.kernels[index].moving_feature;
  });
  for (int i = 0; i < count(model.breakpoints) && moving; ++i) {
    for (const double fraction : graded_offsets) {
      features.landmarks.push_back(model.breakpoints[i] + fraction * (domain.to - domain.from));
    }
  }
}

}  // namespace tiba::detail
