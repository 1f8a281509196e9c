#include "march/initial_values.hpp"

namespace tiba::detail {
namespace {

struct Reach {
  Small<double> points;
  bool integrates = false;
};

void add_reach(const Program& program, const Kernel& kernel, Reach& reach) {
  for (const Input& input : program.inputs_of(kernel)) {
    if (input.role == Role::point) {
      reach.points.push_back(input.from);
      add_reach(program, program.kernels[input.operand], reach);
    } else if (input.operand >= 0) {
      reach.integrates = true;
    }
  }
}

bool reads_ahead(const Layout& layout) {
  return count(layout.shared) > layout.free_parameters ||
         std::any_of(layout.program.inputs.begin(), layout.program.inputs.end(),
                     [](const Input& input) { return input.role == Role::fredholm; });
}

}  // namespace

std::optional<InitialValues> initial_values(const FiniteProblem& problem) {
  const Layout& layout = problem.layout;
  if (reads_ahead(layout) || (layout.states == 0 && !layout.has_integrals)) {
    return std::nullopt;
  }
  InitialValues initial{problem.domain.from, {}, std::vector<std::vector<int>>(layout.cuts.size())};
  bool is_placed = false;
  for (const int condition : problem.model.conditions) {
    Reach reach;
    add_reach(layout.program, layout.kernel(condition), reach);
    if (reach.integrates || std::adjacent_find(reach.points.begin(), reach.points.end(),
                                               std::not_equal_to{}) != reach.points.end()) {
      return std::nullopt;
    }
    if (reach.points.empty()) {
      initial.conditions.push_back(condition);
      continue;
    }
    const double at = reach.points.front();
    if (const int cut = layout.cut_at(at); cut >= 0) {
      initial.at_cuts[cut].push_back(condition);
    } else if (std::isinf(at) || (is_placed && at != initial.at)) {
      return std::nullopt;
    } else {
      initial.at = at;
      is_placed = true;
      initial.conditions.push_back(condition);
    }
  }
  for (int c = 0; c < count(layout.cuts); ++c) {
    if (count(initial.at_cuts[c]) != layout.freed_states(layout.cuts[c])) {
      return std::nullopt;
    }
  }
  initial.at = std::clamp(initial.at, problem.domain.from, problem.domain.to);
  if (layout.has_integrals && (initial.at != problem.domain.from || !layout.cuts.empty())) {
    return std::nullopt;
  }
  return initial;
}

}  // namespace tiba::detail
