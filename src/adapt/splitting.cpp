#include "adapt/splitting.hpp"

#include "adapt/edges.hpp"
#include "adapt/layers.hpp"
#include "step/size_limits.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// A wave number times a panel's half-width that gives about eight digits.
constexpr double resolved_wave = 4.0;

/// Waves that need more panels than this are cut for at once. Fewer are left to halving.
constexpr double many_waves = 2;
/// Waves that fade away from both ends, by this many e-folds over a half-width, are cut as layers.
/// Where all modes run one way, refinement from such cuts may not converge.
constexpr double fading_wave = 200;
/// On so few panels, finding the hidden waves one round at a time costs little.
constexpr int few_panels = 8;
/// The rates of a nonlinear problem change as its solution takes shape, so it goes by stages: a
/// panel is cut into at most this many for waves, and to this part of its half-width for a layer.
constexpr double most_nonlinear_pieces = 4;
constexpr double nonlinear_layer_parts = 256;
/// From this size on, or this share of the ceiling, they have settled enough to be believed.
constexpr double settled_unknowns = 2e4;
constexpr double settled_share = 0.02;
/// Panels this many times too wide for their waves leave no tolerance met, even once halved.
constexpr double hopeless_shortfall = 2;

/// A panel that still fails at a boundary, with a half-width below one such part of the interval,
/// sits on a singularity.
constexpr double singular_parts = 100;
/// Its error falls no faster than its width, as a rule, and each level quarters that. So one level
/// for every three bits of excess does not overshoot; nor does a round of at most eight.
constexpr double bits_per_level = 3;
constexpr int most_levels = 8;

/// In units of the narrowest panel. The halves of a split panel must leave room to be halved again
/// by the confirming solve, and a cut much nearer an edge is dropped.
constexpr double splittable_factor = 2;
constexpr double closest_cut = 0.5;

/// While one panel is far off it spoils the others, so those this far behind it wait.
constexpr double waiting_share = 1e-4;

/// How many panels the waves would need between two nodes with these rates.
double waves_between(const Rates& left, const Rates& right, double half_width) {
  const auto fading = [](const Rates& at) {
    return std::min({at.damping, at.growing, at.decaying});
  };
  return std::min(fading(left), fading(right)) * half_width > fading_wave
             ? 0.0
             : std::min(left.oscillating, right.oscillating) * half_width / resolved_wave;
}

double waves_on(const System& system, int p) {
  const double half = system.grid.cells[p].half_width();
  return waves_between(local_rates(system, p, 0, resolved_wave / half),
                       local_rates(system, p, panel_nodes - 1, resolved_wave / half), half);
}

/// A panel that cannot resolve its waves reflects them, and so hides the need of those behind it.
void mark_hidden_waves(Excess& excess, const System& system) {
  const int worst = worst_panel(excess);
  if (count(excess) > few_panels && excess[worst] > 1 && waves_on(system, worst) > many_waves) {
    for (int p = 0; p < count(excess); ++p) {
      excess[p] = waves_on(system, p) > many_waves ? excess[worst] : excess[p];
    }
  }
}

bool has_settled(const FiniteProblem& problem, const System& system) {
  return problem.model.linear ||
         system.size() >= std::min(settled_unknowns, settled_share * size_ceiling(problem.model));
}

/// Whether the waves on the panels that miss their target need far more than the limit allows.
bool waves_pass_limit(const FiniteProblem& problem, const System& system, const Tails& tails,
                      const Excess& excess) {
  // Below a limit of the user's own, the best iterate is worth reaching. At the default one, a
  // linear problem is cut for all its waves at once, and refused for that.
  const bool may_give_up = problem.model.max_unknowns
                               ? problem.max_unknowns >= size_ceiling(problem.model)
                               : !problem.model.linear;
  if (!may_give_up || !has_settled(problem, system)) {
    return false;
  }
  double panels = 0;
  for (int p = 0; p < count(excess); ++p) {
    panels += excess[p] > 1 && tails[p].is_rough() ? waves_on(system, p) : 0.0;
  }
  return panels * system.grid.cell_dofs > hopeless_shortfall * problem.max_unknowns;
}

class Splitter {
 public:
  Splitter(const FiniteProblem& problem, const System& system, const Tails& tails,
           const Excess& excess)
      : problem_(problem), system_(system), tails_(tails), excess_(excess) {}

