#include "numeric/gmres.hpp"

namespace tiba::detail {
namespace {

/// The Krylov basis holds about this many numbers, or 12 MB. Long vectors come from fine grids,
/// where the preconditioner is good and few are needed.
constexpr int basis_budget = 1'500'000;
/// Restarting sooner stalls; restarting later spends the time on orthogonalising.
constexpr int shortest_cycle = 20;
constexpr int longest_cycle = 150;
/// What has not converged after this many cycles is stagnating.
constexpr int most_cycles = 4;

double length(const Vector& vector) { return std::sqrt(dot(vector, vector)); }

void divide(Vector& vector, double divisor) {
  for (double& entry : vector) {
    entry /= divisor;
  }
}

struct Rotation {
  double cosine;
  double sine;

  void apply(double& upper, double& lower) const {
    const double turned = cosine * upper + sine * lower;
    lower = cosine * lower - sine * upper;
    upper = turned;
  }
};

/// A Krylov space, with the least-squares problem on it kept triangular.
class Cycle {
 public:
  explicit Cycle(Vector residual) : next_(std::move(residual)), rotated_{length(next_)} {}

  [[nodiscard]] int size() const { return count(columns_); }
  [[nodiscard]] double residual() const { return std::abs(rotated_.back()); }

  /// Adds a direction, while the residual is not zero. Fails if the map is singular on the space,
  /// or not finite.
  bool extend(const LinearMap& map) {
    divide(next_, length(next_));
    basis_.push_back(next_);
    map(basis_.back(), next_);
    Vector column;
    for (const Vector& direction : basis_) {
      column.push_back(dot(direction, next_));
      add_scaled(next_, -column.back(), direction);
    }
    for (int i = 0; i < size(); ++i) {
      rotations_[i].apply(column[i], column[i + 1]);
    }
    const double below = length(next_);
    const double pivot = std::hypot(column.back(), below);
    if (pivot == 0 || !std::isfinite(pivot)) {
      return false;
    }
    rotations_.push_back({column.back() / pivot, below / pivot});
    column.back() = pivot;
    rotated_.push_back(0);
    rotations_.back().apply(rotated_[size()], rotated_.back());
    columns_.push_back(std::move(column));
    return true;
  }

  /// Adds the combination of the directions that leaves the least residual.
  void improve(Vector& solution) const {
    Vector weights = rotated_;
    for (int i = size() - 1; i >= 0; --i) {
      const double weight = weights[i] / columns_[i][i];
      add_scaled(weights.data(), -weight, columns_[i].data(), i);
      add_scaled(solution, weight, basis_[i]);
    }
  }

 private:
  Vector next_;
  Vector rotated_;  // the first residual, in the basis
  std::vector<Vector> basis_;
  std::vector<Vector> columns_;
  std::vector<Rotation> rotations_;
};

}  // namespace

GmresResult gmres(const LinearMap& map, const Vector& right_side, double tolerance) {
  const double scale = largest(right_side);
  if (scale == 0 || !all_finite(right_side)) {
    return {right_side, all_finite(right_side)};
  }
  Vector scaled = right_side;
  divide(scaled, scale);
  const double target = tolerance * length(scaled);
  const int restart = std::clamp(basis_budget / count(scaled), shortest_cycle, longest_cycle);

  GmresResult result{Vector(scaled.size())};
  bool can_go_on = true;
  for (int round = 0; round < most_cycles && can_go_on && !result.converged; ++round) {
    Vector residual = scaled;
    if (round > 0) {
      Vector image;
      map(result.solution, image);
      add_scaled(residual, -1, image);
    }
    Cycle cycle(std::move(residual));
    while (can_go_on && cycle.size() < restart && cycle.residual() > target) {
      can_go_on = cycle.extend(map);
    }
    cycle.improve(result.solution);
    result.converged = cycle.residual() <= target;
  }
  for (double& entry : result.solution) {
    entry *= scale;
  }
  return result;
}

}  // namespace tiba::detail
