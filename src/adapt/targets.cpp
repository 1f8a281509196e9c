#include "adapt/targets.hpp"

#include "adapt/edges.hpp"
#include "step/newton.hpp"

namespace tiba::detail {
namespace {

/// A tail overstates the error, which lies in the coefficients after it.
constexpr double tail_overstatement = 3;
/// A series with a larger tail has not converged enough for the tail to mean anything.
constexpr double loosest_target = 1e-3;

/// Tightening aims this many times below the tolerance, so that once is enough as a rule.
constexpr double tightening_margin = 4;
/// It gains at least one digit, or no panel might split, and at most four, since a large
/// difference says little about its cause.
constexpr double mildest_tightening = 0.1;
constexpr double steepest_tightening = 1e-4;
/// A problem may amplify tails below rounding, but noise takes over two digits further down.
constexpr double least_target = epsilon / 100;
/// With this much amplification and a difference this far above rounding, the errors come from
/// where the solution is small. Each panel is then held to its own size, a digit more each time.
constexpr double growing_amplification = 1e6;
constexpr double far_above_rounding = 1e3;
constexpr double own_tightening = 10;
/// Between checks the panels may double, and gain this many. Integrals make each one dearer, and so
/// do more unknown functions than the last number.
constexpr int spare_panels = 100;
constexpr int spare_dear_panels = 10;
constexpr int most_unknowns_of_cheap_panels = 64;

/// The slope at a singular end may have a digit fewer than the values.
constexpr double slope_allowance = 10;
/// Half-widths below this share of the interval belong to the grading towards a singular end.
constexpr double graded_share = 1e-5;
/// A slope that has not converged on this share, or this near the narrowest panel, is infinite.
constexpr double least_slope_share = 1e-24;
constexpr double least_slope_factor = 1e3;

/// Where the highest derivative is singular at an end but the one below is not, as in the
/// Thomas-Fermi equation, marks the end panel until that lower derivative is accurate too.
void mark_singular_slopes(Excess& excess, const Grid& grid, const Tails& tails, double target) {
  for (const int side : {-1, 1}) {
    const int end = side < 0 ? 0 : grid.cell_count() - 1;
    if (tails[end].side != side || grid.layout->has_integrals) {
      continue;
    }
    // The narrow panels beside the end pass their errors on to it.
    for (int p = end; p >= 0 && p < grid.cell_count() &&
                      (p == end || grid.cells[p].half_width() < graded_share * grid.length());
         p -= side) {
      const Cell& cell = grid.cells[p];
      if (cell.half_width() > std::max(least_slope_share * grid.length(),
                                       least_slope_factor * narrowest(grid, cell.point(0)))) {
        excess[p] = std::max(excess[p], tails[p].slope * (p == end ? 1 : tails[p].decay) / target);
      }
    }
  }
}

}  // namespace

Targets Targets::for_tolerance(double tolerance) {
  return Targets(std::min(tail_overstatement * tolerance, loosest_target));
}

Excess Targets::excess(const Grid& grid, const Tails& tails) const {
  Excess excess(tails.size());
  if (grid.cell_count() > most_panels_) {
    return excess;
  }
  mark_unresolved(excess, tails, error_, lasting_);
  mark_singular_slopes(excess, grid, tails, slope_allowance * error_);
  for (int p = 0; p < count(tails) && std::isfinite(own_); ++p) {
    excess[p] = std::max(excess[p], tails[p].own / own_);
  }
  return excess;
}

double Targets::suggested_error(const Excess& excess) const {
  return largest(excess.data(), count(excess)) * error_;
}

double Targets::solve_accuracy() const { return were_tightened_ ? 0.0 : solve_target(error_); }

void Targets::tighten(const FiniteProblem& problem, const Tails& tails,
                      const TightenTargets& errors, double amplification, bool stalled) {
  were_tightened_ = true;
  const double factor = std::clamp(problem.tolerance / errors.difference / tightening_margin,
                                   steepest_tightening, mildest_tightening);
  double error = 0;
  double lasting = 0;
  for (const Tail& tail : tails) {
    error = std::max(error, tail.error_above_noise());
    lasting = std::max(lasting, tail.lasting);
  }
  // Where passed-on errors explain the difference, the other panels are fine as they are.
  if (lasting < errors.difference || stalled) {
    error_ = std::max(std::min(error_, factor * error), least_target);
  }
  lasting_ = std::max(factor * lasting, epsilon);
  if (amplification > growing_amplification &&
      errors.difference > far_above_rounding * errors.rounding) {
    own_ = std::min(own_, problem.tolerance) / own_tightening;
  }
  const bool are_dear =
      problem.layout.has_integrals || problem.layout.unknowns > most_unknowns_of_cheap_panels;
  most_panels_ = 2 * count(tails) + (are_dear ? spare_dear_panels : spare_panels);
}

}  // namespace tiba::detail
