#include "branch/singularities.hpp"

#include "factor/scaling.hpp"
#include "numeric/dense_spectrum.hpp"
#include "system/jacobian.hpp"
#include "verdict/probe.hpp"

namespace tiba::detail {
namespace {

// An eigenvalue mu of inverse(J1) (J0 - J1) stands for a singular place at 1 + 1 / mu.
/// Smaller ones are too far away to matter to this step or the next.
constexpr double least_eigenvalue = 0.3;
/// A step that has changed branch leaves the line by about three times this.
constexpr double most_departure = 0.25;
/// A mode that the start all but lacks takes a few steps to show.
constexpr int fewest_steps = 4;
constexpr int most_steps = 16;
constexpr int steps_between_looks = 3;
/// Relative to an eigenvalue. It only has to place the next step.
constexpr double settled_residual = 0.02;
/// What is left of a vector once the Krylov space is invariant.
constexpr double exhausted_share = 1e-9;

/// The sum of the Jacobians times their weights and a direction, for weights that add up to zero.
Vector weighted_products(const Steering& steering,
                         std::initializer_list<std::pair<const Iterate*, double>> terms,
                         const Vector& direction) {
  Vector sum(direction.size());
  Vector product;
  for (const auto& [iterate, weight] : terms) {
    product.assign(direction.size(), 0.0);
    add_relation_terms(iterate->system, direction, {}, product);
    product[iterate->system.condition_row(steering.condition)] = 0;
    add_scaled(sum, weight, product);
  }
  return sum;
}

using Forcing = std::function<Vector(const Vector& direction)>;

/// Arnoldi's method for the response of an iterate to a forcing, on dofs over their scales.
class Krylov {
 public:
  Krylov(const Iterate& to, Forcing forcing)
      : to_(to), forcing_(std::move(forcing)), scales_(column_scales(to.grid(), to.scales)) {
    extend(response_to(probe_forcing(to, 0)));
  }

  /// Returns false once the space is invariant.
  bool step() {
    if (basis_.size() == columns_.size()) {
      return false;
    }
    Vector direction = basis_.back();
    std::transform(direction.begin(), direction.end(), scales_.begin(), direction.begin(),
                   std::multiplies{});
    Vector next = response_to(forcing_(direction));
    Small<double, most_steps + 1>& column = columns_.emplace_back();
    for (const Vector& earlier : basis_) {
      column.push_back(dot(next, earlier));
      add_scaled(next, -column.back(), earlier);
    }
    const bool is_exhausted = !(std::sqrt(dot(next, next)) >
                                exhausted_share * (1 + largest(column.data(), count(column))));
    column.push_back(is_exhausted ? 0.0 : extend(std::move(next)));
    return !is_exhausted;
  }

  /// The Ritz values above `least`, and whether they have all settled.
  [[nodiscard]] std::pair<std::vector<std::complex<double>>, bool> ritz_values(double least) const {
    const int size = count(columns_);
    Vector matrix(static_cast<std::size_t>(size) * size);
    double norm = 0;
    for (int c = 0; c < size; ++c) {
      std::copy_n(columns_[c].begin(), std::min(c + 2, size), &matrix[c * size]);
      norm += dot(columns_[c].data(), columns_[c].data(), c + 2);
    }
    const DenseSpectrum spectrum =
        std::sqrt(norm) < least ? DenseSpectrum{} : dense_spectrum(matrix, size, true);
    std::vector<std::complex<double>> values;
    bool have_settled = true;
    for (int k = 0; k < count(spectrum.values); ++k) {
      const double modulus = std::abs(spectrum.values[k]);
      const double residual =
          columns_.back().back() * std::abs(spectrum.vectors[(k + 1) * size - 1]);
      if (modulus + residual > least) {
        have_settled = have_settled && residual < settled_residual * std::max(1.0, modulus);
        values.insert(values.end(), modulus > least ? 1 : 0, spectrum.values[k]);
      }
    }
    return {std::move(values), have_settled};
  }

 private:
  [[nodiscard]] Vector response_to(const Vector& forcing) const {
    Vector response = to_.solve(forcing);
    std::transform(response.begin(), response.end(), scales_.begin(), response.begin(),
                   std::divides{});
    return response;
  }

  double extend(Vector next) {
    const double norm = std::sqrt(dot(next, next));
    if (norm > 0 && std::isfinite(norm)) {
      std::transform(next.begin(), next.end(), next.begin(), [norm](double v) { return v / norm; });
      basis_.push_back(std::move(next));
    }
    return norm;
  }

  const Iterate& to_;
  Forcing forcing_;
  Vector scales_;
  Small<Vector, most_steps + 1> basis_;
  std::vector<Small<double, most_steps + 1>> columns_;  // of the Hessenberg matrix
};

std::vector<std::complex<double>> large_eigenvalues(const Iterate& to, double least,
                                                    Forcing forcing) {
  Krylov krylov(to, std::move(forcing));
  std::vector<std::complex<double>> large;
  bool is_done = false;
  for (int steps = 1; !is_done; ++steps) {
    is_done = !krylov.step() || steps == most_steps;
    if (is_done || (steps >= fewest_steps && (steps - fewest_steps) % steps_between_looks == 0)) {
      auto [values, have_settled] = krylov.ritz_values(least);
      large = std::move(values);
      is_done = is_done || have_settled;
    }
  }
  return large;
}

}  // namespace

Vector jacobian_change(const Steering& steering, const Iterate& from, const Iterate& to,
                       const Vector& direction) {
  return weighted_products(steering, {{&from, -1}, {&to, 1}}, direction);
}

std::vector<std::complex<double>> singular_places(const Steering& steering, const Iterate& from,
                                                  const Iterate& to) {
  std::vector<std::complex<double>> places = large_eigenvalues(
      to, least_eigenvalue,
      [&](const Vector& direction) { return jacobian_change(steering, to, from, direction); });
  for (std::complex<double>& place : places) {
    place = 1.0 + 1.0 / place;
  }
  std::sort(places.begin(), places.end(), [](auto a, auto b) { return a.real() < b.real(); });
  return places;
}

bool is_on_the_line(const Steering& steering, const Iterate& from, const Iterate& between,
                    double share, const Iterate& to) {
  const auto departure = [&](const Vector& direction) {
    return weighted_products(steering, {{&from, share - 1}, {&between, 1}, {&to, -share}},
                             direction);
  };
  return large_eigenvalues(to, most_departure, departure).empty();
}

}  // namespace tiba::detail
