#include "curve/peak.hpp"

namespace tiba::detail {
namespace {

/// Evenly spaced on a piece, with both ends.
constexpr int samples = 32;
constexpr double spacing = 2.0 / (samples - 1);
/// A sample falls short of the peak beside it by less than this share.
constexpr double sampling_loss = 0.05;
/// From the vertex of a parabola through three samples, two steps reach rounding.
constexpr int newton_steps = 2;
/// As many points as one call sums at.
constexpr int most_turns = 8;
constexpr double tie = 1e-9;
/// A place must be higher than another by more than this to be told from it.
constexpr double peak_rounding = 1e-14;

using Samples = std::array<double, samples>;
using Turns = std::array<double, most_turns>;

constexpr Samples sample_points = [] {
  Samples points{};
  for (int i = 0; i < samples; ++i) {
    points[i] = i * spacing - 1;
  }
  return points;
}();

/// Guesses for the turning points whose magnitude may pass `bar`. Returns how many there are.
int guess_turns(const double* values, double bar, Turns& turns) {
  int found = 0;
  for (int i = 0; i < samples && found < most_turns; ++i) {
    const double size = std::abs(values[i]);
    if (size >= bar && size >= std::abs(values[std::max(i - 1, 0)]) &&
        size >= std::abs(values[std::min(i + 1, samples - 1)])) {
      const int middle = std::clamp(i, 1, samples - 2);
      const double bend = values[middle - 1] - 2 * values[middle] + values[middle + 1];
      const double offset = bend == 0 ? 0.0 : (values[middle - 1] - values[middle + 1]) / bend / 2;
      turns[found++] = std::clamp(sample_points[middle] + offset * spacing, -1.0, 1.0);
    }
  }
  return found;
}

/// Moves the turns to where Newton's method leads within the piece, and gives the values there.
Turns values_at_turns(const double* series, Turns& turns) {
  const Series24 slope = series_derivative(series);
  const Series24 bend = series_derivative(slope.data());
  Turns slopes;
  Turns bends;
  for (int step = 0; step < newton_steps; ++step) {
    simd().sum_series(slope.data(), turns.data(), most_turns, slopes.data());
    simd().sum_series(bend.data(), turns.data(), most_turns, bends.data());
    for (int k = 0; k < most_turns; ++k) {
      turns[k] = bends[k] == 0 ? turns[k] : std::clamp(turns[k] - slopes[k] / bends[k], -1.0, 1.0);
    }
  }
  Turns values;
  simd().sum_series(series, turns.data(), most_turns, values.data());
  return values;
}

/// The value where the modulus peaks, by Newton's method from `at` within the piece.
std::complex<double> value_at_peak(const double* real, const double* imaginary, double at) {
  const std::array slopes{series_derivative(real), series_derivative(imaginary)};
  const std::array bends{series_derivative(slopes[0].data()), series_derivative(slopes[1].data())};
  const auto sum = [&at](const double* a, const double* b) {
    return std::complex(sum_series(a, at), sum_series(b, at));
  };
  for (int step = 0; step < newton_steps; ++step) {
    const std::complex<double> value = sum(real, imaginary);
    const std::complex<double> slope = sum(slopes[0].data(), slopes[1].data()) / value;
    const double bend = std::norm(slope) + (sum(bends[0].data(), bends[1].data()) / value).real();
    at = bend < 0 ? std::clamp(at - slope.real() / bend, -1.0, 1.0) : at;
  }
  return sum(real, imaginary);
}

/// Calls visit(piece, point, value) wherever the magnitude may be largest: at each turning point,
/// and then at each sample, that comes close.
template <class Visit>
void for_each_peak(const Vector& coefficients, const Visit& visit) {
  const int pieces = count(coefficients) / series_terms;
  Vector values(static_cast<std::size_t>(pieces) * samples);
  for (int p = 0; p < pieces; ++p) {
    simd().sum_series(&coefficients[p * series_terms], sample_points.data(), samples,
                      &values[p * samples]);
  }
  const double bar = (1 - sampling_loss) * largest(values);
  for (int p = 0; p < pieces; ++p) {
    Turns turns{};
    if (const int found = guess_turns(&values[p * samples], bar, turns); found > 0) {
      const Turns heights = values_at_turns(&coefficients[p * series_terms], turns);
      for (int k = 0; k < found; ++k) {
        visit(p, turns[k], heights[k]);
      }
    }
  }
  for (int i = 0; i < count(values); ++i) {
    if (std::abs(values[i]) >= bar) {
      visit(i / samples, sample_points[i % samples], values[i]);
    }
  }
}

}  // namespace

std::complex<double> complex_peak(const Vector& real, const Vector& imaginary) {
  std::vector<std::complex<double>> values;
  Vector moduli;
  for (std::size_t first = 0; first < real.size(); first += series_terms) {
    std::array<Samples, 2> parts;
    simd().sum_series(&real[first], sample_points.data(), samples, parts[0].data());
    simd().sum_series(&imaginary[first], sample_points.data(), samples, parts[1].data());
    for (int i = 0; i < samples; ++i) {
      moduli.push_back(std::abs(values.emplace_back(parts[0][i], parts[1][i])));
    }
  }
  const double bar = (1 - sampling_loss) * largest(moduli);
  std::complex<double> peak;
  const auto include = [&peak](std::complex<double> value) {
    peak = std::abs(value) * (1 - tie) > std::abs(peak) ? value : peak;
  };
  for (std::size_t p = 0; p * samples < moduli.size(); ++p) {
    std::for_each_n(&values[p * samples], samples, include);
    Turns turns{};
    for (int k = 0, found = guess_turns(&moduli[p * samples], bar, turns); k < found; ++k) {
      include(value_at_peak(&real[p * series_terms], &imaginary[p * series_terms], turns[k]));
    }
  }
  return peak;
}

std::pair<int, double> highest_place(const Vector& coefficients) {
  double top = -unbounded;
  std::pair<int, double> place;
  for_each_peak(coefficients, [&](int piece, double at, double value) {
    if (value - peak_rounding * std::abs(value) > top) {
      top = value;
      place = {piece, at};
    }
  });
  return place;
}

double signed_peak(const Vector& coefficients) {
  double top = 0;
  double bottom = 0;
  for_each_peak(coefficients, [&](int /*piece*/, double /*at*/, double value) {
    top = std::max(top, value);
    bottom = std::min(bottom, value);
  });
  return top >= -bottom * (1 - tie) ? top : bottom;
}

}  // namespace tiba::detail
