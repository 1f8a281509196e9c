#include "infinite/far_features.hpp"

#include <functional>

#include "step/features.hpp"

namespace tiba::detail {
namespace {

/// Out to 1e12 times the first step, with samples under 0.5% of their distance apart.
constexpr int octaves = 40;
constexpr int samples_per_octave = 256;
/// A variation this small beside the data is rounding, and a turn must stand well clear of that.
constexpr double data_noise = 1e-13;
constexpr double turn_clearance = 1e4;
/// A bump varies this many times more than the octaves two away, which a power of x never does.
constexpr double bump_contrast = 2;
/// Turns in more octaves than this in a row are an oscillation that fades, and no set of wells.
constexpr int longest_run = 10;
/// A smaller variation is a tail on its way to underflow.
constexpr double least_variation = 1e-100;

/// What some data does between one distance and twice that.
struct Octave {
  double variation = 0;
  bool turns = false;
};

Octave describe(std::span<const double> values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  if (!all_finite(values.data(), count(values))) {
    return {unbounded, false};
  }
  const double noise = data_noise * largest(values);
  // A well on a slope need not reach below the octave's lower end.
  double rise = 0;
  double fall = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    (values[i] > values[i - 1] ? rise : fall) += std::abs(values[i] - values[i - 1]);
  }
  return {*high - *low > noise ? *high - *low : 0.0, std::min(rise, fall) > turn_clearance * noise};
}

/// The octaves of each known of a kernel, and of its partial derivatives at zero.
std::vector<std::vector<Octave>> octaves_of(const Kernel& kernel, double centre,
                                            double first_step) {
  const std::size_t channels = kernel.knowns + kernel.input_count;
  std::vector<std::vector<Octave>> all(channels);
  Vector points(samples_per_octave);
  const Vector offsets(samples_per_octave, std::abs(first_step));
  const Vector zeros(samples_per_octave);
  Vector samples((channels + 1) * samples_per_octave);
  const Small<const double*> inputs(kernel.input_count, zeros.data());
  Small<double*> partials;
  for (std::size_t c = kernel.knowns; c < channels; ++c) {
    partials.push_back(&samples[c * samples_per_octave]);
  }
  for (int octave = 0; octave < octaves; ++octave) {
    // Octaves overlap a little, so that no turn falls between two.
    for (int i = 0; i < samples_per_octave; ++i) {
      points[i] = centre + std::ldexp(first_step, octave) * (1 + i / (samples_per_octave - 4.0));
    }
    const Batch batch{samples_per_octave,
                      points.data(),
                      points.data(),
                      offsets.data(),
                      samples.data(),
                      inputs.data(),
                      &samples[channels * samples_per_octave],
                      partials.data()};
    kernel.prepare(kernel.expression, batch);
    kernel.evaluate(kernel.expression, batch);
    for (std::size_t c = 0; c < channels; ++c) {
      all[c].push_back(
          describe(std::span(samples).subspan(c * samples_per_octave, samples_per_octave)));
    }
  }
  return all;
}

/// The last octave with a bump or a step; or, if `wells`, with a turn that is not one of a series.
int last_feature(const std::vector<Octave>& data, bool wells) {
  for (int k = octaves - 3; k >= 2; --k) {
    const double variation = data[k].variation;
    const bool bump =
        variation > bump_contrast * std::max(data[k - 2].variation, data[k + 2].variation);
    const auto turns = std::mem_fn(&Octave::turns);
    const bool is_in_series =
        k >= longest_run && std::all_of(&data[k - longest_run], &data[k], turns);
    const bool well =
        wells && data[k].turns && !is_in_series && !data[k + 1].turns && !data[k + 2].turns;
    if (std::isfinite(variation) && variation > least_variation && (bump || well)) {
      return k;
    }
  }
  return -1;
}

}  // namespace

double farthest_feature(const Model& model, double centre, double first_step) {
  const bool eigenproblem = model.is_eigenproblem();
  Small<int> kernels = wild_kernels(model);
  if (eigenproblem) {
    kernels.insert(kernels.end(), model.equations.begin(), model.equations.end());
  }
  int last = -1;
  for (const int index : kernels) {
    for (const auto& data : octaves_of(model.program.kernels[index], centre, first_step)) {
      last = std::max(last, last_feature(data, eigenproblem));
    }
  }
  return last < 0 ? 0.0 : std::ldexp(std::abs(first_step), last + 1);
}

}  // namespace tiba::detail
