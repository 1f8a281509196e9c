#include "result/inquiry.hpp"

#include <cfenv>

#include "curve/examine.hpp"
#include "curve/poles.hpp"
#include "curve/search.hpp"
#include "grid/survey.hpp"
#include "kernel/inputs.hpp"

namespace tiba::detail {
namespace {

/// Unknowns that keep this share of the most they ever have together have not faded.
constexpr double firm_share = 0.1;
/// The terms of an expression are sized at this many points of a piece, in at most so many pieces.
constexpr int size_points = 4;
constexpr int size_pieces = 64;
/// The share of an unknown's size by which it is moved to find the size of the terms.
constexpr double disturbance_size = 1e-6;
/// Quadrature cannot grade towards a singular kernel on much less than this share of the interval.
constexpr double narrowest_integral_share = 1e-7;

/// Its square does not underflow, as in the logarithm of a density.
constexpr double least_with_a_square = 1e-150;

/// A kernel at fixed points, whose inputs can be changed one by one.
class Evaluation {
 public:
  Evaluation(const Kernel& kernel, std::span<const double> points)
      : kernel_(kernel),
        points_(points.begin(), points.end()),
        storage_((kernel.input_count + kernel.knowns) * points_.size()) {
    for (int i = 0; i < kernel.input_count; ++i) {
      rows_.push_back(&storage_[i * points_.size()]);
    }
    kernel.prepare(kernel.expression, batch(nullptr));
  }

  [[nodiscard]] double* input(int index) { return rows_[index]; }

  Vector values() {
    Vector all(points_.size());
    kernel_.evaluate(kernel_.expression, batch(all.data()));
    return all;
  }

  /// The values with one input replaced by `moved(point)`.
  template <class Moved>
  Vector values_with(int index, Moved moved) {
    Vector row(points_.size());
    for (int i = 0; i < count(row); ++i) {
      row[i] = moved(i);
    }
    double* const kept = std::exchange(rows_[index], row.data());
    Vector all = values();
    rows_[index] = kept;
    return all;
  }

  /// Whether some value on the way is too large or too small for a double.
  bool leaves_range() {
    constexpr int flags = FE_OVERFLOW | FE_UNDERFLOW;
    std::fexcept_t before{};
    std::fegetexceptflag(&before, flags);
    std::feclearexcept(flags);
    kernel_.prepare(kernel_.expression, batch(nullptr));
    values();
    const bool raised = std::fetestexcept(flags) != 0;
    std::fesetexceptflag(&before, flags);
    return raised;
  }

 private:
  Batch batch(double* values) {
    return {.count = count(points_),
            .x = points_.data(),
            .knowns = storage_.data() + kernel_.input_count * points_.size(),
            .inputs = rows_.data(),
            .values = values};
  }

