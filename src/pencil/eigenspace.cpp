#include "pencil/eigenspace.hpp"

#include "numeric/dense_spectrum.hpp"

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

/// In radians. Rounding splits a defective eigenvalue by a root of itself, and leaves the modes
/// more parallel than the first. Those of a repeated one are seldom as parallel as the second.
constexpr double defective_angle = 4.5e-4;
constexpr double sensitive_angle = 1e-2;
/// What rounding does to a simple eigenvalue, beside its size and its clearance.
constexpr double operator_noise = 30 * epsilon;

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
  double sensitivity = 1;
};

struct Likeness {
  Complex overlap;
  double angle = 0;
};

Likeness likeness(const DenseSpectrum& spectrum, int index, int other) {
  const int size = count(spectrum.values);
  const Complex* const own = &spectrum.vectors[index * size];
  const Complex* const theirs = &spectrum.vectors[other * size];
  Likeness found;
  for (int i = 0; i < size; ++i) {
    found.overlap += std::conj(theirs[i]) * own[i];
  }
  for (int i = 0; i < size; ++i) {
    found.angle = std::hypot(found.angle, std::abs(own[i] - found.overlap * theirs[i]));
  }
  return found;
}

/// The mean of the values that share a mode is accurate, though none of them is. So is the mean of
/// their modes, once those are in phase. Values stay apart if `noise` could not have split them.
Combination undo_splitting(const DenseSpectrum& spectrum, int index, double noise) {
  const int size = count(spectrum.values);
  Combination own{spectrum.values[index],
                  {&spectrum.vectors[index * size], &spectrum.vectors[index * size] + size}};
  Combination mean = own;
  int copies = 1;
  double split = 0;
  double angles = 1;
  for (int other = 0; other < size; ++other) {
    const auto [overlap, angle] = likeness(spectrum, index, other);
    if (other != index && angle < sensitive_angle) {
      own.sensitivity /= std::max(angle, epsilon);
    }
    if (other != index && angle < defective_angle) {
      ++copies;
      angles *= angle;
      split = std::max(split, std::abs(1.0 / spectrum.values[other] - 1.0 / own.theta));
      mean.theta += spectrum.values[other];
      for (int i = 0; i < size; ++i) {
        mean.weights[i] += overlap * spectrum.vectors[other * size + i];
      }
    }
  }
  mean.theta /= copies;
  return copies > 1 && split * angles <= noise ? mean : own;
}

std::vector<GridPair> pairs_of(const Pencil& pencil, const std::vector<Field>& images,
                               const std::vector<Complex>& matrix, double clearance) {
  const int size = count(images);
  const DenseSpectrum spectrum =
      size == 1 ? DenseSpectrum{matrix, {1.0}} : dense_spectrum(matrix, size);
  const double noise = operator_noise * (std::abs(pencil.shift()) + clearance);
  std::vector<GridPair> pairs;
  for (int k = 0; k < count(spectrum.values); ++k) {
    const auto [theta, weights, sensitivity] = undo_splitting(spectrum, k, noise);
    const Complex offset = 1.0 / theta;
    Field state = combination(images, weights.data());
    scale(state, 1 / pencil.norm(state));
    pairs.push_back({pencil.shift() + offset, pencil.dofs_of(state), offset, sensitivity});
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
      return {pairs_of(pencil, images, matrix, clearance),
              stalls ? residual : residual * contraction};
    }
    before = residual;
  }
  return {};
}

}  // namespace tiba::detail
