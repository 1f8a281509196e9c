#include "curve/patch.hpp"

namespace tiba::detail {
namespace {

/// Points that rounding moved by less than this share of their piece need no correction.
constexpr double visible_shift = 4 * epsilon;
/// Each correction gains a digit even on the narrowest piece.
constexpr int most_corrections = 8;
/// Below this, doubles are about to lose digits to underflow.
constexpr double least_height = 1e-295;
/// An error at one outer sample shows in the last terms at about this fraction of its size.
constexpr double error_per_tail = 20;
/// A piece's error is that of this sample in rising order. Larger ones at a few samples, as
/// beside a 0 / 0, would show in the tail if they were real.
constexpr int telling_rank = 17;
/// An error that grows less than this between the two outer samples is a ramp, and no such spike.
constexpr double spike_growth = 3;
/// A value within this many errors of zero is noise.
constexpr double noise_band = 4;
/// A value with this relative doubt still gives the function's scale.
constexpr double trusted_doubt = 1e-3;
/// Samples whose noise differs by this factor are worth weighting.
constexpr double uneven_noise = 100;
/// The share of a piece inside its ends at which a jump is looked for.
constexpr double probe_inset = 1e-11;
/// A misfit of this many times the noise is not explained by it.
constexpr double unexplained = 100;
/// Noise is measured over this share of a piece: 2% of the gap outside its outer samples.
constexpr double noise_probe_share = 2e-5;
/// Of its distance from 0. A shorter probe has too few doubles to place its samples.
constexpr double narrowest_probe = 4096 * epsilon;

using Samples = std::array<Sample, series_terms>;

double ranked(Series24 values, int rank) {
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

template <class Get>
Series24 each(const Samples& samples, Get get) {
  Series24 values;
  std::transform(samples.begin(), samples.end(), values.begin(), get);
  return values;
}

/// A function at the doubles nearest to the Chebyshev points of a piece.
struct Reading {
  Reading(const RoughSampler& sampler, double left, double right) {
    Series24 points;
    for (int i = 0; i < series_terms; ++i) {
      points[i] = left + (right - left) * (1 + series_points()[i]) / 2;
      places[i] = ((points[i] - left) - (right - points[i])) / (right - left);
      shift = std::max(shift, std::abs(places[i] - series_points()[i]));
    }
    sampler(points, samples.data());
    values = each(samples, [](const Sample& sample) { return sample.value; });
  }

  /// The series through values at the rounded points.
  [[nodiscard]] Series24 series_of(const Series24& heights) const {
    Series24 series;
    fit_series(heights.data(), series.data());
    const double gain = shift * series_terms * series_terms;
    double left_over = shift;
    for (int pass = 0; pass < most_corrections && left_over > visible_shift && gain < 1; ++pass) {
      Series24 misses;
      for (int i = 0; i < series_terms; ++i) {
        misses[i] = heights[i] - sum_series(series.data(), places[i]);
      }
      Series24 change;
      fit_series(misses.data(), change.data());
      add_scaled(series.data(), 1, change.data(), series_terms);
      left_over *= gain;
    }
    return series;
  }

  Samples samples;
  Series24 values;
  Series24 places;  // in [-1, 1]
  double shift = 0;
};

struct Smoothed {
  Series24 series{};
  double error = unbounded;
};

/// The weighted least-squares polynomial, of the degree at which it changes least.
Smoothed smoothed(const Reading& reading, const Series24& noise) {
  const double least = ranked(noise, 0);
  Series24 weights;
  Series24 misses;
  for (int i = 0; i < series_terms; ++i) {
    weights[i] = least / noise[i];
    misses[i] = weights[i] * reading.values[i];
  }
  // Orthonormal polynomials, each as its weighted values and as a series.
  std::vector<std::array<Series24, 2>> basis;
  Series24 total{};
  Smoothed best;
  double last_change = unbounded;
  for (int degree = 0; degree < series_terms; ++degree) {
    Series24 series{};
    series[degree] = 1;
    Series24 values;
    for (int i = 0; i < series_terms; ++i) {
      values[i] = weights[i] * sum_series(series.data(), reading.places[i]);
    }
    for (int pass = 0; pass < 2 * degree; ++pass) {
      const auto& [other_values, other_series] = basis[pass % degree];
      const double overlap = dot(values.data(), other_values.data(), series_terms);
      add_scaled(values.data(), -overlap, other_values.data(), series_terms);
      add_scaled(series.data(), -overlap, other_series.data(), series_terms);
    }
    const double norm = std::sqrt(dot(values.data(), values.data(), series_terms));
    for (int i = 0; i < series_terms; ++i) {
      values[i] /= norm;
      series[i] /= norm;
    }
    basis.push_back({values, series});
    const double weight = dot(misses.data(), values.data(), series_terms);
    const double change = std::abs(weight) * largest(series);
    if (change + last_change < best.error && largest(misses) <= noise_band * least) {
      best = {total, change + last_change};
    }
    last_change = change;
    add_scaled(misses.data(), -weight, values.data(), series_terms);
    add_scaled(total.data(), weight, series.data(), series_terms);
  }
  return best;
}

/// The scatter of the function on two short stretches in a row, of which one may hold a jump.
double scatter_at(const RoughSampler& sampler, double at, double step) {
  double least = unbounded;
  for (const double from : {at - step, at}) {
    const Reading reading(sampler, from, from + step);
    least = std::min(least, error_per_tail * series_tail(reading.series_of(reading.values).data()));
    if (least <= series_accuracy * largest(reading.values)) {
      return 0;
    }
  }
  return std::isfinite(least) ? least : 0.0;
}

/// Raises `noise` to what is measured at the outer samples and the middle, by power laws between.
bool measure_noise(const RoughSampler& sampler, const Patch& patch, Series24& noise) {
  const double step = noise_probe_share * patch.width();
  if (step < narrowest_probe * std::abs(patch.middle())) {
    return false;
  }
  const double gap = (1 + series_points()[0]) / 2;
  const std::array outer{scatter_at(sampler, patch.left + gap * patch.width(), step),
                         scatter_at(sampler, patch.right - gap * patch.width(), step)};
  if (largest(outer) < patch.tail) {
    return false;
  }
  const double inner =
      std::max(epsilon * patch.height,
               scatter_at(sampler, patch.left + generic_fraction * patch.width(), step));
  for (int i = 0; i < series_terms; ++i) {
    const double point = series_points()[i];
    const double nearness = std::log(1 - std::abs(point)) / std::log(2 * gap);
    const double growth = std::max(1.0, outer[point > 0 ? 1 : 0] / inner);
    noise[i] = std::max(noise[i], inner * std::pow(growth, nearness));
  }
  return true;
}

/// Whether the function just inside the ends is what the series says.
bool reaches_its_ends(const RoughSampler& sampler, const Patch& patch) {
  const double inset =
      std::max(probe_inset * patch.width(), 4 * epsilon * std::abs(patch.middle()));
  const std::array points{patch.left + inset, patch.right - inset};
  std::array<Sample, 2> samples;
  sampler(points, samples.data());
  const double place = 1 - 2 * inset / patch.width();
  const double slack = unexplained * (patch.tail + series_accuracy * patch.height) +
                       2 * inset / patch.width() * series_terms * patch.swing;
  const auto misses = [&](const Sample& sample, double at) {
    return std::abs(sample.value - sum_series(patch.series.data(), at)) >
           slack + noise_band * sample.error();
  };
  return !misses(samples[0], -place) && !misses(samples[1], place);
}

/// Sets the series, and whether it is as good as the noise in the samples lets it be.
void fit_series_to(const Fitter& fitter, const Reading& reading, Patch& patch) {
  patch.series = reading.series_of(reading.values);
  patch.tail = series_tail(patch.series.data());
  patch.settled = patch.tail <= series_accuracy * patch.height + least_height;
  if (patch.settled) {
    return;
  }
  Series24 noise = each(reading.samples, [&](const Sample& sample) {
    return sample.rounding + epsilon * std::abs(sample.value) + epsilon * epsilon * patch.height;
  });
  patch.cancels = fitter.may_cancel && patch.tail > largest(noise) &&
                  measure_noise(fitter.sampler, patch, noise);
  const double usual = ranked(noise, series_terms / 2);
  patch.settled = patch.tail <= usual;
  if (patch.settled) {
    return;
  }
  // Beside a 0 / 0, a smooth error of the inputs is not smooth in the result.
  const Series24 sizes =
      each(reading.samples, [](const Sample& one) { return std::abs(one.value); });
  Series24 errors = noise;
  for (int i = 0; i < series_terms; ++i) {
    errors[i] += reading.samples[i].error();
  }
  for (const Series24& bounds : {noise, errors}) {
    if (!patch.settled &&
        ranked(bounds, series_terms / 2) < trusted_doubt * ranked(sizes, series_terms / 2) &&
        patch.tail <= largest(bounds) &&
        largest(bounds) > uneven_noise * ranked(bounds, series_terms / 2)) {
      const Smoothed fit = smoothed(reading, bounds);
      if (fit.error <= std::max(patch.tail, ranked(bounds, telling_rank))) {
        patch.series = fit.series;
        patch.tail = fit.error / 2;
        patch.settled = true;
      }
    }
  }
}

/// For a piece with samples that are not finite.
Patch without_values(const Reading& reading, Patch patch) {
  const auto is_finite = [](const Sample& sample) { return std::isfinite(sample.value); };
  const auto is_undefined = [](const Sample& sample) {
    return !std::isfinite(sample.value) && std::isfinite(sample.error());
  };
  const Samples& samples = reading.samples;
  patch.settled = std::none_of(samples.begin(), samples.end(), is_finite);
  patch.note.flaw =
      std::any_of(samples.begin(), samples.end(), is_undefined) ? Flaw::undefined : Flaw::drowned;
  patch.note.error = patch.note.doubt = patch.note.high = patch.tail = unbounded;
  patch.note.low = -unbounded;
  return patch;
}

}  // namespace

Patch Fitter::fit(double left, double right) const {
  const Reading reading(sampler, left, right);
  Patch patch;
  patch.left = left;
  patch.right = right;
  if (!all_finite(reading.values.data(), series_terms)) {
    return without_values(reading, patch);
  }
  const Samples& samples = reading.samples;
  const auto [lowest, highest] = std::minmax_element(reading.values.begin(), reading.values.end());
  patch.height = largest(reading.values);
  patch.swing = *highest - *lowest;
  fit_series_to(*this, reading, patch);
  patch.settled = patch.settled && (patch.cancels || reaches_its_ends(sampler, patch));

  Note& note = patch.note;
  const Series24 sizes = each(samples, [](const Sample& one) { return std::abs(one.value); });
  const Series24 errors = each(samples, [](const Sample& one) { return one.error(); });
  const Series24 doubts = each(samples, [](const Sample& one) { return one.blame * one.error(); });
  const double misfit = patch.settled ? error_per_tail * patch.tail
                                      : std::max(error_per_tail * patch.tail, patch.swing);
  note.roughness =
      misfit +
      ranked(each(samples, [](const Sample& one) { return one.rounding; }), series_terms / 2) +
      2 * epsilon * patch.height + least_height;
  note.error = ranked(errors, telling_rank) + note.roughness;
  note.doubt = ranked(doubts, telling_rank) + note.roughness;
  note.mean = series_integral(patch.series.data()) / 2;
  Series24 magnitudes;
  fit_series(sizes.data(), magnitudes.data());
  note.size = *lowest * *highest > 0 ? std::abs(note.mean) : series_integral(magnitudes.data()) / 2;
  note.low = ranked(each(samples, [](const Sample& one) { return one.value - one.below; }), 0);
  note.high = -ranked(each(samples, [](const Sample& one) { return -one.value - one.above; }), 0);

  const double median = ranked(sizes, series_terms / 2);
  patch.trusted = ranked(doubts, series_terms / 2) < trusted_doubt * median ? median : 0.0;
  int sound = 0;
  int audible = 0;
  double hum = 0;  // the largest error of a value that is noise
  for (int i = 0; i < series_terms; ++i) {
    sound += doubts[i] <= allowed * std::max(sizes[i], scale) ? 1 : 0;
    audible += sizes[i] > noise_band * errors[i] ? 1 : 0;
    hum = sizes[i] > noise_band * errors[i] ? hum : std::max(hum, errors[i]);
  }
  for (const auto& [end, next] : {std::pair(0, 1), std::pair(series_terms - 1, series_terms - 2)}) {
    if (doubts[end] > allowed * std::max(sizes[end], scale) &&
        doubts[end] < spike_growth * doubts[next]) {
      sound = std::min(sound, telling_rank);
    }
  }
  patch.audible = audible > 0;
  if (audible <= telling_rank) {
    note.error = std::max(note.error, hum);
  }
  if (!patch.settled && (sound == 0 || audible == 0)) {
    patch.settled = true;
    note.error = largest(errors) + patch.tail;
    note.doubt = largest(doubts) + patch.tail;
  }
  if (sound <= telling_rank || note.doubt > allowed * std::max(patch.height, scale)) {
    note.flaw = Flaw::drowned;
    patch.divided = sound > 0 && sound <= telling_rank;
  }
  return patch;
}

}  // namespace tiba::detail
