#include "verdict/differentiability.hpp"

#include "result/jumps.hpp"
#include "step/moving_frame.hpp"
#include "system/given_rows.hpp"
#include "verdict/given_corners.hpp"

namespace tiba::detail {
namespace {

/// Calls visit(integral) for each that a kernel reads, however deeply.
template <class Visit>
void for_each_integral(const Program& program, int kernel, const Visit& visit) {
  for (const Input& input : program.inputs_of(program.kernels[kernel])) {
    if (input.operand >= 0) {
      if (input.role != Role::point) {
        visit(input);
      }
      for_each_integral(program, input.operand, visit);
    }
  }
}

bool may_jump(const Kernel& kernel) {
  return kernel.may_step || kernel.moving_corner || kernel.stepping_givens != 0;
}

void note_moving_jumps(const FiniteProblem& problem, const Profile& solution,
                       Obstacles& obstacles) {
  const Model& model = problem.model;
  const bool has_places = !problem.features.corners.empty() || problem.layout.has_integrals;
  if (std::none_of(model.program.kernels.begin(), model.program.kernels.end(),
                   [has_places](const Kernel& kernel) {
                     return kernel.may_step || kernel.moving_corner ||
                            (has_places && may_jump(kernel));
                   })) {
    return;
  }
  const Answer answer(model, solution);
  const std::optional<Program> truncated = truncated_program(model, problem.domain);
  const Program& program = truncated ? *truncated : model.program;
  const auto look_at = [&](int index, Role role) {
    if (!may_jump(program.kernels[index])) {
      return;
    }
    const bool is_equation = role == Role::unknown;
    const Jumps jumps(answer, program, program.kernels[index], role,
                      is_equation ? model.unknowns : std::span<const Symbol>{});
    const std::optional<double> with_solution =
        jumps.moving_with([](const Input& /*input*/) { return true; });
    for (int g = 0; g < count(program.givens); ++g) {
      if (const auto at =
              with_solution ? with_solution : jumps.moving_with(*program.givens[g].value)) {
        obstacles.reasons[g] = moving_jump_text(is_equation ? "an equation" : "an integrand", *at);
      } else if (const auto step = jumps.steep_in_t();
                 step && (program.kernels[index].stepping_givens >> g & 1U) != 0) {
        obstacles.reasons[g] = steep_step_text(*step);
      }
    }
    obstacles.steep_edges.insert(obstacles.steep_edges.end(), jumps.steep_edges().begin(),
                                 jumps.steep_edges().end());
  };
  const auto look_within = [&](const Input& integral) { look_at(integral.operand, integral.role); };
  for (const int equation : model.equations) {
    look_at(equation, Role::unknown);
    for_each_integral(program, equation, look_within);
  }
  for (const Flux& flux : program.fluxes) {
    look_at(flux.operand, Role::unknown);
  }
  for (const int condition : model.conditions) {
    for_each_integral(program, condition, look_within);
  }
}

void note_given_corners(const FiniteProblem& problem, const Profile& solution,
                        Obstacles& obstacles) {
  const Model& model = problem.model;
  if (!has_rough_givens(model.program)) {
    return;
  }
  const std::optional<Program> truncated = truncated_program(model, problem.domain);
  const GivenSet cornered =
      givens_on_corners(model, truncated ? *truncated : model.program, Answer(model, solution));
  for (int g = 0; g < count(model.program.givens); ++g) {
    if ((cornered >> g & 1U) != 0) {
      obstacles.reasons.try_emplace(g, given_corner_text);
    }
  }
}

}  // namespace

Obstacles obstacles_to_sensitivities(const FiniteProblem& problem, const Profile& solution) {
  const Program& program = problem.model.program;
  Obstacles obstacles;
  note_moving_jumps(problem, solution, obstacles);
  note_given_corners(problem, solution, obstacles);
  for (int g = 0; g < count(program.givens) && problem.model.frame != nullptr; ++g) {
    if (std::any_of(program.inputs.begin(), program.inputs.end(), [&](const Input& input) {
          return input.is_shift() && input.name == program.givens[g].name;
        })) {
      obstacles.reasons[g] =
          "it is a point or an end beside an unknown end; shift x so that it stands only in the "
          "equations and the conditions";
    } else if (problem.model.frame->is_cramped()) {
      obstacles.reasons[g] =
          "an unknown end lies at or beside a corner of the data or a fixed point; move away from "
          "there, or smooth the corner";
    }
  }
  return obstacles;
}

}  // namespace tiba::detail
