#include "march/trail.hpp"

#include "descent/cold_solve.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"
#include "system/regrid.hpp"

namespace tiba::detail {
namespace {

/// For the tails, unless that share of the tolerance is less. What a panel then passes on is near
/// rounding, and a looser target would save few panels.
constexpr double march_accuracy = 1e-10;
constexpr double tolerance_share = 0.01;
/// For Newton's method: as near rounding as its steps get.
constexpr double window_accuracy = 1e-14;
/// A panel that needs more is cheaper to narrow.
constexpr NewtonLimits window_limits{.max_steps = 10, .least_damping = 0.2};
/// Where an unknown has faded into the rounding of larger terms, Newton's method judges it beside
/// this share of its largest size so far. That rounding is then among the steps that it takes for
/// noise.
constexpr double least_scale_share = 1e-5;
/// Beside a singularity, a panel with a smaller tail shows the size of the solution, although it is
/// too wide.
constexpr double telling_tail = 1e-2;
/// About what a panel's own rounding does to the states.
constexpr double jitter_roundings = 2;

}  // namespace

Trail::Trail(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
             int direction, bool jitters)
    : problem_(problem),
      initial_(initial),
      start_(start),
      first_(problem, initial.conditions),
      later_(problem, {}, direction),
      targets_{Scales(problem.layout.unknowns), 0,
               std::clamp(tolerance_share * problem.tolerance, window_accuracy, march_accuracy)},
      jitter_(jitters ? std::optional(Noise(0)) : std::nullopt) {
  leg.direction = direction;
  leg.at = initial.at;
  leg.scales.resize(problem.layout.unknowns);
}

void Trail::start_like(const Leg& other) {
  const Grid grid(problem_.layout, problem_.domain, {other.cells.front()});
  slots_ = grid.slots_at(0, -other.direction, other.dofs);
  leg.parameters = other.parameters;
}

/// The pinned problem on `cell`, with its start.
Window Trail::continued_on(const Cell& cell) {
  const std::span<const double> parameters(leg.parameters.data(), leg.parameters.size());
  Restart& restart = interface_ ? *interface_ : later_;
  std::vector<Cell> cells{cell};
  Small<double> pinned = slots_;
  const int place = interface_ && leg.direction > 0 ? 1 : 0;
  if (interface_) {
    cells.insert(cells.begin() + 1 - place, last_.extent());
    pinned = last_grid().slots_at(last_.cell, -leg.direction, last_.iterate->dofs);
  }
  restart.pin({pinned.data(), pinned.size()}, parameters);
  const Interval span{cells.front().left, cells.back().right};
  auto iterate = make_iterate(Grid(restart.layout(), span, std::move(cells)));
  Vector& dofs = iterate->dofs;
  dofs = extrapolated(iterate->grid(), cell, {slots_.data(), slots_.size()}, leg.direction);
  if (interface_) {
    dofs.insert(place == 1 ? dofs.begin() : dofs.end(), leg.dofs.end() - count(dofs),
                leg.dofs.end());
  }
  dofs.insert(dofs.end(), parameters.begin(), parameters.end());
  if (past_) {
    iterate->system.past_grid = &*past_;
    iterate->system.past_dofs = &leg.dofs;
  }
  return {std::move(iterate), place, {}};
}

/// Each unknown keeps its own digits however small it is, unless it is lost in rounding.
GridResult Trail::solve_continued(Iterate& iterate) {
  Vector start = iterate.dofs;
  const GridResult result = newton(problem_, iterate, {window_accuracy, window_limits});
  bool has_faded = false;
  for (int j = 0; j < problem_.layout.unknowns && !result.converged && !result.fault; ++j) {
    iterate.least_scales.push_back(least_scale_share * targets_.scales[j]);
    has_faded = has_faded || iterate.sizes[j] < iterate.least_scales[j];
  }
  if (!has_faded) {
    return result;
  }
  iterate.dofs = std::move(start);
  return newton(problem_, iterate, {window_accuracy, window_limits});
}

Window Trail::attempt(double end) {
  ++leg.attempts;
  const auto [left, right] = std::minmax(leg.at, end);
  const Lean lean = last_.iterate ? lean_for(last_.iterate->system, left, right) : Lean::none;
  const Cell cell{{left, right}, &PanelBasis::get(lean)};
  Window window;
  GridResult result;
  if (has_begun()) {
    window = continued_on(cell);
    result = solve_continued(*window.iterate);
  } else {
    window.iterate = make_iterate(Grid(first_.layout(), {left, right}, {cell}));
    window.iterate->dofs = to_dofs(window.iterate->grid(), start_);
    result = solve_from_cold(problem_, *window.iterate);
  }
  leg.fault = result.fault || result.converged ? result.fault : leg.fault;
  // A panel on whose nodes a switch flips back and forth has no solution.
  const bool flips = problem_.layout.has_moving_corner && window.iterate->noise > march_accuracy;
  if (result.converged && !flips && all_finite(window.iterate->dofs)) {
    window.quality = window_quality(*window.iterate, window.cell, leg.direction, targets_);
  }
  if (window.quality.passes() ||
      (window.quality.starts_singular && window.quality.tail < telling_tail)) {
    targets_.length = std::max(targets_.length, right - left);
    for (int j = 0; j < problem_.layout.unknowns; ++j) {
      targets_.scales[j] = std::max(targets_.scales[j], window.iterate->sizes[j]);
    }
  }
  return window;
}

void Trail::accept(Window window) {
  last_ = std::move(window);
  const Iterate& solved = *last_.iterate;
  const Grid& grid = solved.grid();
  const auto own = solved.dofs.begin() + grid.offset(last_.cell, 0);
  leg.cells.push_back(last_.extent());
  leg.dofs.insert(leg.dofs.end(), own, own + grid.cell_dofs);
  leg.parameters.assign(solved.dofs.begin() + grid.function_dofs(), solved.dofs.end());
  leg.at = leg.direction > 0 ? last_.extent().right : last_.extent().left;
  for (int j = 0; j < problem_.layout.unknowns; ++j) {
    leg.scales[j] = std::max(leg.scales[j], solved.sizes[j] > 0 ? solved.scales[j] : 0.0);
  }
  slots_ = grid.slots_at(last_.cell, leg.direction, solved.dofs);
  for (double& state : slots_) {
    state *= jitter_ ? 1 + jitter_roundings * epsilon * jitter_->next() : 1.0;
  }
  if (problem_.layout.has_integrals) {
    past_.emplace(later_.layout(), Interval{initial_.at, leg.at}, leg.cells);
  }
  last_interface_ = std::move(interface_);
  if (const int cut = problem_.layout.cut_at(leg.at); cut >= 0) {
    interface_ = std::make_unique<Restart>(problem_, initial_.at_cuts[cut], leg.direction);
  }
}

}  // namespace tiba::detail
