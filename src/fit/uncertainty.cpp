#include "fit/uncertainty.hpp"

#include "curve/curve.hpp"

namespace tiba::detail {
namespace {

/// However small the error estimates, a singular value below this may be the rounding of the
/// expressions and of the sums over the data.
constexpr double least_singular_value = 1e-12;

}  // namespace

Determination::Determination(const Trial& trial, std::vector<bool> held)
    : size_(trial.size()),
      norms_(trial.full_norms),
      least_value_(std::max(promised_error * trial.jacobian_error, least_singular_value)),
      residuals_(size_),
      is_idle_(std::move(held)) {
  Vector scaled(static_cast<std::size_t>(size_) * size_);
  for (int k = 0; k < size_; ++k) {
    double* const column = &scaled[k * size_];
    for (int row = 0; row <= k; ++row) {
      column[row] = trial.reduced.at(row, k) / norms_[k];
    }
    if (is_idle_[k] || !all_finite(column, size_) || largest(column, size_) <= least_value_) {
      is_idle_[k] = true;
      std::fill_n(column, size_, 0.0);
    }
  }
  parts_ = singular_values(scaled, size_);
  for (; rank_ < size_ && parts_.values[rank_] > least_value_; ++rank_) {
    for (int row = 0; row < size_; ++row) {
      residuals_[rank_] += parts_.left[rank_ * size_ + row] * trial.reduced.at(row, size_);
    }
    removable_ = std::hypot(removable_, residuals_[rank_]);
  }
}

/// The Jacobian's error turns an open direction by that error over the least value that is kept.
bool Determination::determines(int parameter) const {
  double open_share = 0;
  for (int direction = rank_; direction < size_; ++direction) {
    open_share = std::hypot(open_share, right(parameter, direction));
  }
  return !is_idle_[parameter] && rank_ > 0 &&
         open_share <= std::min(blur(), std::sqrt(least_value_));
}

double Determination::covariance(int a, int b) const {
  double sum = 0;
  for (int direction = 0; direction < rank_; ++direction) {
    const double value = parts_.values[direction];
    sum += right(a, direction) / (value * norms_[a]) * (right(b, direction) / (value * norms_[b]));
  }
  return sum;
}

Vector Determination::step_for(const Vector& amounts) const {
  Vector step(size_);
  for (int k = 0; k < size_; ++k) {
    for (int direction = 0; direction < rank_ && !is_idle_[k]; ++direction) {
      step[k] += right(k, direction) * amounts[direction] / (parts_.values[direction] * norms_[k]);
    }
  }
  return step;
}

double Determination::slope(int row, int parameter) const {
  return row < rank_ && !is_idle_[parameter]
             ? parts_.values[row] * right(parameter, row) * norms_[parameter]
             : 0.0;
}

}  // namespace tiba::detail
