#include "descent/scaled_system.hpp"

#include <ceres/cost_function.h>
#include <ceres/problem.h>

namespace tiba::detail {
namespace {

/// Small enough that a sum of squares stays finite.
constexpr double largest_entry = 1e100;

/// NaN becomes the bound too.
double bounded(double value) { return std::max(-largest_entry, std::min(largest_entry, value)); }

}  // namespace

class ScaledSystem::BandResidual final : public ceres::CostFunction {
 public:
  BandResidual(const ScaledSystem& whole, const BlockJacobian::Band& band)
      : whole_(whole), band_(band) {
    set_num_residuals(band.rows.size);
    for (const int group : band.groups) {
      mutable_parameter_block_sizes()->push_back(whole.jacobian_.groups()[group].size);
    }
  }

  bool Evaluate(double const* const* /*parameters*/, double* residuals,
                double** jacobians) const override {
    if (!whole_.write_residuals(band_.rows, residuals)) {
      return false;
    }
    const auto [first_row, rows] = band_.rows;
    for (int g = 0; jacobians != nullptr && g < count(band_.groups); ++g) {
      const auto [first_column, columns] = whole_.jacobian_.groups()[band_.groups[g]];
      double* out = jacobians[g];
      for (int r = first_row; out != nullptr && r < first_row + rows; ++r) {
        const double* entry = &band_.entries[g][r - first_row];
        for (int c = first_column; c < first_column + columns; ++c, entry += rows) {
          *out++ = bounded(whole_.rows_[r] * *entry * whole_.columns_[c]);
        }
      }
    }
    return true;
  }

 private:
  const ScaledSystem& whole_;
  const BlockJacobian::Band& band_;
};

ScaledSystem::ScaledSystem(FiniteProblem& problem, Iterate& iterate, bool dense)
    : problem_(problem),
      iterate_(iterate),
      jacobian_(iterate.system, dense),
      columns_(jacobian_.variable_scales(
          natural_column_scales(iterate.grid(), iterate.scales, iterate.dofs))),
      rows_(jacobian_.row_factors(columns_)),
      changes_(columns_.size()),
      dofs_(iterate.dofs) {
  for (int r = 0; r < iterate.system.size(); ++r) {
    first_residual_ = std::max(first_residual_, std::abs(rows_[r] * iterate.system.residual[r]));
  }
  for (int r = 0; r < count(rows_) && first_residual_ > 0; ++r) {
    rows_[r] /= first_residual_;
    columns_[r] *= first_residual_;
  }
  if (!all_finite(rows_) || !all_finite(columns_)) {
    first_residual_ = unbounded;
  }
}

ScaledSystem::~ScaledSystem() = default;

void ScaledSystem::add_to(ceres::Problem& least_squares) {
  for (const BlockJacobian::Band& band : jacobian_.bands()) {
    Small<double*> variables;
    for (const int group : band.groups) {
      variables.push_back(&changes_[jacobian_.groups()[group].first]);
    }
    if (!variables.empty()) {
      bands_.push_back(std::make_unique<BandResidual>(*this, band));
      least_squares.AddResidualBlock(bands_.back().get(), nullptr, variables.data(),
                                     count(variables));
    }
  }
}

void ScaledSystem::PrepareForEvaluation(bool with_jacobians, bool /*is_new_point*/) {
  move_to(changes_.data());
  if (with_jacobians && !has_fault_) {
    update_jacobian();
  }
}

void ScaledSystem::move_to(const double* changes) {
  bool has_moved = false;
  for (int c = 0; c < count(dofs_); ++c) {
    const double moved = iterate_.dofs[c] + columns_[c] * changes[c];
    has_moved = std::exchange(dofs_[c], moved) != moved || has_moved;
  }
  if (has_moved) {
    jacobian_is_current_ = false;
    has_fault_ = static_cast<bool>(iterate_.evaluate(problem_, &dofs_));
  }
}

void ScaledSystem::update_jacobian() {
  if (!std::exchange(jacobian_is_current_, true)) {
    jacobian_.update();
  }
}

bool ScaledSystem::write_residuals(BlockJacobian::Range rows, double* out) const {
  const Vector& unscaled = iterate_.system.residual;
  for (int r = rows.first; r < rows.first + rows.size && !has_fault_; ++r) {
    *out++ = r < count(unscaled) ? bounded(rows_[r] * unscaled[r]) : 0.0;
  }
  return !has_fault_;
}

void ScaledSystem::write_dense_jacobian(double* out) {
  update_jacobian();
  simd().scale_square(jacobian_.bands().front().entries.front().data(), size(), rows_.data(),
                      columns_.data(), largest_entry, out);
}

}  // namespace tiba::detail
