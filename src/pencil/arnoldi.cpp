#include "pencil/arnoldi.hpp"

#include <numeric>

#include "numeric/dense_spectrum.hpp"

namespace tiba::detail {
namespace {

/// What orthogonalising leaves of a vector is rounding below this share of it.
constexpr double dependent_share = 1e-14;
/// An operator with no eigenvalues gives ever smaller images, which are cut off before underflow.
constexpr double vanishing_image = 1e-40;

// Relative to an eigenvalue theta of the operator.
/// Until its residual is this small, a Ritz value may stand for several close eigenvalues.
constexpr double converged_residual = 1e-11;
/// A theta this small beside the largest is zero to rounding, and stands for an infinite
/// eigenvalue.
constexpr double zero_theta = 1e-12;

/// Operations on so many numbers take about as long as the evaluation of a panel.
constexpr double operations_per_work = 2000;
/// The dense eigenproblem takes this many operations for each cube of its size.
constexpr double dense_operations = 6;

/// The size of a Krylov space: so many vectors for each wanted value and each of the block.
struct SpaceSize {
  int per_value;
  int per_block;
  [[nodiscard]] constexpr int of(int wanted, int block) const {
    return per_value * wanted + per_block * block;
  }
};
/// The first holds well-separated eigenvalues as a rule. What the largest does not hold is a tight
/// cluster, which a nearer shift parts at less cost.
constexpr SpaceSize first_space{2, 8};
constexpr SpaceSize largest_space{3, 16};

class Krylov {
 public:
  Krylov(const Pencil& pencil, int block) : pencil_(pencil) {
    for (int k = 0; k < block; ++k) {
      append(fresh_state());
    }
  }

  /// Returns false if the space holds all that the operator can reach.
  bool grow_to(int size) {
    while (dimension() < size && dimension() < count(basis_)) {
      const std::size_t before = basis_.size();
      columns_.push_back(append(pencil_.image(basis_[dimension()])));
      // A mode that converges at once must not narrow the block.
      if (basis_.size() == before) {
        append(fresh_state());
      }
    }
    return dimension() < count(basis_);
  }

  bool has_overflowed = false;

  [[nodiscard]] int dimension() const { return count(columns_); }

  [[nodiscard]] DenseSpectrum spectrum() const {
    const int size = dimension();
    std::vector<Complex> matrix(static_cast<std::size_t>(size) * size);
    for (int j = 0; j < size; ++j) {
      std::copy_n(columns_[j].begin(), std::min(size, count(columns_[j])), &matrix[j * size]);
    }
    return dense_spectrum(matrix, size);
  }

  /// The part of the image of a Ritz vector that leaves the space.
  [[nodiscard]] double residual(const Complex* weights) const {
    double square = 0;
    for (int row = dimension(); row < count(basis_); ++row) {
      Complex sum = 0;
      for (int j = 0; j < dimension(); ++j) {
        sum += row < count(columns_[j]) ? columns_[j][row] * weights[j] : 0.0;
      }
      square += std::norm(sum);
    }
    return std::sqrt(square);
  }

  [[nodiscard]] Field mode(const Complex* weights) const {
    Field dofs{Vector(pencil_.grid().size()), {}};
    for (int j = 0; j < dimension(); ++j) {
      add_scaled(dofs, weights[j], basis_[j]);
    }
    return dofs;
  }

  [[nodiscard]] double work() const {
    const double size = dimension();
    const double parts = pencil_.shift().imag() == 0 && pencil_.is_real() ? 1 : 4;
    return basis_.empty() ? 0.0
                          : parts * size * size * (basis_[0].size() + dense_operations * size) /
                                operations_per_work;
  }

 private:
  /// Each application clears it of more of what belongs to infinite eigenvalues.
  Field fresh_state() {
    Field state = pencil_.generic_state(seed_++);
    std::vector<Complex> unused(basis_.size());
    for (int pass = 0; pass < 2; ++pass) {
      pencil_.orthogonalise(state, basis_, unused.data());
      scale(state, 1 / std::max(pencil_.norm(state), near_underflow));
      state = pencil_.image(state);
    }
    return state;
  }

  /// Adds what is new in a state to the basis, and returns its coordinates.
  std::vector<Complex> append(Field state) {
    const double before = pencil_.norm(state);
    std::vector<Complex> coordinates(basis_.size());
    pencil_.orthogonalise(state, basis_, coordinates.data());
    const double after = pencil_.norm(state);
    has_overflowed = has_overflowed || !std::isfinite(before + after);
    if (after > dependent_share * before && after > vanishing_image * largest_image_) {
      largest_image_ = columns_.empty() ? 0.0 : std::max(largest_image_, before);
      coordinates.emplace_back(after);
      scale(state, 1 / after);
      basis_.push_back(std::move(state));
    }
    return coordinates;
  }

  const Pencil& pencil_;
  std::vector<Field> basis_;
  std::vector<std::vector<Complex>> columns_;  // the coordinates of the image of each basis vector
  double largest_image_ = 0;
  int seed_ = 0;
};

/// The places of the Ritz values that stand for finite eigenvalues, the nearest first.
std::vector<int> finite_in_order(const DenseSpectrum& spectrum) {
  std::vector<int> order(spectrum.values.size());
  std::iota(order.begin(), order.end(), 0);
  const auto size_of = [&spectrum](int k) { return std::abs(spectrum.values[k]); };
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return size_of(a) > size_of(b); });
  while (!order.empty() && !(size_of(order.back()) > zero_theta * size_of(order.front()))) {
    order.pop_back();
  }
  return order;
}

}  // namespace

RitzValues nearest_values(const Pencil& pencil, int wanted, double within, int block,
                          Patience patience) {
  Krylov krylov(pencil, block);
  const int limit = patience == Patience::glance ? 0 : largest_space.of(wanted, block);
  for (int size = first_space.of(std::isfinite(within) ? 1 : wanted, block); true;
       size += size / 3) {
    const bool exhausted = !krylov.grow_to(size);
    const DenseSpectrum spectrum = krylov.spectrum();
    const std::vector<int> order = finite_in_order(spectrum);
    const auto weights = [&](int k) { return &spectrum.vectors[order[k] * krylov.dimension()]; };
    const auto is_wanted = [&](int k) {
      return k < std::min(wanted, count(order)) &&
             std::abs(spectrum.values[order[k]]) * within > empty_share;
    };
    int converged = 0;
    while (is_wanted(converged) &&
           krylov.residual(weights(converged)) <=
               converged_residual * std::abs(spectrum.values[order[converged]])) {
      ++converged;
    }
    if (!is_wanted(converged) || exhausted || size >= limit) {
      RitzValues found{.values = {},
                       .modes = {},
                       .is_all = converged == count(order) && !krylov.has_overflowed &&
                                 count(spectrum.values) == krylov.dimension(),
                       .work = krylov.work()};
      for (int k = 0; k < count(order); ++k) {
        found.values.push_back(pencil.shift() + 1.0 / spectrum.values[order[k]]);
        if (k < converged) {
          found.modes.push_back(krylov.mode(weights(k)));
        }
      }
      return found;
    }
  }
}

}  // namespace tiba::detail
