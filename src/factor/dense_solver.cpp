#include "factor/dense_solver.hpp"

#include <optional>

#include "numeric/dense_lu.hpp"
#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

class DenseSolver final : public LinearSolver {
 public:
  void factor(const System& system, const Scales& scales) override {
    lu_.reset();
    Vector matrix = dense_jacobian(system);
    columns_ = column_scales(system.grid, scales);
    rows_ = equilibrate(matrix, columns_);
    had_zero_pivot = lu_.emplace(std::move(matrix), system.size()).had_zero_pivot();
  }

  void solve(const System& /*system*/, const Vector& right_side, Vector& out) const override {
    out.resize(right_side.size());
    std::transform(rows_.begin(), rows_.end(), right_side.begin(), out.begin(), std::multiplies{});
    if (lu_) {
      lu_->solve(out);
    }
    std::transform(out.begin(), out.end(), columns_.begin(), out.begin(), std::multiplies{});
  }

 private:
  std::optional<DenseLu> lu_;
  Vector rows_;
  Vector columns_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_dense_solver() { return std::make_unique<DenseSolver>(); }

}  // namespace tiba::detail
