#include "solve/mesh.hpp"

#include "system/rates.hpp"

namespace tiba::detail {
namespace {

// Rates times a panel's half-width.
constexpr double stiff = 20;           // beyond this a mode is far from resolved
constexpr double resolved_wave = 4.0;  // gives about eight digits

/// The narrowest panel beside `at` whose nodes double precision still tells apart.
double narrowest(const Grid& grid, double at) {
  const double digits = grid.layout->has_rounded_kernel ? 1e-10 : 1e-14;
  return std::max(
      digits * std::abs(at),
      grid.length() *
          (grid.layout->states > 4 ? 1e-25 : (grid.layout->states > 2 ? 1e-50 : 1e-90)));
}

/// Distances from an end at which to cut a panel for a layer that decays at `rate`.
Small<double> layer_cuts(double rate, double width, double finest) {
  Small<double> cuts;
  const double unit = std::max(1 / rate, finest / 8);
  for (double distance = 10 * unit; distance < 0.4 * width && cuts.size() < 2; distance *= 3.6) {
    cuts.push_back(distance);
  }
  return cuts;
}

/// How many panels the waves on panel p would need.
double waves_on(const System& system, int p) {
  const double unit = resolved_wave / system.grid.cells[p].half_width();
  return std::min(local_rates(system, p, 0, unit).oscillating,
                  local_rates(system, p, panel_nodes - 1, unit).oscillating) /
         unit;
}

/// A panel that cannot resolve its waves reflects them, and so hides the need of those behind it.
void mark_hidden_waves(Excess& excess, const System& system) {
  const auto worst = std::max_element(excess.begin(), excess.end());
  if (excess.size() > 8 && *worst > 1 &&
      waves_on(system, static_cast<int>(worst - excess.begin())) > 2) {
    for (int p = 0; p < count(excess); ++p) {
      excess[p] = waves_on(system, p) > 2 ? *worst : excess[p];
    }
  }
}

class Splitter {
 public:
  Splitter(const Job& job, const System& system, const Tails& tails, const Excess& excess)
      : job_(job), system_(system), tails_(tails), excess_(excess) {}

  /// Appends the new edges inside panel p. Returns false if the panel should wait.
  bool cut(int p, Vector& edges) const {
    const Cell& cell = system_.grid.cells[p];
    const double half = cell.half_width();
    const Rates at_left = local_rates(system_, p, 0, resolved_wave / half);
    const Rates at_right = local_rates(system_, p, panel_nodes - 1, resolved_wave / half);
    const Tail& tail = tails_[p];
    const double waves = std::min(at_left.oscillating, at_right.oscillating) * half / resolved_wave;
    if (waves > 2 && tail.decay > 0.02) {
      const int pieces = static_cast<int>(std::min(
          std::ceil(waves), job_.model.linear ? job_.max_unknowns / system_.size() + 2 : 4.0));
      for (int k = 1; k < pieces; ++k) {
        edges.push_back(cell.point(2.0 * k / pieces - 1));
      }
      return true;
    }
    const bool rough = tail.decay > 0.02;
    const bool layer_left = rough && tail.side <= 0 && at_left.decaying * half > stiff;
    const bool layer_right = rough && tail.side >= 0 && at_right.growing * half > stiff;
    // The rates of a nonlinear problem change as its layer takes shape, so it goes by stages.
    const double finest = job_.model.linear ? 0.0 : half / 32;
    const std::size_t before = edges.size();
    if (layer_left && is_boundary(cell.left)) {
      for (const double distance : layer_cuts(at_left.decaying, 2 * half, finest)) {
        edges.push_back(cell.left + distance);
      }
    }
    if (layer_right && is_boundary(cell.right)) {
      const Small<double> cuts = layer_cuts(at_right.growing, 2 * half, finest);
      std::for_each(cuts.rbegin(), cuts.rend(), [&](double d) { edges.push_back(cell.right - d); });
    }
    if (edges.size() > before) {
      return true;
    }
    // A fast mode that a wide panel cannot resolve is mostly carried in from elsewhere.
    if (rough && (layer_left || layer_right) && !is_peak(p)) {
      return false;
    }
    // A panel that is already small and still fails at a boundary sits on a singularity. Its error
    // falls no faster than its width, as a rule, so several levels are cut at once.
    const bool singular = tail.side != 0 && half < system_.grid.length() / 100 &&
                          is_boundary(tail.side < 0 ? cell.left : cell.right);
    const int levels = singular ? std::clamp(static_cast<int>(std::log2(excess_[p]) / 3), 1, 8) : 1;
    for (int level = 1; level <= levels; ++level) {
      const double step = std::ldexp(half, tail.side == 0 ? 0 : 1 - 2 * level);
      edges.push_back(tail.side > 0 ? cell.right - step : cell.left + step);
    }
    std::sort(edges.end() - levels, edges.end());
    return true;
  }

