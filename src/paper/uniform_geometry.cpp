#include "paper/uniform_geometry.hpp"

#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// The window's spectrum falls to about exp(-shape), or 1e-13, at a frequency that a margin of
/// this many cells resolves.
constexpr int kaiser_margin = 32;
constexpr double kaiser_shape = 30;
/// The terms of its power series peak near half the shape, and are far below rounding by this one.
constexpr int kaiser_terms = 80;
/// Two margins and an inside need four cells. The most keeps every index within an int.
constexpr int fewest_cells = 4;
constexpr int most_cells = 1 << 24;

double papers_ramp(double u) {
  const auto bump = [](double v) { return v > 0 ? std::exp(-0.5 / (v * v)) : 0.0; };
  return bump(u) / (bump(u) + bump(1 - u));
}

/// The normalised integral of the Kaiser window. Term k of the window's power series is a
/// multiple of (u (1 - u))^k, whose normalised integral follows from that of term k - 1.
double kaiser_ramp(double u) {
  if (u > 0.5) {
    return 1 - kaiser_ramp(1 - u);
  }
  double weight = 1;
  double share = u;
  double step = 1;
  double total = weight;
  double part = weight * share;
  for (int k = 1; k < kaiser_terms; ++k) {
    weight *= kaiser_shape * kaiser_shape / (2 * k * (2 * k + 1));
    step *= u * (1 - u) * (4 * k - 2) / k;
    share -= step * (1 - 2 * u) / 2;
    total += weight;
    part += weight * share;
  }
  return part / total;
}

}  // namespace

UniformGeometry::UniformGeometry(Interval interval, const uniform_grid& settings, int cell_count)
    : inner(interval), cells(cell_count), papers_cutoff(settings.margin.has_value()) {
  const double length = inner.to - inner.from;
  if (!std::isfinite(length)) {
    throw std::invalid_argument(
        "tiba: uniform_grid needs a finite interval; leave it out to use panels");
  }
  if (cells < fewest_cells || cells > most_cells) {
    throw std::invalid_argument("tiba: uniform_grid.intervals must be between 4 and 2^24, but is " +
                                std::to_string(cells));
  }
  if (!settings.margin) {
    margin = std::min(kaiser_margin, cells / 4);
    return;
  }
  const double width = *settings.margin;
  if (!(width > 0 && std::isfinite(width))) {
    throw std::invalid_argument("tiba: uniform_grid.margin must be positive and finite, but is " +
                                exact_text(width));
  }
  margin = std::clamp(static_cast<int>(std::lround(cells * width / (length + 2 * width))), 1,
                      (cells - 1) / 2);
}

Interval UniformGeometry::outer() const {
  return {inner.from - margin * cell_width(), inner.to + margin * cell_width()};
}

double UniformGeometry::cutoff(int k) const {
  const int depth = std::min(k, cells - k);
  if (depth >= margin) {
    return 1;
  }
  const double u = static_cast<double>(depth) / margin;
  return papers_cutoff ? papers_ramp(u) : kaiser_ramp(u);
}

}  // namespace tiba::detail
