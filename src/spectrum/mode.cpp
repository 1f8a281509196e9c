#include "spectrum/mode.hpp"

#include "step/inner_product.hpp"
#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

/// Of all the complex multiples of a mode, takes the one with the largest real part.
void turn_towards_real(const Iterate& iterate, RitzPair& pair) {
  const Vector a = weighted_samples(iterate.grid(), pair.real, iterate.scales);
  const Vector b = weighted_samples(iterate.grid(), pair.imaginary, iterate.scales);
  const double angle = std::atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2;
  for (int i = 0; i < count(pair.real); ++i) {
    const auto turned = std::complex(pair.real[i], pair.imaginary[i]) * std::polar(1.0, -angle);
    pair.real[i] = turned.real();
    pair.imaginary[i] = turned.imag();
  }
}

}  // namespace

Mode make_mode(const FiniteProblem& problem, const Grid& coarse, const Iterate& fine, RitzPair pair,
               double size, double error) {
  const auto profile_of = [&](const Vector& dofs, double eigenvalue) {
    Profile profile = to_profile(fine.grid(), dofs, true, problem.mesh(coarse));
    profile.parameters = {eigenvalue};
    return profile;
  };
  if (!pair.imaginary.empty()) {
    turn_towards_real(fine, pair);
  }
  const double factor = normalise(fine.grid(), pair.real);
  Mode mode{pair.value, size, {Status::solved, "", std::max(error, epsilon)}, {}};
  mode.real.profile = profile_of(pair.real, pair.value.real());
  mode.real.unknowns = fine.system.size();
  mode.real.panels = fine.grid().cells.size();
  if (!pair.imaginary.empty()) {
    Vector scaled(pair.imaginary.size());
    add_scaled(scaled, factor, pair.imaginary);
    mode.imaginary = profile_of(scaled, pair.value.imag());
  }
  return mode;
}

}  // namespace tiba::detail
