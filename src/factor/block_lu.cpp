#include "factor/block_lu.hpp"

#include <cstring>

#include "numeric/permutation.hpp"

namespace tiba::detail {
namespace {

/// What a step of a narrow band needs, in columns and in indices.
constexpr int usual_columns = 96;

/// Unlike std::copy_n, this is inlined.
void copy_column(const double* from, double* to) {
  std::memcpy(to, from, panel_nodes * sizeof(double));
}

void load_equation(const PanelTask& task, int p, int equation, const Small<int, 16>& unknowns,
                   SparseColumns& work) {
  const Grid& grid = task.system.grid;
  const Layout& layout = *grid.layout;
  work.clear();
  for (const int j : unknowns) {
    assemble_block(AnyPanelShape(*grid.layout), task, p, equation, j, work[grid.offset(j)],
                   panel_nodes);
    for (int c = 0; c < panel_nodes + layout.order(j); ++c) {
      work.claim(grid.offset(j) + c);
    }
  }
  for (const int index :
       layout.partials_read(equation).subspan(layout.slots_read(equation).size())) {
    const int s = index - count(layout.slots);
    add_scaled(work.open(grid.cell_dofs + s), task.shared_scales[s],
               task.system.partial(p, equation, index), panel_nodes);
  }
}

}  // namespace

double* BlockLu::append(int columns) {
  const std::size_t first = numbers_.size();
  numbers_.resize(first + static_cast<std::size_t>(columns) * panel_nodes,
                  boost::container::default_init);
  return &numbers_[first];
}

void BlockLu::clear_of(const Step& earlier, SparseColumns& work, Step& step) {
  Small<int, panel_nodes> rows;
  for (int k = 0; k < panel_nodes; ++k) {
    if (const int variable = pivots(earlier)[k]; work.has(variable)) {
      rows.push_back(k);
      indices_.push_back(variable);
      copy_column(work[variable], append(1));
    }
  }
  if (rows.empty()) {
    return;
  }
  step.cleared += count(rows);
  Small<Addend, panel_nodes> addends;
  for (const int k : rows) {
    addends.push_back({work[pivots(earlier)[k]], dependence(earlier) + k});
  }
  Small<double*, usual_columns> sums(earlier.left, boost::container::default_init);
  std::transform(left_variables(earlier), left_variables(earlier) + earlier.left, sums.begin(),
                 [&work](int variable) { return work.open(variable); });
  simd_->combine(addends.data(), count(addends), panel_nodes, sums.data(), earlier.left);
}

bool BlockLu::choose_pivots(SparseColumns& work, int dofs, Step& step) {
  Small<int, usual_columns> variables;
  for (const int variable : work.used) {
    if (variable < dofs && step_of_[variable] < 0) {
      variables.push_back(variable);
    }
  }
  // A singular equation must still take its share of the dofs.
  for (int variable = 0; count(variables) < panel_nodes; ++variable) {
    if (step_of_[variable] < 0 && !work.has(variable)) {
      work.open(variable);
      variables.push_back(variable);
    }
  }
  const int candidates = count(variables);
  std::copy_if(work.used.begin(), work.used.end(), std::back_inserter(variables),
               [dofs](int variable) { return variable >= dofs; });
  double* const inverses = append(1 + count(variables));
  double* const matrix = inverses + panel_nodes;
  for (int c = 0; c < count(variables); ++c) {
    copy_column(work[variables[c]], matrix + c * panel_nodes);
  }
  Small<int, usual_columns> order(candidates, boost::container::default_init);
  const Elimination job{matrix, order.data(), inverses};
  const bool regular = simd_->eliminate(&job, 1, panel_nodes, candidates);
  for (int c = 0; c < count(variables); ++c) {
    indices_.push_back(variables[c < candidates ? order[c] : c]);
    double* __restrict const column = matrix + c * panel_nodes;
    if (c < panel_nodes) {
      step_of_[indices_.back()] = count(steps_);
      continue;
    }
    if (c >= candidates) {
      simd_->substitute(matrix, panel_nodes, column, column);
    }
    for (int k = 0; k < panel_nodes; ++k) {
      column[k] *= -inverses[k];
    }
  }
  step.left = count(variables) - panel_nodes;
  return regular;
}

bool BlockLu::factor(const PanelTask& task, int p, std::span<const int> order,
                     std::span<const Small<int, 16>> coupled, SparseColumns& work) {
  const int dofs = task.system.grid.cell_dofs;
  const int variables = dofs + count(task.shared_scales);
  work.resize(variables);
  steps_.clear();
  numbers_.clear();
  indices_.clear();
  steps_.reserve(order.size());
  numbers_.reserve(order.size() * usual_columns * panel_nodes);
  indices_.reserve(order.size() * usual_columns);
  step_of_.assign(variables, -1);
  bool regular = true;
  Small<char, 64> is_due(order.size());
  for (const int equation : order) {
    load_equation(task, p, equation, coupled[equation], work);
    Step step{
        .equation = equation, .first_number = numbers_.size(), .first_index = indices_.size()};
    // Clearing one step's pivots brings in only those of later steps.
    for (int earlier = 0, seen = 0; earlier < count(steps_); ++earlier) {
      for (; seen < count(work.used); ++seen) {
        if (const int owner = step_of_[work.used[seen]]; owner >= 0) {
          is_due[owner] = 1;
        }
      }
      if (std::exchange(is_due[earlier], 0) != 0) {
        clear_of(steps_[earlier], work, step);
      }
    }
    regular = choose_pivots(work, dofs, step) && regular;
    steps_.push_back(step);
  }
  free_.clear();
  for (int variable = 0; variable < variables; ++variable) {
    if (step_of_[variable] < 0) {
      free_.push_back(variable);
    }
  }
  return regular;
}

/// The order of the equations does not count, since each has an even number of rows.
int BlockLu::pivot_sign() const {
  int sign = 1;
  Small<int, 64> order;
  for (const Step& step : steps_) {
    sign *= product_sign(inverse_pivots(step), panel_nodes);
    order.insert(order.end(), pivots(step), left_variables(step));
  }
  order.insert(order.end(), free_.begin(), free_.end());
  return sign * permutation_sign(std::move(order));
}

void BlockLu::eliminate(const double* right_side, double* variables) const {
  Small<double, usual_columns> known;
  for (const Step& step : steps_) {
    known.resize(step.cleared, boost::container::default_init);
    std::transform(cleared_variables(step), pivots(step), known.begin(),
                   [variables](int variable) { return variables[variable]; });
    std::array<double, panel_nodes> rest;
    simd_->multiply(cleared_columns(step), panel_nodes, step.cleared, known.data(), -1,
                    rest.data());
    add_scaled(rest.data(), 1, right_side + step.equation * panel_nodes, panel_nodes);
    simd_->substitute(multipliers(step), panel_nodes, rest.data(), rest.data());
    for (int k = 0; k < panel_nodes; ++k) {
      variables[pivots(step)[k]] = rest[k] * inverse_pivots(step)[k];
    }
  }
}

void BlockLu::substitute(double* variables) const {
  Small<double, usual_columns> known;
  for (int index = count(steps_) - 1; index >= 0; --index) {
    const Step& step = steps_[index];
    known.resize(step.left, boost::container::default_init);
    std::transform(left_variables(step), left_variables(step) + step.left, known.begin(),
                   [variables](int variable) { return variables[variable]; });
    std::array<double, panel_nodes> added;
    simd_->multiply(dependence(step), panel_nodes, step.left, known.data(), 1, added.data());
    for (int k = 0; k < panel_nodes; ++k) {
      variables[pivots(step)[k]] += added[k];
    }
  }
}

void BlockLu::substitute(SparseColumns& variables) const {
  Small<Addend, usual_columns> addends;
  for (int index = count(steps_) - 1; index >= 0; --index) {
    const Step& step = steps_[index];
    addends.clear();
    for (int c = 0; c < step.left; ++c) {
      if (const int variable = left_variables(step)[c]; variables.has(variable)) {
        addends.push_back({variables[variable], dependence(step) + c * panel_nodes});
      }
    }
    if (!addends.empty()) {
      std::array<double*, panel_nodes> sums;
      std::transform(pivots(step), left_variables(step), sums.begin(),
                     [&variables](int variable) { return variables.open(variable); });
      simd_->combine(addends.data(), count(addends), 1, sums.data(), panel_nodes);
    }
  }
}

}  // namespace tiba::detail
