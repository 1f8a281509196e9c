#include "spectrum/arnoldi.hpp"

#include <numeric>

#include "numeric/dense_spectrum.hpp"
#include "step/inner_product.hpp"
#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// What orthogonalising leaves of a vector is rounding below this share of it.
constexpr double dependent_share = 1e-14;
/// An operator with no eigenvalues gives ever smaller images, which are cut off before underflow.
constexpr double vanishing_image = 1e-40;

// Relative to an eigenvalue theta of the operator.
/// A Ritz pair has converged at a few hundred roundings, or ten times that if the space is full.
constexpr double converged_residual = 1e-13;
constexpr double last_chance_residual = 1e-12;
/// Rounding moves a repeated real eigenvalue less than this off the axis.
constexpr double nearly_real = 1e-11;
/// It splits a defective one by the square root of that residual, and leaves the two modes
/// parallel to within this.
constexpr double defective_split = 3e-7;
constexpr double parallel_defect = 1e-9;
/// A theta this small beside the largest is zero to rounding, and stands for an infinite
/// eigenvalue.
constexpr double zero_theta = 1e-13;

/// No eigenvalue of a differential operator repeats more often than there are states. Integrals
/// have no such bound, and get this many more.
constexpr int integral_multiplicity = 4;

/// The size of a Krylov space: so many vectors for each wanted pair and each of the block.
struct SpaceSize {
  int per_pair;
  int per_block;
  [[nodiscard]] constexpr int of(int wanted, int block) const {
    return per_pair * wanted + per_block * block;
  }
};
/// The first holds well-separated eigenvalues as a rule. Only tight clusters need the largest.
constexpr SpaceSize first_space{2, 8};
constexpr SpaceSize quick_space{3, 16};
constexpr SpaceSize largest_space{6, 60};

class Krylov {
 public:
  Krylov(const Iterate& shifted, const System& mass, int block) : shifted_(shifted), mass_(mass) {
    for (int seed = 0; seed < block; ++seed) {
      Noise noise(seed);
      Vector rough(shifted.system.size());
      std::generate(rough.begin(), rough.end(), [&noise] { return noise.next(); });
      // Applying the operator brings a start into the space of functions that meet the conditions.
      append(image(image(rough)));
    }
  }

  /// Returns false if the space holds all that the operator can reach.
  bool grow_to(int size) {
    while (dimension() < size && dimension() < count(basis_)) {
      columns_.push_back(append(image(basis_[dimension()])));
    }
    return dimension() < count(basis_);
  }

  [[nodiscard]] int dimension() const { return count(columns_); }

  [[nodiscard]] DenseSpectrum spectrum() const {
    const int size = dimension();
    Vector matrix(static_cast<std::size_t>(size) * size);
    for (int j = 0; j < size; ++j) {
      std::copy_n(columns_[j].begin(), std::min(size, count(columns_[j])), &matrix[j * size]);
    }
    return dense_spectrum(matrix, size, true);
  }

  /// The part of the image of a Ritz vector that leaves the space.
  [[nodiscard]] double residual(const std::complex<double>* weights) const {
    double square = 0;
    for (int row = dimension(); row < count(basis_); ++row) {
      std::complex<double> sum = 0;
      for (int j = 0; j < dimension(); ++j) {
        sum += row < count(columns_[j]) ? columns_[j][row] * weights[j] : 0.0;
      }
      square += std::norm(sum);
    }
    return std::sqrt(square);
  }

  [[nodiscard]] Vector combination(const std::complex<double>* weights, bool imaginary) const {
    Vector dofs(shifted_.system.size());
    for (int j = 0; j < dimension(); ++j) {
      add_scaled(dofs, imaginary ? weights[j].imag() : weights[j].real(), basis_[j]);
    }
    return dofs;
  }

 private:
  [[nodiscard]] Vector image(const Vector& dofs) const {
    Vector forcing;
    apply_jacobian(mass_, dofs, forcing);
    for (double& entry : forcing) {
      entry /= -dominant_eigenvalue;
    }
    return shifted_.solve(forcing);
  }

