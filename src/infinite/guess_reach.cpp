#include "infinite/guess_reach.hpp"

#include "nonlinear/guesses.hpp"

namespace tiba::detail {
namespace {

/// From a sixteenth of the usual length to 1e9 times it.
constexpr int first_octave = -4;
constexpr int octaves = 34;
/// An expression gets samples under 1% of their distance apart. An earlier solution has no features
/// between its samples that the rest of it would not show.
constexpr int batches_for_expression = 6;
/// A guess is straight where it bends this much less than at most.
constexpr double negligible_bend = 1e-3;
/// Beside the values, a bend this small is rounding.
constexpr double rounding_bend = 1e-12;

struct Bend {
  double size = 0;
  double distance = 0;
};

/// Appends how far the function is from its chord over an octave, at each sample.
bool add_bends(const Sampler& guess, double centre, double near, int batches,
               std::vector<Bend>& bends) {
  const int samples = batches * series_terms;
  Vector points(samples);
  Vector values(samples);
  const double sign = std::copysign(1.0, near);
  for (int i = 0; i < samples; ++i) {
    points[i] = centre + std::min(near, 2 * near) + std::abs(near) * i / (samples - 1);
  }
  for (int i = 0; i < samples; i += series_terms) {
    guess(&points[i], &values[i]);
  }
  if (!all_finite(values)) {
    return false;
  }
  const double noise = rounding_bend * largest(values);
  for (int i = 0; i < samples; ++i) {
    const double chord = values.front() + (values.back() - values.front()) * i / (samples - 1);
    if (const double size = std::abs(values[i] - chord); size > noise) {
      bends.push_back({size, sign * (points[i] - centre)});
    }
  }
  return true;
}

double reach_of(const Sampler& guess, double centre, double step, int batches) {
  std::vector<Bend> bends;
  double seen = 0;
  for (int octave = first_octave; octave < first_octave + octaves; ++octave) {
    if (!add_bends(guess, centre, std::ldexp(step, octave), batches, bends)) {
      break;
    }
    seen = std::ldexp(std::abs(step), octave);
  }
  double most = 0;
  for (const Bend& bend : bends) {
    most = std::max(most, bend.size);
  }
  double reach = 0;
  for (const Bend& bend : bends) {
    reach = bend.size > negligible_bend * most ? std::max(reach, bend.distance) : reach;
  }
  return reach < seen ? reach : 0.0;
}

}  // namespace

double guess_reach(const Model& model, double centre, double usual) {
  double reach = 0;
  for (const Symbol& unknown : model.unknowns) {
    const Sampler guess = guessed_function(model, unknown.name);
    const int batches = guess_kernel(model, unknown.name) != nullptr ? batches_for_expression : 1;
    for (const double end : {model.interval.from, model.interval.to}) {
      if (guess && std::isinf(end)) {
        reach = std::max(reach, reach_of(guess, centre, std::copysign(usual, end), batches));
      }
    }
  }
  return reach;
}

}  // namespace tiba::detail