 private:
  [[nodiscard]] bool is_boundary(double at) const {
    const Vector& corners = job_.features.corners;
    return at == job_.domain.from || at == job_.domain.to ||
           std::binary_search(corners.begin(), corners.end(), at);
  }
  [[nodiscard]] bool is_peak(int p) const {
    return (p == 0 || excess_[p] >= excess_[p - 1]) &&
           (p + 1 == count(excess_) || excess_[p] >= excess_[p + 1]);
  }

  const Job& job_;
  const System& system_;
  const Tails& tails_;
  const Excess& excess_;
};

/// How far a curve is from one polynomial of a panel's degree, over several panels.
double merging_error(const Curve& curve, int order, std::span<const double> edges) {
  const double left = edges.front();
  const double width = edges.back() - left;
  Series24 values;
  Series24 series;
  for (int i = 0; i < series_terms; ++i) {
    values[i] = value_at(curve, left + width * (1 + series_points()[i]) / 2);
  }
  fit_series(values.data(), series.data());
  std::fill(series.begin() + std::min(14 + order, 20), series.end(), 0.0);
  double error = 0;
  for (int i = 0; i + 1 < count(edges); ++i) {
    const Vector& nodes = gauss_rule().nodes;
    std::array<double, panel_nodes> points;
    std::array<double, panel_nodes> fitted;
    for (int k = 0; k < panel_nodes; ++k) {
      points[k] = (2 * (edges[i] - left) + (edges[i + 1] - edges[i]) * (1 + nodes[k])) / width - 1;
    }
    simd().sum_series(series.data(), points.data(), panel_nodes, fitted.data());
    sample(curve, edges[i], edges[i + 1], nodes.data(), values.data());
    add_scaled(fitted.data(), -1, values.data(), panel_nodes);
    error = std::max(error, largest(fitted));
  }
  return error;
}

}  // namespace

Vector split_edges(const Job& job, const System& system, const Tails& tails, const Excess& excess) {
  const Grid& grid = system.grid;
  Excess splittable = excess;
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& cell = grid.cells[p];
    if (cell.half_width() < 2 * narrowest(grid, cell.point(0))) {
      splittable[p] = 0;
    }
  }
  if (job.model.linear) {
    mark_hidden_waves(splittable, system);
  }
  // While one panel is far off, it spoils the others.
  const double bar = std::max(1.0, 1e-4 * largest(splittable.data(), count(splittable)));
  const Splitter splitter(job, system, tails, splittable);
  Vector edges;
  edges.reserve(2 * grid.cells.size() + 4);
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& cell = grid.cells[p];
    edges.push_back(cell.left);
    const std::ptrdiff_t first = count(edges);
    if (splittable[p] >= bar && splittable[p] > 1 && splitter.cut(p, edges)) {
      const auto crowds = [&](double at) {
        return std::min(at - cell.left, cell.right - at) < narrowest(grid, at) / 2;
      };
      edges.erase(std::remove_if(edges.begin() + first, edges.end(), crowds), edges.end());
      if (count(edges) == first) {
        edges.push_back(cell.point(0));
      }
    }
  }
  edges.push_back(grid.cells.back().right);
  return edges;
}

