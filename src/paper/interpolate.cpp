#include "paper/interpolate.hpp"

#include "curve/approximate.hpp"
#include "grid/survey.hpp"
#include "numeric/text.hpp"
#include "paper/uniform_basis.hpp"
#include "tiba/report.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// A hundred times the accuracy of the curve that it is compared with.
constexpr double automatic_tolerance = 1e-12;
/// Both curves round x, and interpolation magnifies that a little.
constexpr double roundings_of_x = 8;
/// The default tolerance of a solve. Rounding excuses no more.
constexpr double loosest_agreement = 1e-8;

Curve interpolant(const Kernel& kernel, const UniformGeometry& geometry) {
  const UniformBasis basis(geometry);
  const Extent whole{geometry.outer().from, geometry.outer().to};
  Vector points = basis.nodes;
  std::transform(points.begin(), points.end(), points.begin(),
                 [&](double at) { return whole.point(at); });
  Vector values(points.size());
  Vector knowns(points.size() * kernel.knowns);
  const Batch batch{
      .count = count(points), .x = points.data(), .knowns = knowns.data(), .values = values.data()};
  kernel.prepare(kernel.expression, batch);
  kernel.evaluate(kernel.expression, batch);
  for (int i = 0; i < count(values); ++i) {
    if (!std::isfinite(values[i])) {
      const bool inside = points[i] >= geometry.inner.from && points[i] <= geometry.inner.to;
      const std::optional<std::string> cause = out_of_range_text();
      throw SolveError({.status = Status::not_finite,
                        .message = "the function gives NaN or infinity at x = " + place(points[i]) +
                                   (inside ? "" : ", in the margin; make the margin smaller") +
                                   (inside && cause ? "; " + *cause : "")});
    }
    values[i] *= basis.cutoff[i];
  }
  Vector series(static_cast<std::size_t>(basis.tiles()) * series_terms);
  basis.as_series(0, values.data(), 1, series.data());
  Mesh mesh;
  for (int tile = basis.margin_tiles; tile <= basis.tiles() - basis.margin_tiles; ++tile) {
    mesh.edges.push_back(whole.point(basis.tile_edges[tile]));
  }
  mesh.edges.front() = geometry.inner.from;
  mesh.edges.back() = geometry.inner.to;
  const std::ptrdiff_t margin = static_cast<std::ptrdiff_t>(basis.margin_tiles) * series_terms;
  return {std::make_shared<const Mesh>(std::move(mesh)),
          {series.begin() + margin, series.end() - margin},
          nullptr,
          {}};
}

/// The function on the grid's pieces, and on more wherever a feature could lie between its points.
Curve reference_curve(const Program& program, int index, const Vector& edges) {
  Survey features = survey(program, {&index, 1}, edges.front(), edges.back(), {});
  features.landmarks.insert(features.landmarks.end(), edges.begin(), edges.end());
  return approximate(known_function(program.kernels[index]),
                     edges_from(features, edges.front(), edges.back()), series_accuracy);
}

/// A steep function carries the rounding of x.
bool agree(const Curve& curve, const Curve& reference) {
  const auto [from, to] = curve.mesh->ends();
  const double shift = roundings_of_x * epsilon * std::max(std::abs(from), std::abs(to));
  const double size = magnitude(curve);
  const double allowed = std::clamp(shift * magnitude(*derivative(curve)),
                                    automatic_tolerance * size, loosest_agreement * size);
  return largest_mutual_difference(curve, reference).size <= allowed;
}

}  // namespace

CurvePointer interpolate_on_uniform_grid(const Program& program, int index, Interval interval,
                                         const uniform_grid& grid) {
  const Kernel& kernel = program.kernels[index];
  if (grid.intervals) {
    return std::make_shared<Curve>(interpolant(kernel, {interval, grid, *grid.intervals}));
  }
  // A finer grid has a narrower margin, so it may cure a NaN there too.
  std::optional<Curve> reference;
  for (int cells = first_uniform_cells; cells <= last_uniform_cells; cells *= 2) {
    try {
      auto curve = std::make_shared<Curve>(interpolant(kernel, {interval, grid, cells}));
      if (!reference) {
        reference = reference_curve(program, index, curve->mesh->edges);
      }
      if (agree(*curve, *reference)) {
        return curve;
      }
    } catch (const SolveError&) {
      if (cells == last_uniform_cells) {
        throw;
      }
    }
  }
  throw SolveError({.status = Status::inaccurate,
                    .message = "no uniform grid interpolates the function to 1e-12, so it is not "
                               "smooth on the interval and its margins, or too steep or noisy; "
                               "give uniform_grid.intervals"});
}

}  // namespace tiba::detail
