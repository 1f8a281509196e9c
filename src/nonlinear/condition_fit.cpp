#include "nonlinear/condition_fit.hpp"

#include "system/conversion.hpp"
#include "system/scalars.hpp"

namespace tiba::detail {
namespace {

/// Linear conditions take one pass. An exponential one may gain only an e-fold in each.
constexpr int most_passes = 50;
/// A step is quartered until it lowers the misfit by a percent, and given up after five tries.
constexpr double damping_change = 4;
constexpr double least_damping = 1e-3;
constexpr double enough_decrease = 0.99;
/// A step that gains six digits has met the conditions as well as a start needs.
constexpr double complete_decrease = 1e-12;
/// The rows have size 1, so a column whose square is below this depends on those before it.
constexpr double dependent_square = 1e-20;

/// Gauss-Newton on the conditions alone, over the dofs listed. Each is used only if those before
/// it cannot do its work, which gives the polynomial of lowest degree.
class ConditionFit {
 public:
  ConditionFit(const FiniteProblem& problem, const Grid& grid, Small<int> free)
      : grid_(grid), free_(std::move(free)), rows_(count(problem.model.conditions)) {
    rows_ -= count(problem.seams) * problem.layout.states;
  }

  void run(Vector& dofs) {
    for (int pass = 0; pass < most_passes && !scalars_.evaluate(grid_, &dofs, 0); ++pass) {
      const Vector step = gauss_newton_step(pass == 0);
      const double before = misfit();
      if (before == 0) {
        return;
      }
      double damping = 1;
      Vector trial;
      for (; damping > least_damping; damping /= damping_change) {
        trial = dofs;
        add_scaled(trial, damping, step);
        if (!scalars_.evaluate(grid_, &trial, 0) && misfit() < enough_decrease * before) {
          break;
        }
      }
      if (damping <= least_damping) {
        return;
      }
      dofs.swap(trial);
      if (misfit() < complete_decrease * before) {
        return;
      }
    }
  }

 private:
  [[nodiscard]] double misfit() const {
    double sum = 0;
    for (int c = 0; c < rows_; ++c) {
      sum += integer_power(weights_[c] * scalars_.conditions[c].value, 2);
    }
    return sum;
  }

  Vector gauss_newton_step(bool sets_weights) {
    const int width = count(free_);
    Small<double, 32> columns(static_cast<std::size_t>(width + 1) * rows_);
    Small<double, 64> gradient(grid_.size());
    weights_.resize(rows_);
    for (int c = 0; c < rows_; ++c) {
      std::fill(gradient.begin(), gradient.end(), 0.0);
      scalars_.conditions[c].add_to(grid_, 1, gradient.data(), 1);
      if (const double size = largest(gradient.data(), count(gradient)); sets_weights) {
        weights_[c] = size > 0 ? 1 / size : 0;
      }
      for (int k = 0; k <= width; ++k) {
        columns[k * rows_ + c] =
            weights_[c] * (k < width ? gradient[free_[k]] : -scalars_.conditions[c].value);
      }
    }
    // Gram-Schmidt on the columns in order, with the right side last.
    Small<double, 32> upper(static_cast<std::size_t>(width) * (width + 1));
    for (int k = 0; k < width; ++k) {
      const double* const column = &columns[static_cast<std::size_t>(k) * rows_];
      const double square = dot(column, column, rows_);
      // Most conditions of a large system read one unknown each.
      Small<int> rows;
      for (int c = 0; c < rows_; ++c) {
        if (column[c] != 0) {
          rows.push_back(c);
        }
      }
      for (int later = k + 1; later <= width && square > dependent_square; ++later) {
        double* const other = &columns[static_cast<std::size_t>(later) * rows_];
        double& share = upper[k * (width + 1) + later];
        for (const int c : rows) {
          share += column[c] * other[c] / square;
        }
        for (const int c : rows) {
          other[c] -= share * column[c];
        }
      }
    }
    Vector step(grid_.size());
    for (int k = width - 1; k >= 0; --k) {
      step[free_[k]] = upper[k * (width + 1) + width];
      for (int later = k + 1; later < width; ++later) {
        step[free_[k]] -= upper[k * (width + 1) + later] * step[free_[later]];
      }
    }
    return step;
  }

  const Grid& grid_;
  Small<int> free_;
  int rows_;
  Scalars scalars_;
  Small<double> weights_;
};

}  // namespace

void fit_to_conditions(const FiniteProblem& problem, Profile& profile) {
  const Grid grid(problem.layout, {problem.domain.from, problem.domain.to});
  Vector dofs(grid.function_dofs());
  dofs.insert(dofs.end(), profile.parameters.begin(), profile.parameters.end());
  if (std::any_of(profile.unknowns.begin(), profile.unknowns.end(), std::identity{})) {
    Profile complete = to_profile(grid, dofs, false);
    for (int j = 0; j < problem.layout.unknowns; ++j) {
      complete.unknowns[j] = profile.unknowns[j] ? profile.unknowns[j] : complete.unknowns[j];
    }
    dofs = to_dofs(grid, complete);
  }
  Small<int> free;
  for (int degree = 0; degree < max_order; ++degree) {
    for (int j = 0; j < problem.layout.unknowns; ++j) {
      if (!profile.unknowns[j] && degree < problem.layout.order(j)) {
        free.push_back(grid.offset(j) + panel_nodes + problem.layout.order(j) - 1 - degree);
      }
    }
  }
  if (!free.empty()) {
    ConditionFit(problem, grid, free).run(dofs);
  }
  const Profile fitted = to_profile(grid, dofs, true, problem.mesh(grid));
  for (int j = 0; j < problem.layout.unknowns; ++j) {
    profile.unknowns[j] = profile.unknowns[j] ? profile.unknowns[j] : fitted.unknowns[j];
  }
}

}  // namespace tiba::detail