Vector edges_with_layers(const Job& job, const System& system) {
  Excess excess;
  for (int p = 0; p < system.grid.cell_count(); ++p) {
    const double unit = stiff / system.grid.cells[p].half_width();
    const Rates rates = local_rates(system, p, panel_nodes / 2, unit);
    excess.push_back(std::max(rates.growing, rates.decaying) > unit ? 2 : 0);
  }
  return split_edges(job, system, Tails(excess.size(), Tail{.decay = 1}), excess);
}

Vector halved_edges(const Grid& grid) {
  Vector edges;
  edges.reserve(2 * grid.cells.size() + 1);
  for (const Cell& cell : grid.cells) {
    // A tiny panel at an end sits on a singularity, where halving would change too little to show
    // the error.
    const bool tiny = cell.half_width() < 1e-9 * grid.length() &&
                      cell.half_width() > 1e-12 * std::abs(cell.point(0));
    const int side = cell.left == grid.domain.from ? -1 : (cell.right == grid.domain.to ? 1 : 0);
    edges.insert(edges.end(), {cell.left, cell.point(tiny ? 0.875 * side : 0.0)});
  }
  edges.push_back(grid.cells.back().right);
  return edges;
}

Vector uncrowded_edges(const Job& job, const Grid& grid) {
  const auto is_crowded = [&grid](const Cell& cell) {
    return cell.half_width() < 8 * narrowest(grid, cell.point(0)) &&
           cell.half_width() < 1e-6 * grid.length();
  };
  if (std::none_of(grid.cells.begin(), grid.cells.end(), is_crowded)) {
    return {};
  }
  const Vector fixed = edges_from({job.features.corners, {}}, job.domain.from, job.domain.to);
  Vector edges = grid.edges();
  std::erase_if(edges, [&](double at) {
    const auto above = std::lower_bound(fixed.begin(), fixed.end(), at);
    return *above != at && std::min(*above - at, at - *(above - 1)) < 128 * narrowest(grid, at);
  });
  return edges;
}

void mark_singular_slopes(Excess& excess, const Job& job, const Grid& grid, const Tails& tails,
                          double target) {
  for (const int side : {-1, 1}) {
    const int end = side < 0 ? 0 : grid.cell_count() - 1;
    if (tails[end].side != side || job.layout.has_integrals) {
      continue;
    }
    // The narrow panels beside the end pass their errors on to it.
    for (int p = end; p >= 0 && p < grid.cell_count() &&
                      (p == end || grid.cells[p].half_width() < 1e-5 * grid.length());
         p -= side) {
      const Cell& cell = grid.cells[p];
      if (cell.half_width() >
          std::max(1e-24 * grid.length(), 1e3 * narrowest(grid, cell.point(0)))) {
        excess[p] = std::max(excess[p], tails[p].slope * (p == end ? 1 : tails[p].decay) / target);
      }
    }
  }
}

Vector merged_edges(const Job& job, const Profile& profile, const Vector& edges, double target) {
  Scales allowed;
  for (const CurvePointer& curve : profile.unknowns) {
    allowed.push_back(target * magnitude(*curve));
  }
  Vector kept{edges.front()};
  for (int i = 1; i < count(edges); ++i) {
    bool merges = !std::binary_search(job.first_edges.begin(), job.first_edges.end(), edges[i]);
    for (int j = 0; j < job.layout.unknowns && merges; ++j) {
      merges = merging_error(*profile.unknowns[j], job.layout.order(j),
                             std::span(edges).subspan(i - 1, 3)) <= allowed[j];
    }
    kept.push_back(edges[merges ? ++i : i]);
  }
  return kept;
}

}  // namespace tiba::detail
