#include "result/propagation.hpp"

#include "curve/poles.hpp"
#include "kernel/inputs.hpp"
#include "result/evaluation.hpp"

namespace tiba::detail {
namespace {

/// Unknowns that keep this share of the most they ever have together have not faded.
constexpr double firm_share = 0.1;
/// The terms of an expression are sized at this many points of a piece, in at most so many pieces.
constexpr int size_points = 4;
constexpr int size_pieces = 64;
/// The share of an unknown's size by which it is moved to find the size of the terms.
constexpr double disturbance_size = 1e-6;
/// Its square does not underflow, as in the logarithm of a density.
constexpr double least_with_a_square = 1e-150;

/// Widens the samples by what the error of one input does to them.
void spread(Evaluation& evaluation, int index, std::span<const Sample> input, Sample* samples) {
  const double* const row = evaluation.input(index);
  Vector below(input.size());
  Vector above(input.size());
  const auto widen = [&](const Vector& moved) {
    for (int i = 0; i < count(input); ++i) {
      below[i] = std::max(below[i], samples[i].value - moved[i]);
      above[i] = std::max(above[i], moved[i] - samples[i].value);
    }
  };
  for (const double sign : {-1.0, 1.0}) {
    widen(evaluation.values_with(index, [&](int i) { return row[i] + sign * input[i].above; }));
  }
  // An input that may be zero reaches a pole or the border of a domain there.
  const auto may_vanish = [](const Sample& one) { return std::abs(one.value) <= one.above; };
  if (std::any_of(input.begin(), input.end(), may_vanish)) {
    widen(evaluation.values_with(index, [&](int i) {
      return may_vanish(input[i]) ? std::copysign(near_underflow, row[i]) : row[i];
    }));
  }
  const Vector rounded =
      evaluation.values_with(index, [&](int i) { return row[i] + input[i].rounding; });
  for (int i = 0; i < count(input); ++i) {
    samples[i].below += below[i];
    samples[i].above += above[i];
    samples[i].rounding += std::max(0.0, std::abs(rounded[i] - samples[i].value));
    samples[i].blame = std::min(samples[i].blame, input[i].blame);
  }
}

/// Where a value is not finite, but is with an input moved by no more than its noise, moves it. So
/// a faded y stays above 0, and one that has settled on 1 stays below that.
void mend_noise(Evaluation& evaluation, int index, std::span<const Sample> input, Vector& values) {
  double* const row = evaluation.input(index);
  const auto mend = [&](const auto& moved) {
    const Vector others = evaluation.values_with(index, moved);
    for (int i = 0; i < count(values); ++i) {
      if (!std::isfinite(values[i]) && std::isfinite(others[i])) {
        row[i] = moved(i);
        values[i] = others[i];
      }
    }
  };
  mend([&](int i) {
    return std::abs(row[i]) <= input[i].above ? (row[i] == 0 ? input[i].above : -row[i]) : row[i];
  });
  for (const double sign : {-1.0, 1.0}) {
    mend([&](int i) { return row[i] + sign * input[i].above; });
  }
  mend([&](int i) {
    return std::abs(row[i]) <= input[i].above ? std::max(row[i], least_with_a_square) : row[i];
  });
}

}  // namespace

Propagation::Propagation(const Answer& answer, const Program& program, Query& query,
                         std::function<double(const Input&)> scalar)
    : program_(program),
      first_(*answer.profile.unknowns.front()),
      query_(query),
      scalar_(std::move(scalar)) {}

const Gauge& Propagation::gauge(const Input& input) {
  const std::pair key(input.name, input.order);
  auto found = gauges_.find(key);
  if (found == gauges_.end()) {
    const CurvePointer curve = query_.unknown(input);
    const CurvePointer other = query_.other_part(input);
    double size = magnitude(*query_.unknown({.name = input.name}));
    if (input.order > 0) {
      const double length = first_.mesh->edges.back() - first_.mesh->edges.front();
      size = std::max({size / integer_power(length, input.order), ordinary_size(*curve),
                       other ? ordinary_size(*other) : 0.0});
    }
    found = gauges_.try_emplace(key, curve, size, input.order > 0, other.get()).first;
  }
  return found->second;
}

void Propagation::sample(const Kernel& kernel, std::span<const double> points, Side side,
                         Sample* samples) {
  const int size = count(points);
  const std::array<double, 2> ends = first_.mesh->ends();
  Vector places;
  for (const double at : points) {
    places.push_back(std::clamp(nudged(at, side), ends[0], ends[1]));
  }
  Evaluation evaluation(kernel, places);
  const std::span<const Input> inputs = program_.inputs_of(kernel);
  Small<std::vector<Sample>> readings(inputs.size());
  for (int k = 0; k < count(inputs); ++k) {
    if (inputs[k].role == Role::unknown) {
      const Gauge& source = gauge(inputs[k]);
      for (int i = 0; i < size; ++i) {
        const Sample& reading = readings[k].emplace_back(source.read(points[i], side));
        evaluation.input(k)[i] = reading.value;
      }
    } else if (is_integral_in_t(inputs[k].role)) {
      double* const row = evaluation.input(k);
      const double height = query_.integrals(inputs[k], points, row);
      for (int i = 0; i < size; ++i) {
        const double error = first_.accuracy * height;
        readings[k].push_back({row[i], error, error, series_accuracy * height});
      }
    } else {
      std::fill_n(evaluation.input(k), size, scalar_(inputs[k]));
    }
  }
  Vector values = evaluation.values();
  for (int k = 0; k < count(inputs) && !all_finite(values); ++k) {
    if (!readings[k].empty()) {
      mend_noise(evaluation, k, readings[k], values);
    }
  }
  std::transform(values.begin(), values.end(), samples, [](double value) { return Sample{value}; });
  for (int k = 0; k < count(inputs); ++k) {
    if (!readings[k].empty()) {
      spread(evaluation, k, readings[k], samples);
    }
  }
  if (!all_finite(values)) {
    const double error = evaluation.leaves_range() ? unbounded : 0.0;
    for (int i = 0; i < size; ++i) {
      samples[i] = std::isfinite(values[i]) ? samples[i] : Sample{values[i], error, error};
    }
  }
}

double Propagation::terms(const Kernel& kernel) {
  const std::span<const Input> inputs = program_.inputs_of(kernel);
  const Mesh& mesh = *first_.mesh;
  Vector points;
  for (int index = 0; index < mesh.pieces(); index += 1 + mesh.pieces() / size_pieces) {
    for (int i = 0; i < size_points; ++i) {
      points.push_back(std::lerp(mesh.edges[index], mesh.edges[index + 1],
                                 (i + generic_fraction) / size_points));
    }
  }
  Evaluation evaluation(kernel, points);
  Vector firmness(points.size(), 1.0);
  Small<Vector> moduli(inputs.size());  // with the sign of the input
  for (int k = 0; k < count(inputs); ++k) {
    double* const row = evaluation.input(k);
    if (inputs[k].role == Role::unknown) {
      const Gauge& source = gauge(inputs[k]);
      const CurvePointer other = query_.other_part(inputs[k]);
      for (int i = 0; i < count(points); ++i) {
        row[i] = value_at(source.curve(), points[i]);
        const double modulus = std::hypot(row[i], other ? value_at(*other, points[i]) : 0.0);
        moduli[k].push_back(std::copysign(modulus, row[i]));
        firmness[i] = std::min(firmness[i], modulus / source.size());
      }
    } else if (is_integral_in_t(inputs[k].role)) {
      query_.integrals(inputs[k], points, row);
    } else {
      std::fill_n(row, count(points), scalar_(inputs[k]));
    }
  }
  const Vector values = evaluation.values();
  Vector sizes(points.size());
  for (int k = 0; k < count(inputs); ++k) {
    if (inputs[k].role == Role::unknown) {
      const double* const row = evaluation.input(k);
      const Vector moved = evaluation.values_with(
          k, [&](int i) { return row[i] + disturbance_size * moduli[k][i]; });
      for (int i = 0; i < count(points); ++i) {
        sizes[i] += std::abs(moved[i] - values[i]) / disturbance_size;
      }
    }
  }
  const double firm = firm_share * largest(firmness);
  double least = unbounded;
  for (int i = 0; i < count(points); ++i) {
    least = firmness[i] >= firm && sizes[i] > 0 ? std::min(least, sizes[i]) : least;
  }
  return std::isfinite(least) ? least : 0.0;
}

}  // namespace tiba::detail
