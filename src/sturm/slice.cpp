#include "sturm/slice.hpp"

#include "numeric/chebyshev.hpp"
#include "pencil/pencil.hpp"

namespace tiba::detail {
namespace {

/// The outer Gauss points are at plus and minus the root of 3/5.
constexpr double outer_point = 0.7745966692414834;
constexpr Triple gauss_points{-outer_point, 0, outer_point};

/// A step's error goes with the cube of its roughness. Slow modes feel a variation of q as much as
/// those that change by this many radians, squared, across the slice.
constexpr double slowest_change = 4;
constexpr double followed_variation = 0.25;
/// A bend stands for the terms beyond it too.
constexpr double bend_weight = 3;

/// A series resolves the data if its last terms are this small beside its largest; or if they
/// change a solution by less than the second figure across the piece, and so may be the data's
/// rounding.
constexpr double resolved_tail = 1e-9;
constexpr double negligible_change = 1e-11;
constexpr int tail_terms = 4;
/// A piece is halved at most so often, as beside a singularity it would be for ever.
constexpr int most_halvings = 12;
constexpr std::size_t most_new_pieces = 5000;

/// The factors of y, y' and y'' at each point, one after another.
Vector factors_at(const Layout& layout, const Vector& points, Vector& knowns, double lambda) {
  const Kernel& kernel = layout.equation(0);
  const std::size_t size = points.size();
  const Vector zeros(size);
  const Vector lambdas(size, lambda);
  Vector factors(5 * size);  // then the derivative by the eigenvalue, and the residual
  Small<const double*> inputs;
  Small<double*> partials;
  for (const Source& source : layout.sources_of(kernel)) {
    const bool is_slot = source.kind == Source::Kind::slot;
    inputs.push_back(is_slot ? zeros.data() : lambdas.data());
    partials.push_back(&factors[(is_slot ? source.index : 3) * size]);
  }
  const bool first = knowns.empty();
  knowns.resize(kernel.knowns * size);
  const Batch batch{.count = count(points),
                    .x = points.data(),
                    .knowns = knowns.data(),
                    .inputs = inputs.data(),
                    .values = &factors[4 * size],
                    .partials = partials.data()};
  if (first) {
    kernel.prepare(kernel.expression, batch);
  }
  kernel.evaluate(kernel.expression, batch);
  if (largest(batch.values, batch.count) != 0) {
    throw CannotCount{};
  }
  return factors;
}

/// The potential, the drift and the weight on a piece, each as a series.
std::array<Series24, 3> series_on(const Layout& layout, const Extent& piece) {
  Vector points(series_terms);
  std::transform(series_points().begin(), series_points().end(), points.begin(),
                 [&piece](double reference) { return piece.point(reference); });
  Vector knowns;
  Vector factors = factors_at(layout, points, knowns, 0);
  const Vector dominated = factors_at(layout, points, knowns, dominant_eigenvalue);
  for (int i = 0; i < series_terms; ++i) {
    double& leading = factors[2 * series_terms + i];
    const double weight = (dominated[i] - factors[i]) / dominant_eigenvalue / leading;
    factors[i] /= leading;
    factors[series_terms + i] /= std::exchange(leading, weight);
  }
  std::array<Series24, 3> series;
  for (int k = 0; k < count(series); ++k) {
    fit_series(&factors[k * series_terms], series[k].data());
  }
  return series;
}

/// Adopts the sign of the first value that has one, and holds the others to it.
void keep_sign(double& sign, double value) {
  if (sign * value < 0) {
    throw CannotCount{};
  }
  sign = sign == 0 && std::abs(value) > 0 ? std::copysign(1.0, value) : sign;
}

void add_drift_terms(Slice& slice) {
  const Parabola drift(slice.drift);
  for (int i = 0; i < count(gauss_points); ++i) {
    const double slope = (drift.tilt + 3 * drift.bend * gauss_points[i]) / slice.half_width();
    slice.potential[i] += slice.drift[i] * slice.drift[i] / 4 + slope / 2;
  }
}

}  // namespace

Parabola::Parabola(const Triple& values)
    : mean(values[1] + (values[0] - 2 * values[1] + values[2]) * (5.0 / 18)),
      tilt((values[2] - values[0]) * (0.5 / outer_point)),
      bend(2 * (mean - values[1])) {}

double Slice::lean(int end) const {
  const Parabola parabola(drift);
  return (parabola.mean + (2 * end - 1) * parabola.tilt + parabola.bend) / 2;
}

double roughness(const Parabola& q, double width) {
  const double change = std::sqrt(std::max(slowest_change, std::abs(q.mean) * width * width));
  return (std::abs(q.tilt) + bend_weight * std::abs(q.bend)) * width * width /
         (followed_variation * change * std::sqrt(change));
}

Vector CoefficientReader::resolving(const Vector& edges) const {
  Vector all = edges;
  double heaviest = near_underflow;
  std::vector<Extent> pieces;
  for (int i = 1; i < count(edges); ++i) {
    pieces.push_back({edges[i - 1], edges[i]});
  }
  for (int round = 0; round < most_halvings && all.size() < edges.size() + most_new_pieces;
       ++round) {
    std::vector<std::array<Series24, 3>> data;
    data.reserve(pieces.size());
    for (const Extent& piece : pieces) {
      const double weight = largest(data.emplace_back(series_on(layout_, piece)).back());
      heaviest = round == 0 && std::isfinite(weight) ? std::max(heaviest, weight) : heaviest;
    }
    std::vector<Extent> halves;
    for (std::size_t p = 0; p < pieces.size(); ++p) {
      const Extent& piece = pieces[p];
      const std::array<Series24, 3>& own = data[p];
      const auto misses = [&own](int k, double effect_of_one) {
        const double tail = largest(std::span(own[k]).last(tail_terms));
        return tail > resolved_tail * largest(own[k]) && tail * effect_of_one > negligible_change;
      };
      const double half = piece.half_width();
      if (misses(0, half * half) || misses(1, half) || misses(2, 1 / heaviest)) {
        all.push_back(piece.point(0));
        halves.insert(halves.end(), {{piece.left, all.back()}, {all.back(), piece.right}});
      }
    }
    pieces = std::move(halves);
  }
  sort_distinct(all);
  return all;
}

std::vector<Slice> CoefficientReader::operator()(std::span<const Extent> extents) {
  Vector points;
  points.reserve(extents.size() * gauss_points.size());
  for (const Extent& extent : extents) {
    for (const double reference : gauss_points) {
      points.push_back(extent.point(reference));
    }
  }
  Vector knowns;
  const Vector plain = factors_at(layout_, points, knowns, 0);
  const Vector dominated = factors_at(layout_, points, knowns, dominant_eigenvalue);
  const std::size_t size = points.size();
  std::vector<Slice> slices(extents.size());
  for (std::size_t n = 0; n < size; ++n) {
    Slice& slice = slices[n / gauss_points.size()];
    const std::size_t i = n % gauss_points.size();
    const double leading = plain[2 * size + n];
    if (std::abs(dominated[size + n] - plain[size + n]) > 0 ||
        std::abs(dominated[2 * size + n] - leading) > 0) {
      throw CannotCount{};
    }
    const double weight = (dominated[n] - plain[n]) / dominant_eigenvalue / leading;
    keep_sign(leading_sign_, leading);
    keep_sign(sign_, weight);
    slice.weight[i] = std::abs(weight);
    slice.drift[i] = plain[size + n] / leading;
    slice.potential[i] = std::isfinite(weight) ? -plain[n] / leading : unbounded;
  }
  for (std::size_t s = 0; s < slices.size(); ++s) {
    static_cast<Extent&>(slices[s]) = extents[s];
    add_drift_terms(slices[s]);
  }
  return slices;
}

}  // namespace tiba::detail