  /// Adds what is new in `dofs` to the basis, and returns its coordinates.
  Vector append(Vector dofs) {
    Vector samples = weighted_samples(shifted_.grid(), dofs, shifted_.scales);
    const double before = std::sqrt(dot(samples, samples));
    Vector coordinates(basis_.size());
    for (int pass = 0; pass < 2; ++pass) {
      for (int j = 0; j < count(basis_); ++j) {
        const double share = dot(samples, samples_[j]);
        add_scaled(samples, -share, samples_[j]);
        add_scaled(dofs, -share, basis_[j]);
        coordinates[j] += share;
      }
      // Sampling afresh keeps the two forms of the vector from drifting apart.
      samples = weighted_samples(shifted_.grid(), dofs, shifted_.scales);
    }
    const double after = std::sqrt(dot(samples, samples));
    if (after > dependent_share * before && after > vanishing_image * largest_image_) {
      largest_image_ = columns_.empty() ? 0.0 : std::max(largest_image_, before);
      coordinates.push_back(after);
      add_scaled(basis_.emplace_back(dofs.size()), 1 / after, dofs);
      add_scaled(samples_.emplace_back(samples.size()), 1 / after, samples);
    }
    return coordinates;
  }

  const Iterate& shifted_;
  const System& mass_;
  std::vector<Vector> basis_;
  std::vector<Vector> samples_;
  std::vector<Vector> columns_;  // the coordinates of the image of each basis vector
  double largest_image_ = 0;
};

/// Rounding splits a defective eigenvalue by its square root, into values with the same mode.
/// Their mean is accurate.
std::complex<double> undo_splitting(const DenseSpectrum& spectrum, int index) {
  const int size = count(spectrum.values);
  const std::complex<double> own = spectrum.values[index];
  for (int other = 0; other < size; ++other) {
    std::complex<double> overlap = 0;
    for (int i = 0;
         i < size && std::abs(spectrum.values[other] - own) < defective_split * std::abs(own);
         ++i) {
      overlap += std::conj(spectrum.vectors[index * size + i]) * spectrum.vectors[other * size + i];
    }
    if (other != index && std::abs(overlap) > 1 - parallel_defect) {
      return (own + spectrum.values[other]) / 2.0;
    }
  }
  return own;
}

/// The pair for an eigenvalue theta of the operator.
RitzPair make_pair(const Krylov& krylov, double shift, std::complex<double> theta,
                   const std::complex<double>* weights) {
  // Rounding can turn a repeated real eigenvalue into a conjugate pair, whose parts are its modes.
  if (std::abs(theta.imag()) <= nearly_real * std::abs(theta)) {
    return {shift + 1 / theta.real(), krylov.combination(weights, theta.imag() < 0), {}};
  }
  return {shift + 1.0 / theta, krylov.combination(weights, false),
          krylov.combination(weights, true)};
}

}  // namespace

std::vector<RitzPair> nearest_pairs(const Iterate& shifted, const System& mass, int wanted,
                                    bool persistent) {
  const Layout& layout = shifted.layout();
  const int block =
      std::clamp(layout.states + (layout.has_integrals ? integral_multiplicity : 0), 2, wanted + 1);
  Krylov krylov(shifted, mass, block);
  const int limit = (persistent ? largest_space : quick_space).of(wanted, block);
  for (int size = first_space.of(wanted, block); true; size += size / 2) {
    const bool can_grow = krylov.grow_to(size) && size < limit;
    const DenseSpectrum spectrum = krylov.spectrum();
    std::vector<int> order(spectrum.values.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&spectrum](int a, int b) {
      return std::abs(spectrum.values[a]) > std::abs(spectrum.values[b]);
    });
    std::vector<RitzPair> pairs;
    bool converged = true;
    for (int k = 0; k < std::min(wanted, count(order)) && converged; ++k) {
      const std::complex<double> theta = spectrum.values[order[k]];
      const double largest_theta = std::abs(spectrum.values[order[0]]);
      const auto* const weights = &spectrum.vectors[order[k] * order.size()];
      if (!(std::abs(theta) > zero_theta * largest_theta)) {
        break;
      }
      converged = krylov.residual(weights) <=
                  (can_grow ? converged_residual : last_chance_residual) * std::abs(theta);
      if (converged) {
        pairs.push_back(make_pair(krylov, shifted.system.eigenvalue(),
                                  undo_splitting(spectrum, order[k]), weights));
      }
    }
    if (converged || !can_grow) {
      return pairs;
    }
  }
}

}  // namespace tiba::detail
