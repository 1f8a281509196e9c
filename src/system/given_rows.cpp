#include "system/given_rows.hpp"

#include "kernel/inputs.hpp"
#include "kernel/values.hpp"
#include "result/query.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// At the nodes. Those of a few panels need no allocation.
using NodalValues = Small<double, 8 * panel_nodes>;

/// Supplies the inputs of kernels at all the nodes. Each is found when it is first read.
class GivenInputs {
 public:
  GivenInputs(const System& system, const Vector& dofs, double eigenvalue)
      : grid_(system.grid),
        layout_(system.layout()),
        dofs_(dofs),
        eigenvalue_(eigenvalue),
        place_of_(layout_.model.unknowns),
        slots_(layout_.slots.size()) {
    nodes_.reserve(grid_.cells.size() * panel_nodes);
    for (int p = 0; p < grid_.cell_count(); ++p) {
      nodes_.insert(nodes_.end(), system.points(p), system.points(p) + panel_nodes);
    }
  }

  /// At the nodes for an equation, and once for a condition.
  NodalValues values(const Kernel& kernel, bool is_equation) {
    const std::span<const double> points(nodes_.data(), is_equation ? nodes_.size() : 1);
    NodalValues storage(kernel.input_count * points.size(), boost::container::default_init);
    Small<const double*> rows;
    for (int i = 0; i < kernel.input_count; ++i) {
      const Input& input = layout_.program.inputs[kernel.first_input + i];
      if (input.role == Role::unknown) {
        rows.push_back(slot(layout_.slot(place_of_(input.name), input.order)).data());
        continue;
      }
      double* const row = &storage[i * points.size()];
      rows.push_back(row);
      if (is_integral_in_t(input.role)) {
        query().integrals(input, points, row);
      } else {
        std::fill_n(row, points.size(), scalar(kernel.first_input + i));
      }
    }
    NodalValues all(points.size(), boost::container::default_init);
    kernel_values(kernel, points, {}, rows.data(), all.data());
    return all;
  }

 private:
  const Vector& slot(int index) {
    Vector& values = slots_[index];
    if (values.empty()) {
      values.resize(nodes_.size());
      for (int p = 0; p < grid_.cell_count(); ++p) {
        grid_.at_nodes(p, layout_.slots[index], dofs_, &values[p * panel_nodes]);
      }
    }
    return values;
  }

  double scalar(int index) {
    const Input& input = layout_.program.inputs[index];
    if (input.role == Role::parameter) {
      return layout_.free_parameters == 0
                 ? eigenvalue_
                 : dofs_[grid_.function_dofs() + SymbolIndex(layout_.model.parameters)(input.name)];
    }
    const Input* const symbol = bare_unknown(layout_.program, input.operand);
    if (input.role == Role::point && !input.is_shift() && symbol != nullptr) {
      const double at = std::clamp(input.from, grid_.domain.from, grid_.domain.to);
      return grid_.slot_at(layout_.slots[layout_.slot(place_of_(symbol->name), symbol->order)], at,
                           input.side, dofs_);
    }
    Query& asked = query();
    return asked.scalar((truncated_ ? *truncated_ : layout_.program).inputs[index]);
  }

  Query& query() {
    if (!query_) {
      const Model& model = layout_.model;
      truncated_ = truncated_program(model, grid_.domain);
      Answer& answer = answer_.emplace(model, to_profile(grid_, dofs_, true));
      answer.profile.parameters.resize(layout_.parameters, eigenvalue_);
      Query& made = query_.emplace(answer, truncated_ ? *truncated_ : model.program);
      made.trust_trial_rows();
      return made;
    }
    return *query_;
  }

  const Grid& grid_;
  const Layout& layout_;
  const Vector& dofs_;
  double eigenvalue_;
  SymbolIndex place_of_;
  NodalValues nodes_;
  Small<Vector> slots_;
  std::optional<Program> truncated_;  // where the grid is a truncation
  std::optional<Answer> answer_;
  std::optional<Query> query_;
};

}  // namespace

std::optional<Program> truncated_program(const Model& model, Interval domain) {
  if (model.interval.from == domain.from && model.interval.to == domain.to) {
    return std::nullopt;
  }
  Program program = model.program;
  for (Input& input : program.inputs) {
    input.from = std::clamp(input.from, domain.from, domain.to);
    input.to = std::clamp(input.to, domain.from, domain.to);
  }
  return program;
}

std::vector<Vector> given_rows(const System& system, const Vector& dofs, double eigenvalue) {
  const Model& model = system.layout().model;
  std::vector<Vector> all(model.program.givens.size(), Vector(system.size()));
  GivenInputs inputs(system, dofs, eigenvalue);
  for (const auto& [relation, given, kernel] : model.program.given_partials) {
    const Kernel& partial = model.program.kernels[kernel];
    if (const int i = place_among(model.equations, relation); i < count(model.equations)) {
      const NodalValues values = inputs.values(partial, true);
      for (int p = 0; p < system.grid.cell_count(); ++p) {
        std::copy_n(&values[p * panel_nodes], panel_nodes, &all[given][system.equation_row(p, i)]);
      }
    } else if (const int c = place_among(model.conditions, relation); c < count(model.conditions)) {
      all[given][system.condition_row(c)] = inputs.values(partial, false).front();
    }
  }
  return all;
}

}  // namespace tiba::detail
