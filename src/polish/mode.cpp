#include "polish/mode.hpp"

#include "numeric/text.hpp"
#include "step/inner_product.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {

namespace {

/// Generous, since an eigenvalue that is not recognised would be listed twice.
constexpr double estimates_of_blur = 30;
constexpr double least_blur = 1e-12;

CurvePointer scaled_copy(const Curve& curve, double factor) {
  auto copy = std::make_shared<Curve>(curve);
  for (double& coefficient : copy->coefficients) {
    coefficient *= factor;
  }
  copy->slope = curve.slope ? scaled_copy(*curve.slope, factor) : nullptr;
  return copy;
}

}  // namespace

void Mode::doubt(double least, double tolerance, const char* reason) {
  if (least > real.error && least > tolerance) {
    real.status = Status::inaccurate;
    real.message = "the eigenvalue meets the tolerance, but the mode may be off by " +
                   brief(least) + ": " + reason;
  }
  real.error = std::max(real.error, least);
}

Mode conjugate_of(const Mode& mode) {
  Mode mirrored = mode;
  mirrored.value = std::conj(mode.value);
  mirrored.imaginary.parameters = {mirrored.value.imag()};
  for (Outcome& sensitivity : mirrored.real.sensitivities) {
    if (!sensitivity.profile.parameters.empty()) {
      sensitivity.profile.parameters.back() *= -1;
    }
  }
  // Publishing a mode writes to its curves, so no two may share one.
  for (Profile* const profile : {&mirrored.real.profile, &mirrored.imaginary}) {
    for (CurvePointer& curve : profile->unknowns) {
      curve = scaled_copy(*curve, profile == &mirrored.imaginary ? -1 : 1);
    }
  }
  return mirrored;
}

std::vector<Mode> conjugates_of(const std::vector<Mode>& modes) {
  std::vector<Mode> mirrored;
  for (const Mode& mode : modes) {
    if (mode.value.imag() != 0 && !mode.imaginary.unknowns.empty()) {
      mirrored.push_back(conjugate_of(mode));
    }
  }
  return mirrored;
}

double blur_of(const Mode& mode) {
  return (estimates_of_blur * mode.error + least_blur) * mode.size;
}

int copies_among(const Mode& mode, std::span<const Mode> modes) {
  return static_cast<int>(std::count_if(modes.begin(), modes.end(), [&mode](const Mode& other) {
    return std::abs(other.value - mode.value) <= blur_of(mode) + blur_of(other);
  }));
}

void merge_modes(std::vector<Mode>& modes, const std::vector<Mode>& more) {
  std::vector<Mode> news;
  std::copy_if(more.begin(), more.end(), std::back_inserter(news), [&](const Mode& mode) {
    return copies_among(mode, modes) < copies_among(mode, more);
  });
  std::erase_if(modes, [&news](const Mode& mode) { return copies_among(mode, news) > 0; });
  std::move(news.begin(), news.end(), std::back_inserter(modes));
}

void turn_towards_real(const Grid& grid, const Scales& scales, Field& dofs) {
  const Vector a = weighted_samples(grid, dofs.real, scales);
  const Vector b = weighted_samples(grid, dofs.imaginary, scales);
  const Complex turn = std::polar(1.0, -std::atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2);
  for (int i = 0; i < dofs.size(); ++i) {
    const Complex turned = Complex(dofs.real[i], dofs.imaginary[i]) * turn;
    dofs.real[i] = turned.real();
    dofs.imaginary[i] = turned.imag();
  }
}

Mode make_mode(const FiniteProblem& problem, const Grid& coarse, const Grid& fine,
               const Scales& scales, Complex value, Field dofs) {
  const auto profile_of = [&](const Vector& part, double eigenvalue) {
    Profile profile = to_profile(fine, part, true, problem.mesh(coarse));
    profile.parameters = {eigenvalue};
    return profile;
  };
  if (problem.model.is_complex) {
    dofs.imaginary.clear();
  } else if (dofs.is_complex()) {
    turn_towards_real(fine, scales, dofs);
  }
  const double factor = normalise(fine, dofs.real, true);
  Mode mode{value, std::abs(value), 0, {Status::solved, "", epsilon}, {}};
  mode.real.profile = profile_of(dofs.real, value.real());
  mode.real.unknowns = fine.size();
  mode.real.panels = fine.cells.size();
  if (dofs.is_complex()) {
    scale(dofs, factor);
    mode.imaginary = profile_of(dofs.imaginary, value.imag());
  }
  return mode;
}

}  // namespace tiba::detail
