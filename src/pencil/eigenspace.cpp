#include "pencil/eigenspace.hpp"

namespace tiba::detail {
namespace {

/// Other modes are gone once their share is a few hundred roundings.
constexpr double converged_share = 1e-13;
/// A step may be credited with removing all but this much of them. Far from normal, the distances
/// of the eigenvalues promise more than one step gives.
constexpr double least_contraction = 1e-4;
/// A residual this small that no longer halves is rounding.
constexpr double stalling_residual = 1e-6;
/// Enough for neighbours that are only twice as far from the shift.
constexpr int most_steps = 45;

/// Rounding splits a defective eigenvalue by a root of itself, and leaves the modes this parallel.
constexpr double parallel_defect = 1e-7;

/// Returns false if the states are not independent.
bool orthonormalise(const Pencil& pencil, std::vector<Field>& states) {
  Small<Complex> shares(states.size());
  for (std::size_t k = 0; k < states.size(); ++k) {
    pencil.orthogonalise(states[k], {states.data(), k}, shares.data());
    const double size = pencil.norm(states[k]);
    if (!(size > 0 && std::isfinite(size))) {
      return false;
    }
    scale(states[k], 1 / size);
  }
  return true;
}

/// Fills in the operator on the span of the states, and returns the share that leaves the span.
double project(const Pencil& pencil, const std::vector<Field>& states,
               const std::vector<Field>& images, std::vector<Complex>& matrix) {
  double worst = 0;
  matrix.clear();
  for (const Field& image : images) {
    Field rest = image;
    for (const Field& state : states) {
      matrix.push_back(pencil.inner(state, image));
      add_scaled(rest, -matrix.back(), state);
    }
    const double share = pencil.norm(rest) / pencil.norm(image);
    worst = share <= worst ? worst : share;
  }
  return worst;
}

struct Combination {
  Complex theta;
  std::vector<Complex> weights;
};

/// The mean of the values that share a mode is accurate, though none of them is. So is the mean of
/// their modes, once those are in phase.
Combination undo_splitting(const DenseSpectrum& spectrum, int index) {
  const int size = count(spectrum.values);
  Combination mean{0, std::vector<Complex>(size)};
  double copies = 0;
  for (int other = 0; other < size; ++other) {
    const Complex* const vector = &spectrum.vectors[other * size];
    Complex overlap = 0;
    for (int i = 0; i < size; ++i) {
      overlap += std::conj(vector[i]) * spectrum.vectors[index * size + i];
    }
    if (other == index || std::abs(overlap) > 1 - parallel_defect) {
      mean.theta += spectrum.values[other];
      ++copies;
      for (int i = 0; i < size; ++i) {
        mean.weights[i] += (other == index ? 1.0 : overlap) * vector[i];
      }
    }
  }
  mean.theta /= copies;
  return mean;
}

std::vector<GridPair> pairs_of(const Pencil& pencil, const std::vector<Field>& images,
                               const std::vector<Complex>& matrix) {
  const int size = count(images);
  const DenseSpectrum spectrum =
      size == 1 ? DenseSpectrum{matrix, {1.0}} : dense_spectrum(matrix, size);
  std::vector<GridPair> pairs;
  for (int k = 0; k < count(spectrum.values); ++k) {
    const auto [theta, weights] = undo_splitting(spectrum, k);
    const Complex offset = 1.0 / theta;
    Field state = combination(images, weights.data());
    scale(state, 1 / pencil.norm(state));
    pairs.push_back({pencil.shift() + offset, pencil.dofs_of(state), offset});
  }
  return pairs;
}

}  // namespace

Eigenspace nearest_eigenspace(const Pencil& pencil, std::vector<Field> states, double clearance) {
  std::vector<Field> images(states.size());
  std::vector<Complex> matrix;
  double before = unbounded;
  for (int step = 1; orthonormalise(pencil, states); ++step, states.swap(images)) {
    std::transform(states.begin(), states.end(), images.begin(),
                   [&pencil](const Field& state) { return pencil.image(state); });
    const double residual = project(pencil, states, images, matrix);
    if (!std::isfinite(residual)) {
      break;
    }
    const double contraction =
        std::clamp(1 / (std::abs(matrix.front()) * clearance), least_contraction, 1.0);
    const bool stalls = residual < stalling_residual && residual > before / 2;
    if (residual * contraction <= converged_share || stalls || step == most_steps) {
      return {pairs_of(pencil, images, matrix), stalls ? residual : residual * contraction};
    }
    before = residual;
  }
  return {};
}

}  // namespace tiba::detail