  /// Appends the new edges inside panel p. Returns false if the panel should wait.
  bool cut(int p, Vector& edges) const {
    const Cell& cell = system_.grid.cells[p];
    const double half = cell.half_width();
    const Rates at_left = local_rates(system_, p, 0, resolved_wave / half);
    const Rates at_right = local_rates(system_, p, panel_nodes - 1, resolved_wave / half);
    const Tail& tail = tails_[p];
    const double waves = waves_between(at_left, at_right, half);
    if (waves > many_waves && tail.is_rough()) {
      const int pieces = static_cast<int>(std::min(
          std::ceil(waves), problem_.model.linear ? problem_.max_unknowns / system_.size() + 2
                                                  : most_nonlinear_pieces));
      for (int k = 1; k < pieces; ++k) {
        edges.push_back(cell.point(2.0 * k / pieces - 1));
      }
      return true;
    }
    const bool rough = tail.is_rough();
    const bool layer_left = rough && tail.side <= 0 && at_left.decaying * half > stiff;
    const bool layer_right = rough && tail.side >= 0 && at_right.growing * half > stiff;
    const double finest = problem_.model.linear ? 0.0 : half / nonlinear_layer_parts;
    const std::size_t before = edges.size();
    if (layer_left && is_boundary(problem_, cell.left)) {
      for (const double distance :
           layer_cuts(at_left.decaying, 2 * half, finest, problem_.tolerance)) {
        edges.push_back(cell.left + distance);
      }
    }
    if (layer_right && is_boundary(problem_, cell.right)) {
      const Small<double> cuts = layer_cuts(at_right.growing, 2 * half, finest, problem_.tolerance);
      std::for_each(cuts.rbegin(), cuts.rend(), [&](double d) { edges.push_back(cell.right - d); });
    }
    if (edges.size() > before) {
      return true;
    }
    // A fast mode that a wide panel cannot resolve is mostly carried in from elsewhere.
    if (rough && (layer_left || layer_right) && !is_peak(p)) {
      return false;
    }
    const bool singular = tail.side != 0 && half < system_.grid.length() / singular_parts &&
                          is_boundary(problem_, tail.side < 0 ? cell.left : cell.right);
    const int levels =
        singular
            ? std::clamp(static_cast<int>(std::log2(excess_[p]) / bits_per_level), 1, most_levels)
            : 1;
    for (int level = 1; level <= levels; ++level) {
      const double step = std::ldexp(half, tail.side == 0 ? 0 : 1 - 2 * level);
      edges.push_back(tail.side > 0 ? cell.right - step : cell.left + step);
    }
    std::sort(edges.end() - levels, edges.end());
    return true;
  }

 private:
  [[nodiscard]] bool is_peak(int p) const {
    return (p == 0 || excess_[p] >= excess_[p - 1]) &&
           (p + 1 == count(excess_) || excess_[p] >= excess_[p + 1]);
  }

  const FiniteProblem& problem_;
  const System& system_;
  const Tails& tails_;
  const Excess& excess_;
};

}  // namespace

Vector split_edges(const FiniteProblem& problem, const System& system, const Tails& tails,
                   const Excess& excess) {
  const Grid& grid = system.grid;
  Excess splittable = excess;
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& cell = grid.cells[p];
    if (cell.half_width() < splittable_factor * narrowest(grid, cell.point(0))) {
      splittable[p] = 0;
    }
  }
  if (has_settled(problem, system)) {
    mark_hidden_waves(splittable, system);
  }
  if (waves_pass_limit(problem, system, tails, splittable)) {
    // The caller refuses so many at once, and does not fill the memory on the way there.
    return subdivided(grid.edges(),
                      static_cast<int>(hopeless_shortfall * problem.max_unknowns / grid.cell_dofs));
  }
  const double bar = std::max(1.0, waiting_share * largest(splittable.data(), count(splittable)));
  const Splitter splitter(problem, system, tails, splittable);
  Vector edges;
  edges.reserve(2 * grid.cells.size() + 4);
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& cell = grid.cells[p];
    edges.push_back(cell.left);
    const std::ptrdiff_t first = count(edges);
    if (splittable[p] >= bar && splittable[p] > 1 && splitter.cut(p, edges)) {
      const auto crowds = [&](double at) {
        return std::min(at - cell.left, cell.right - at) < closest_cut * narrowest(grid, at);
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

}  // namespace tiba::detail
