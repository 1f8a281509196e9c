#include "result/query.hpp"

#include "curve/far_field.hpp"
#include "grid/quadrature.hpp"
#include "grid/survey.hpp"
#include "kernel/inputs.hpp"
#include "kernel/values.hpp"

namespace tiba::detail {
namespace {

/// An expression with a limit at a point needs few more pieces than the solution. One with a pole
/// there needs dozens.
constexpr int most_pieces_for_limit = 8;
/// A curve that may switch on an unknown starts from this many pieces, whose samples are under
/// 0.5% of the interval apart.
constexpr int pieces_for_moving_corner = 16;

/// A relative change small enough to act linearly, and large enough to stand above rounding.
constexpr double disturbance_size = 1e-6;

[[noreturn]] void throw_missing(const Answer& answer, const Input& input) {
  const std::string name =
      subject_of(input.part == Part::none ? input.name : whole_name(input.name));
  const std::string other_kind = input.part == Part::none ? name_of_part(name, Part::real) : name;
  if (answer.unknown(other_kind) || answer.parameter(other_kind) != nullptr) {
    throw std::invalid_argument("tiba: in this solution " + name + " is " +
                                (input.part == Part::none ? "complex" : "real") +
                                "; ask for it with the symbol that the problem was written in");
  }
  throw std::invalid_argument("tiba: this solution has no unknown or parameter named " + name);
}

}  // namespace

Query::Query(const Answer& answer, const Program& program)
    : answer_(answer), program_(program), first_(*answer.profile.unknowns.front()) {}

CurvePointer Query::unknown(const Input& input) const {
  CurvePointer found = answer_.unknown(input.name);
  if (!found) {
    throw_missing(answer_, input);
  }
  for (int pass = 0; pass < input.order; ++pass) {
    found = derivative(*found);
  }
  return found;
}

CurvePointer Query::other_part(const Input& input) const {
  if (input.part == Part::none) {
    return nullptr;
  }
  const std::string name =
      name_of_part(whole_name(input.name), input.part == Part::real ? Part::imaginary : Part::real);
  return answer_.unknown(name) ? unknown({.name = name, .order = input.order}) : nullptr;
}

double Query::scalar(const Input& input) {
  if (input.role == Role::parameter) {
    const double* const value = answer_.parameter(input.name);
    if (value == nullptr) {
      throw_missing(answer_, input);
    }
    return *value;
  }
  if (!scalars_.contains(&input)) {
    double value = 0;
    if (input.role == Role::point && input.is_shift()) {
      value = input.rates[0] == 0 ? 0.0 : input.rates[0] * slope_at(input);
    } else if (input.role == Role::point) {
      value = value_or_limit(input.operand, input.from, input.side);
    } else {
      integrals(input, std::span(&input.from, 1), &value);
    }
    scalars_[&input] = value;
  }
  return scalars_[&input];
}

double Query::value_or_limit(int kernel, double at, Side side) {
  require_inside(first_, at);
  const double value = at_point(kernel, at, side);
  const CurvePointer limit = std::isfinite(value) ? nullptr : curve(kernel);
  return limit && limit->mesh->pieces() < first_.mesh->pieces() + most_pieces_for_limit
             ? value_at(*limit, at, 0, side)
             : value;
}

double Query::slope_at(const Input& point) {
  require_inside(first_, point.from);
  return value_at(*curve(point.operand), point.from, 1, point.side);
}

double Query::shifts(const Input& input, std::span<const double> points, double* out) {
  const std::array<double, 2> limits =
      input.whole ? range(first_) : std::array{input.from, input.to};
  std::fill_n(out, points.size(), 0.0);
  for (const int end : {0, 1}) {
    const double rate = end == 0 ? -input.rates[0] : input.rates[1];
    if (rate == 0 || (end == 1 && input.role == Role::volterra)) {
      continue;
    }
    if (input.role == Role::integrate) {
      *out += rate * value_or_limit(input.operand, limits[end], Side::both);
    } else {
      const Kernel& kernel = program_.kernels[input.operand];
      const Vector ts(points.size(), limits[end]);
      const Vector values = kernel_values(kernel, points, ts, inputs_at(kernel, points, ts));
      add_scaled(out, rate, values.data(), count(points));
    }
  }
  return largest(out, count(points));
}

std::vector<Vector> Query::inputs_at(const Kernel& kernel, std::span<const double> xs,
                                     std::span<const double> ts) {
  std::vector<Vector> rows;
  for (const Input& input : program_.inputs_of(kernel)) {
    Vector& row = rows.emplace_back(xs.size());
    if (input.role == Role::unknown) {
      row = samples(input, input.at_t ? ts : xs, Side::both);
    } else if (is_integral_in_t(input.role)) {
      integrals(input, xs, row.data());
    } else {
      std::fill(row.begin(), row.end(), scalar(input));
    }
  }
  return rows;
}

double Query::integrals(const Input& input, std::span<const double> points, double* out) {
  if (input.is_shift()) {
    return shifts(input, points, out);
  }
  const Kernel& kernel = program_.kernels[input.operand];
  const bool over_t = input.role != Role::integrate;
  const Vector& edges = first_.mesh->edges;
  auto [from, to] = range(first_);
  if (!input.whole) {
    require_inside(first_, from = input.from);
    require_inside(first_, to = input.to);
  }
  Quadrature quadrature(program_, kernel, over_t, false, edges);
  quadrature.widest_piece = kernel.wild || kernel.moving_feature
                                ? (edges.back() - edges.front()) / pieces_for_hidden_features
                                : unbounded;
  const std::span<const Input> inputs = program_.inputs_of(kernel);
  Small<CurvePointer> curves(inputs.size());
  for (int i = 0; i < count(inputs); ++i) {
    if (inputs[i].role != Role::unknown) {
      quadrature.inputs[i].value = scalar(inputs[i]);
    } else if (curves[i] = unknown(inputs[i]); inputs[i].at_t == over_t) {
      quadrature.inputs[i].series = curves[i]->coefficients.data();
    }
  }
  const auto read_at = [&](double x) {
    for (int i = 0; i < count(inputs); ++i) {
      if (curves[i] && inputs[i].at_t != over_t) {
        quadrature.inputs[i].value = value_at(*curves[i], x);
      }
    }
  };
  double size = 0;
  if (trusts_trial_rows_ && over_t) {
    read_at(edges.front() + generic_fraction * (edges.back() - edges.front()));
    quadrature.widest_piece = unbounded;
    quadrature.look_for_ridges(edges.front(), edges.back(), input.role == Role::volterra);
  }
  for (const double at : points) {
    read_at(at);
    const Integral result = quadrature.integrate(at, from, input.role == Role::volterra ? at : to);
    *out++ = result.trouble == Integral::Trouble::none ? result.value
                                                       : std::numeric_limits<double>::quiet_NaN();
    size = std::max({size, std::abs(*(out - 1)), kernel.is_part ? result.size : 0.0});
  }
  return size;
}

const Vector& Query::samples(const Input& input, std::span<const double> points, Side side) {
  if (side != sampled_side_ ||
      !std::equal(points.begin(), points.end(), sampled_points_.begin(), sampled_points_.end())) {
    sampled_points_.assign(points.begin(), points.end());
    sampled_side_ = side;
    for (auto& [slot, values] : samples_) {
      values.clear();
    }
  }
  Vector& values = samples_[{input.name, input.order}];
  if (values.empty()) {
    const CurvePointer curve = unknown(input);
    for (const double at : points) {
      values.push_back(value_at(*curve, at, 0, side));
    }
  }
  return values;
}

void Query::evaluate(const Kernel& kernel, std::span<const double> points, Side side, double* out) {
  const int size = count(points);
  Vector storage(static_cast<std::size_t>(kernel.input_count + 1) * size);
  double* next = storage.data();
  Small<const double*> rows;
  for (const Input& input : program_.inputs_of(kernel)) {
    rows.push_back(next);
    if (input.role == Role::unknown) {
      const Vector& values = samples(input, points, side);
      const double change = &input == disturbed_ ? disturbance_ : 0.0;
      std::transform(values.begin(), values.end(), next,
                     [change](double value) { return value + change; });
    } else if (is_integral_in_t(input.role)) {
      integrals(input, points, next);
    } else {
      std::fill_n(next, size, scalar(input));
    }
    next += size;
  }
  const std::array<double, 2> ends = range(first_);
  std::transform(points.begin(), points.end(), next, [&](double at) {
    return std::isinf(at) ? at : std::clamp(nudged(at, side), ends[0], ends[1]);
  });
  kernel_values(kernel, {next, points.size()}, {}, rows.data(), out);
}

double Query::at_point(int kernel, double at, Side side) {
  double value = 0;
  evaluate(program_.kernels[kernel], std::span(&at, 1), side, &value);
  return value;
}

double Query::size_of(const Input& input) {
  const auto [entry, is_new] = sizes_.try_emplace(input.name);
  if (is_new) {
    entry->second = magnitude(*unknown({.name = input.name}));
  }
  return entry->second;
}

double Query::response(int kernel, double at, double length) {
  const double undisturbed = at_point(kernel, at, Side::both);
  double total = 0;
  for (const Input& input : program_.inputs_of(program_.kernels[kernel])) {
    if (input.role == Role::unknown) {
      disturbed_ = &input;
      disturbance_ =
          disturbance_size * std::max(size_of(input) / integer_power(length, input.order),
                                      std::abs(value_at(*unknown(input), at)));
      const double change = std::abs(at_point(kernel, at, Side::both) - undisturbed);
      total += std::isfinite(change) ? 1 / disturbance_size * change : 0.0;
    }
  }
  disturbed_ = nullptr;
  return total;
}

Sampler Query::sampler(int kernel) {
  return [this, kernel](const double* points, double* values) {
    evaluate(program_.kernels[kernel], std::span(points, series_terms), Side::both, values);
  };
}

CurvePointer Query::curve(int index) {
  if (const Input* const input = bare_unknown(program_, index)) {
    return unknown(*input);
  }
  const Kernel& kernel = program_.kernels[index];
  Mesh mesh = *first_.mesh;
  const double from = mesh.edges.front();
  const double to = mesh.edges.back();
  Survey found = survey(program_, std::span(&index, kernel.wild ? 1 : 0), from, to, mesh.corners);
  mesh.corners = found.corners;
  mesh.landmarks.insert(mesh.landmarks.end(), found.landmarks.begin(), found.landmarks.end());
  // A feature that moves with the unknowns is found only by sampling closely enough.
  for (int i = 1; i < pieces_for_moving_corner && kernel.moving_corner; ++i) {
    found.landmarks.push_back(from + (to - from) * i / pieces_for_moving_corner);
  }
  // The solution's own edges come first, so that no piece straddles one.
  const Vector edges = edges_from({mesh.edges, edges_from(found, from, to)}, from, to);
  // Terms that cancel, as in a residual, leave noise that no bisection removes.
  const auto noise = [&](double at) { return series_accuracy * response(index, at, to - from); };
  auto made =
      std::make_shared<Curve>(approximate(sampler(index), edges, series_accuracy, mesh, noise));
  set_accuracy_and_far_field(*made, first_.accuracy);
  return made;
}

}  // namespace tiba::detail
