#include "function/query.hpp"

#include "function/approximate.hpp"
#include "grid/quadrature.hpp"
#include "grid/survey.hpp"

namespace tiba::detail {
namespace {

[[noreturn]] void throw_missing(std::string_view name) {
  throw std::invalid_argument("tiba: this solution has no unknown or parameter named " +
                              std::string(name));
}

}  // namespace

Query::Query(const Answer& answer, const Program& program)
    : answer_(answer), program_(program), first_(*answer.profile.unknowns.front()) {}

CurvePointer Query::unknown(const Input& input) const {
  CurvePointer found = answer_.unknown(input.name);
  if (!found) {
    throw_missing(input.name);
  }
  for (int pass = 0; pass < input.order; ++pass) {
    found = derivative(*found);
  }
  return found;
}

double Query::scalar(const Input& input) {
  if (input.role == Role::parameter) {
    const double* const value = answer_.parameter(input.name);
    if (value == nullptr) {
      throw_missing(input.name);
    }
    return *value;
  }
  if (!scalars_.contains(&input)) {
    double value = 0;
    if (input.role == Role::point) {
      require_inside(first_, input.from);
      value = at_point(input.operand, input.from, input.side);
    } else {
      integrals(input, std::span(&input.from, 1), &value);
    }
    scalars_[&input] = value;
  }
  return scalars_[&input];
}

void Query::integrals(const Input& input, std::span<const double> points, double* out) {
  const Kernel& kernel = program_.kernels[input.operand];
  const bool over_t = input.role != Role::integrate;
  const Vector& edges = first_.mesh->edges;
  auto [from, to] = range(first_);
  if (!input.whole) {
    require_inside(first_, from = input.from);
    require_inside(first_, to = input.to);
  }
  if (!over_t && (std::min(from, to) < edges.front() || std::max(from, to) > edges.back()) &&
      (first_.mesh->endless[0] || first_.mesh->endless[1])) {
    const Curve area = antiderivative(*curve(input.operand));
    *out = value_at(area, to) - value_at(area, from);
    return;
  }
  Quadrature quadrature(kernel, over_t, false, edges);
  quadrature.widest_piece = kernel.wild ? (edges.back() - edges.front()) / 16 : unbounded;
  const std::span<const Input> inputs = program_.inputs_of(kernel);
  Small<CurvePointer> curves(inputs.size());
  for (int i = 0; i < count(inputs); ++i) {
    if (inputs[i].role != Role::unknown) {
      quadrature.inputs[i].value = scalar(inputs[i]);
    } else if (curves[i] = unknown(inputs[i]); inputs[i].at_t == over_t) {
      quadrature.inputs[i].series = curves[i]->coefficients.data();
    }
  }
  for (const double at : points) {
    for (int i = 0; i < count(inputs); ++i) {
      if (curves[i] && inputs[i].at_t != over_t) {
        quadrature.inputs[i].value = value_at(*curves[i], at);
      }
    }
    const Integral result = quadrature.integrate(at, from, input.role == Role::volterra ? at : to);
    *out++ = result.trouble == Integral::Trouble::none ? result.value
                                                       : std::numeric_limits<double>::quiet_NaN();
  }
}

void Query::evaluate(const Kernel& kernel, std::span<const double> points, Side side, double* out) {
  const int size = count(points);
  Vector storage(static_cast<std::size_t>(kernel.input_count + kernel.knowns + 2) * size);
  double* next = storage.data();
  Small<const double*> rows;
  for (const Input& input : program_.inputs_of(kernel)) {
    rows.push_back(next);
    if (input.role == Role::unknown) {
      const CurvePointer values = unknown(input);
      const double disturbance = disturbance_length_ == 0
                                     ? 0.0
                                     : magnitude(*answer_.unknown(input.name)) /
                                           integer_power(disturbance_length_, input.order);
      std::transform(points.begin(), points.end(), next,
                     [&](double at) { return value_at(*values, at, 0, side) + 1e-6 * disturbance; });
    } else if (input.role == Role::fredholm || input.role == Role::volterra) {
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
  const Small<double*> discarded(kernel.input_count, next + size);
  const Batch batch{.count = size,
                    .x = next,
                    .knowns = next + 2 * size,
                    .inputs = rows.data(),
                    .values = out,
                    .partials = discarded.data()};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
}

double Query::at_point(int kernel, double at, Side side) {
  double value = 0;
  evaluate(program_.kernels[kernel], std::span(&at, 1), side, &value);
  return value;
}

double Query::response(int kernel, double at, double length) {
  const double undisturbed = at_point(kernel, at, Side::both);
  disturbance_length_ = length;
  const double disturbed = at_point(kernel, at, Side::both);
  disturbance_length_ = 0;
  return 1e6 * std::abs(disturbed - undisturbed);
}

CurvePointer Query::curve(int index) {
  const Kernel& kernel = program_.kernels[index];
  if (kernel.is_symbol && program_.inputs[kernel.first_input].role == Role::unknown) {
    return unknown(program_.inputs[kernel.first_input]);
  }
  Mesh mesh = *first_.mesh;
  const double from = mesh.edges.front();
  const double to = mesh.edges.back();
  Survey found = survey(program_, std::span(&index, kernel.wild ? 1 : 0), from, to, mesh.corners);
  mesh.corners = found.corners;
  mesh.landmarks.insert(mesh.landmarks.end(), found.landmarks.begin(), found.landmarks.end());
  // The solution's own edges come first, so that no piece straddles one.
  Vector edges = edges_from({mesh.edges, edges_from(found, from, to)}, from, to);
  Curve made = approximate(
      [&](const double* points, double* values) {
        evaluate(kernel, std::span(points, series_terms), Side::both, values);
      },
      edges, 1e-14, std::move(mesh));

  finish(made, first_.accuracy);
  return std::make_shared<Curve>(std::move(made));
}

}  // namespace tiba::detail
