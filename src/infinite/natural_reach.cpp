#include "infinite/natural_reach.hpp"

#include "nonlinear/start.hpp"
#include "system/conversion.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

/// Lengths are tried in powers of four, out to 1e18 times the usual one and as far inwards. Away
/// from x = 0 doubles run out sooner.
constexpr int farthest_power = 30;
constexpr int nearest_power_off_zero = -15;
/// Within sixteenfold of the usual length, a few doublings make up the difference.
constexpr int usual_powers = 2;
/// The equations have an effect once the modes change by this many e-folds or radians.
constexpr double noticeable_change = 0.5;
/// The rates are read this many nodes from the far end: near the middle, but off x = 0 on a line.
constexpr int inner_node = 6;

/// By how many e-folds or radians the modes change across a part, at the default start.
double change_across(Model& model, Interval part) {
  const bool eigenproblem = model.is_eigenproblem();
  Effort effort;
  FiniteProblem problem(model, part, effort, eigenproblem);
  System system(Grid(problem.layout, {part.from, part.to}));
  system.set_eigenvalue(model.spectrum.shift.real());
  const bool at_zero = model.linear || eigenproblem;
  const Vector dofs =
      at_zero ? Vector{} : to_dofs(system.grid, first_start(problem, nullptr).profile);
  if (system.evaluate(at_zero ? nullptr : &dofs)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const Rates rates = local_rates(
      system, 0, std::isinf(model.interval.to) ? panel_nodes - 1 - inner_node : inner_node, 0);
  return rates.overflows
             ? std::numeric_limits<double>::quiet_NaN()
             : std::max({rates.growing, rates.decaying, rates.oscillating}) * (part.to - part.from);
}

}  // namespace

double natural_reach(const Model& model, double centre, double usual) {
  Model bare = model;
  bare.guesses.clear();
  bare.earlier = nullptr;
  bare.breakpoints.clear();
  bare.program.corners.clear();
  bare.program.point_sources.clear();
  bare.program.switches.clear();
  bare.program.landmarks.clear();
  for (Kernel& kernel : bare.program.kernels) {
    kernel.wild = false;
  }
  // A term such as y / x^2 has the same effect at every scale, and a steeper wall ever less.
  double scale_free = std::numeric_limits<double>::quiet_NaN();
  for (int power = centre == 0 ? -farthest_power : nearest_power_off_zero; power <= farthest_power;
       ++power) {
    const double reach = std::ldexp(usual, 2 * power);
    const double change = change_across(bare, {std::max(model.interval.from, centre - reach),
                                               std::min(model.interval.to, centre + reach)});
    if (change - scale_free > noticeable_change) {
      return std::abs(power) <= usual_powers ? usual : reach;
    }
    scale_free = std::fmin(scale_free, change);
  }
  return usual;
}

}  // namespace tiba::detail
