#include "paper/gmres_solver.hpp"

#include "numeric/gmres.hpp"
#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// Two such solves, as iterative refinement and Newton's method make, reach rounding. One alone
/// would stagnate short of it.
constexpr double residual_reduction = 1e-9;

/// A tridiagonal matrix, factorised with row exchanges.
class Tridiagonal {
 public:
  /// Takes the next row: its entries below, on and above the diagonal.
  void add_row(std::array<double, 3> row) {
    if (upper_.empty()) {
      upper_.push_back({row[1], row[2], 0});
      return;
    }
    std::array<double, 3>& pivot = upper_.back();
    exchanged_.push_back(std::abs(row[0]) > std::abs(pivot[0]));
    if (exchanged_.back()) {
      std::swap(row, pivot);
    }
    const double ratio = row[0] / pivot[0];
    ratios_.push_back(ratio);
    upper_.push_back({row[1] - ratio * pivot[1], row[2] - ratio * pivot[2], 0});
  }

  /// `values` has two spare zeros after the right side.
  void solve(double* values) const {
    for (int i = 0; i < count(ratios_); ++i) {
      if (exchanged_[i]) {
        std::swap(values[i], values[i + 1]);
      }
      values[i + 1] -= ratios_[i] * values[i];
    }
    for (int i = count(upper_) - 1; i >= 0; --i) {
      const auto& row = upper_[i];
      values[i] = (values[i] - row[1] * values[i + 1] - row[2] * values[i + 2]) / row[0];
    }
  }

 private:
  std::vector<std::array<double, 3>> upper_;
  Vector ratios_;
  std::vector<bool> exchanged_;
};

class GmresSolver final : public LinearSolver {
 public:
  void factor(const System& system, const Scales& scales) override {
    const Cell& cell = system.grid.cells.front();
    const int n = system.grid.nodes;
    step_ = 2.0 / (n + 1);
    fell_short_ = false;
    differences_ = {};
    row_sizes_.clear();
    coefficients_.clear();
    for (int i = 0; i < n; ++i) {
      std::array<double, 3> a{};
      for (int k = 0; k < 3; ++k) {
        a[k] = system.partial(0, 0, k)[i] * cell.stretch(k);
      }
      row_sizes_.push_back(std::abs(a[0]) + std::abs(a[1]) + std::abs(a[2]));
      for (double& entry : a) {
        entry /= row_sizes_.back();
      }
      const double second = a[2] / (step_ * step_);
      const double first = a[1] / (2 * step_);
      differences_.add_row({second - first, a[0] - 2 * second, i + 1 < n ? second + first : 0.0});
      coefficients_.push_back(a);
    }
    for (const Row& condition : system.scalars.conditions) {
      row_sizes_.push_back(condition.reach[0] > 0 ? condition.reach[0] : scales[0]);
    }
  }

  void solve(const System& system, const Vector& right_side, Vector& out) const override {
    const auto scaled = [this](Vector& rows) {
      std::transform(rows.begin(), rows.end(), row_sizes_.begin(), rows.begin(), std::divides{});
    };
    Vector target = right_side;
    scaled(target);
    GmresResult result = gmres(
        [&](const Vector& in, Vector& image) {
          apply_jacobian(system, precondition(in), image);
          scaled(image);
        },
        target, residual_reduction);
    fell_short_ = fell_short_ || !result.converged;
    out = precondition(std::move(result.solution));
  }

  [[nodiscard]] bool fell_short() const override { return fell_short_; }

 private:
  [[nodiscard]] Vector precondition(Vector rows) const {
    const int n = count(coefficients_);
    Vector v(n + 3);
    std::copy_n(rows.begin(), n, v.begin() + 1);
    differences_.solve(&v[1]);
    for (int i = 0; i < n; ++i) {
      // The equation gives z without the cancellation of a second difference, where it can.
      const auto& a = coefficients_[i];
      rows[i] = std::abs(a[2]) > step_ * step_
                    ? (rows[i] - a[1] * (v[i + 2] - v[i]) / (2 * step_) - a[0] * v[i + 1]) / a[2]
                    : (v[i] - 2 * v[i + 1] + v[i + 2]) / (step_ * step_);
    }
    return rows;
  }

  mutable bool fell_short_ = false;
  double step_ = 0;
  Tridiagonal differences_;
  Vector row_sizes_;
  std::vector<std::array<double, 3>> coefficients_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_gmres_solver() { return std::make_unique<GmresSolver>(); }

}  // namespace tiba::detail