  const Kernel& kernel_;
  Small<double, series_terms> points_;
  Small<double, 4 * series_terms> storage_;
  Small<double*> rows_;
};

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

Inquiry::Inquiry(const Answer& answer, const Program& program)
    : program_(program), first_(*answer.profile.unknowns.front()), query_(answer, program) {}

const Gauge& Inquiry::gauge(const Input& input) {
  const std::pair key(input.name, input.order);
  auto found = gauges_.find(key);
  if (found == gauges_.end()) {
    const CurvePointer curve = query_.unknown(input);
    const CurvePointer other = query_.other_part(input);
    double size = magnitude(*query_.unknown({.name = input.name, .part = input.part}));
    if (input.order > 0) {
      const double length = first_.mesh->edges.back() - first_.mesh->edges.front();
      size = std::max({size / integer_power(length, input.order), ordinary_size(*curve),
                       other ? ordinary_size(*other) : 0.0});
    }
    found = gauges_.try_emplace(key, curve, size, input.order > 0, other.get()).first;
  }
  return found->second;
}

double Inquiry::scalar(const Input& input) {
  if (input.role == Role::parameter || input.is_shift()) {
    return query_.scalar(input);
  }
  if (!scalars_.contains(&input)) {
    const double value = input.role == Role::point ? at_point(input.operand, input.from, input.side)
                                                   : integral(input);
    scalars_[&input] = value;
  }
  return scalars_[&input];
}

double Inquiry::at_point(int kernel, double at, Side side) {
  require_inside(first_, at);
  const Kernel& operand = program_.kernels[kernel];
  const std::span<const Input> inputs = program_.inputs_of(operand);
  const bool singular = std::any_of(inputs.begin(), inputs.end(), [&](const Input& input) {
    return input.role == Role::unknown && input.order > 0 &&
           is_singular_piece(*query_.unknown(input), first_.mesh->locate(at, side));
  });
  if (const Input* const symbol = bare_unknown(program_, kernel); symbol != nullptr && !singular) {
    return value_at(*query_.unknown(*symbol), at, 0, side);
  }
  if (!singular && std::isfinite(at)) {
    Sample found;
    sample(operand, std::span(&at, 1), side, &found);
    const double least_size = found.blame * found.error() / allowed_doubt(first_.accuracy);
    const bool may_vanish = std::any_of(inputs.begin(), inputs.end(), [&](const Input& input) {
      return input.role == Role::unknown &&
             std::abs(gauge(input).read(at, side).value) <= gauge(input).read(at, side).error();
    });
    if (std::isfinite(found.value) &&
        ((least_size <= std::abs(found.value) && !may_vanish) || least_size <= terms(operand))) {
      return found.value;
    }
  }
  // As with d1(y) / x at 0, the expression may have a limit where it has no value.
  return checked_value(*function(kernel), at, side);
}

double Inquiry::integral(const Input& input) {
  if (input.whole) {
    return checked_integral(function(input.operand));
  }
  require_inside(first_, input.from);
  require_inside(first_, input.to);
  const auto [first, last] = first_.mesh->ends();
  const double from = std::clamp(std::min(input.from, input.to), first, last);
  const double to = std::clamp(std::max(input.from, input.to), first, last);
  const double area = from < to ? checked_integral(examined(input.operand, {from, to})) : 0.0;
  return input.from <= input.to ? area : -area;
}

void Inquiry::sample(const Kernel& kernel, std::span<const double> points, Side side,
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
      std::fill_n(evaluation.input(k), size, scalar(inputs[k]));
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

double Inquiry::terms(const Kernel& kernel) {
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
      std::fill_n(row, count(points), scalar(inputs[k]));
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

const Vector& Inquiry::switch_points() {
  if (!switch_points_) {
    switch_points_.emplace();
    // Inner switches come first, so each is examined with those that it depends on.
    for (const int kernel : program_.moving_switches) {
      try {
        const Vector found = crossings(*with_far_field(function(kernel)));
        switch_points_->insert(switch_points_->end(), found.begin(), found.end());
      } catch (const std::domain_error&) {
        // The switch may lie in a branch that is never taken. If not, the whole throws too.
      }
    }
  }
  return *switch_points_;
}

SharedCurve Inquiry::examined(int index, std::array<double, 2> range) {
  const Kernel& kernel = program_.kernels[index];
  Subject subject;
  subject.sampler = [&](std::span<const double> points, Sample* samples) {
    sample(kernel, points, Side::both, samples);
  };
  subject.mesh = *first_.mesh;
  subject.range = range;
  subject.accuracy = first_.accuracy;
  subject.terms = terms(kernel);
  subject.may_jump = kernel.moving_corner || kernel.moving_feature;
  subject.may_cancel = kernel.knowns > 0 || kernel.moving_feature || kernel.moving_corner;
  subject.reads_data = !program_.data_ranges.empty();
  for (const Input& input : program_.inputs_of(kernel)) {
    if (is_integral_in_t(input.role)) {
      subject.narrowest_share = narrowest_integral_share;
    }
  }
  const Vector switches = switch_points();
  subject.mesh.corners.insert(subject.mesh.corners.end(), switches.begin(), switches.end());
  subject.survey = [&](double from, double to, Mesh& mesh) {
    Survey found =
        survey(program_, std::span(&index, kernel.wild ? 1 : 0), from, to, first_.mesh->corners);
    mesh.corners = std::move(found.corners);
    mesh.landmarks = std::move(found.landmarks);
  };
  return examine(std::move(subject));
}

SharedCurve Inquiry::function(int kernel) {
  if (const Input* const input = bare_unknown(program_, kernel)) {
    return input->order == 0 ? query_.unknown(*input) : with_singularities(query_.unknown(*input));
  }
  return examined(kernel, first_.mesh->ends());
}

double Inquiry::number(int kernel) {
  const Kernel& wanted = program_.kernels[kernel];
  Evaluation evaluation(wanted, std::array{0.0});
  const std::span<const Input> inputs = program_.inputs_of(wanted);
  for (int k = 0; k < count(inputs); ++k) {
    *evaluation.input(k) = scalar(inputs[k]);
  }
  const double value = evaluation.values().front();
  if (count(inputs) == 1 && value == *evaluation.input(0)) {
    return value;
  }
  // A value from a faded tail is noise, which a logarithm or a quotient would pass off as a result.
  for (int k = 0; k < count(inputs); ++k) {
    const Input* const symbol = inputs[k].role == Role::point && !inputs[k].is_shift()
                                    ? bare_unknown(program_, inputs[k].operand)
                                    : nullptr;
    if (symbol == nullptr || largest(query_.unknown(*symbol)->coefficients) == 0) {
      continue;
    }
    const double at = inputs[k].from;
    const auto change = [&](double step) {
      const double old = *evaluation.input(k);
      const auto moved = [&](int /*point*/) { return old + std::copysign(step, old); };
      return std::abs(evaluation.values_with(k, moved).front() - value);
    };
    const Sample reading = gauge(*symbol).read(at, inputs[k].side);
    if (std::isfinite(at) && reading.blame >= 1 &&
        change(reading.error()) > allowed_doubt(first_.accuracy) *
                                      std::max(std::abs(value), change(gauge(*symbol).size()))) {
      throw_flaw(Flaw::drowned, "the value", at);
    }
  }
  return value;
}

}  // namespace tiba::detail
