#include "march/marcher.hpp"

#include "descent/cold_solve.hpp"
#include "grid/quadrature.hpp"
#include "march/pace.hpp"
#include "march/restart.hpp"
#include "march/window.hpp"
#include "step/newton.hpp"
#include "system/conversion.hpp"
#include "system/regrid.hpp"

namespace tiba::detail {
namespace {

/// For the tails, whatever the tolerance. What a panel then passes on is near rounding, and a
/// looser target would save few panels.
constexpr double march_accuracy = 1e-10;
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

// Factors on the width.
constexpr double most_growth = 3;
constexpr double steep_narrowing = 0.25;
constexpr double second_march_share = 0.83;
/// It also moves each state by up to this many roundings after each panel.
constexpr double second_march_roundings = 2;

/// The narrowest panel, beside its distance from x = 0 and beside the interval. It is taken even if
/// it misses its target, if its tail is as small as this, but only a few times in a row.
constexpr double narrowest_relative = 1e-13;
constexpr double narrowest_share = 1e-24;
constexpr double forced_tail = 1e-5;
constexpr int most_forced = 8;
/// A switch is placed to this many roundings of x. A second march is rougher, to show what that
/// does.
constexpr double switch_roundings = 1;
constexpr double second_switch_roundings = 4;
/// A panel with a smaller excess has not been cut short by the smooth part of the solution.
constexpr double ample_excess = 1e-2;

constexpr std::size_t panels_per_report = 64;

struct Window {
  IteratePointer iterate;
  int cell = 0;  // the new one, where the last is solved again to cross an interface
  WindowQuality quality;

  [[nodiscard]] const Cell& extent() const { return iterate->grid().cells[cell]; }
};

class Marcher {
 public:
  Marcher(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
          const MarchOptions& options, int direction)
      : problem_(problem),
        initial_(initial),
        start_(start),
        options_(options),
        first_(problem, initial.conditions),
        later_(problem, {}, direction),
        targets_{Scales(problem.layout.unknowns), 0, std::min(march_accuracy, problem.tolerance)} {
    leg_.direction = direction;
    leg_.at = initial.at;
    leg_.scales.resize(problem.layout.unknowns);
  }

  /// Starts from where another leg did, which has found the parameters and chosen the branch.
  void start_like(const Leg& other) {
    const Grid grid(problem_.layout, problem_.domain, {other.cells.front()});
    slots_ = grid.slots_at(0, -other.direction, other.dofs);
    leg_.parameters = other.parameters;
  }

  Leg run() {
    const double goal = leg_.direction > 0 ? problem_.domain.to : problem_.domain.from;
    width_ = std::abs(goal - leg_.at) * width_share();
    while (leg_.at != goal && leg_.end == Leg::End::arrived) {
      if (!advance()) {
        leg_.end = Leg::End::stuck;
      } else if (leg_.at != goal && is_hopeless(goal)) {
        leg_.end = Leg::End::too_slow;
      } else if (!goes_on()) {
        leg_.end = Leg::End::called_off;
      }
    }
    return std::move(leg_);
  }

 private:
  [[nodiscard]] double width_share() const { return options_.is_second ? second_march_share : 1.0; }

  [[nodiscard]] double narrowest() const {
    return std::max(narrowest_relative * std::abs(leg_.at),
                    narrowest_share * (problem_.domain.to - problem_.domain.from));
  }

  /// The next of the first edges, which no panel may cross.
  [[nodiscard]] double next_stop() const {
    const Vector& edges = problem_.first_edges;
    return leg_.direction > 0 ? *std::upper_bound(edges.begin(), edges.end(), leg_.at)
                              : *(std::lower_bound(edges.begin(), edges.end(), leg_.at) - 1);
  }

  /// Takes one panel. Returns false if none is narrow enough.
  bool advance() {
    const double stop = next_stop();
    const double room = std::abs(stop - leg_.at);
    prepare_for_interface();
    if (problem_.layout.has_moving_corner) {
      width_ = std::min(width_, width_share() * (problem_.domain.to - problem_.domain.from) /
                                    pieces_for_hidden_features);
    }
    for (bool narrowed = false;; narrowed = true) {
      const double width = width_ >= room ? room : std::min(width_, room / 2);
      Window window = attempt(width == room ? stop : leg_.at + leg_.direction * width);
      const WindowQuality quality = window.quality;
      if (quality.passes()) {
        const double growth = std::clamp(advised_growth(quality.advised_excess), steep_narrowing,
                                         narrowed ? 1.0 : most_growth);
        width_ = std::max({growth * width, growth > 1 ? width_ : 0.0, narrowest()});
        forced_ = 0;
        accept(std::move(window));
        return true;
      }
      if (problem_.layout.has_moving_corner && (quality.is_rough || quality.has_switched) &&
          !slots_.empty() && advance_to_switch(std::move(window), width)) {
        return true;
      }
      if (width <= narrowest()) {
        window = attempt(width == room ? stop : leg_.at + leg_.direction * width);
        if (!(window.quality.tail < forced_tail) || ++forced_ > most_forced) {
          return false;
        }
        accept(std::move(window));
        return true;
      }
      width_ = std::max(
          narrowest(),
          width * (quality.is_rough ? steep_narrowing
                                    : std::max(steep_narrowing, advised_growth(quality.excess))));
    }
  }

  /// Bisects for the widest panel that passes, and takes it. If a switch of the equations ends it,
  /// the panel reaches just past that, so that the next one starts on the new side.
  bool advance_to_switch(Window too_wide, double wide) {
    const double precision = (options_.is_second ? second_switch_roundings : switch_roundings) *
                             epsilon * (std::abs(leg_.at) + wide);
    Window passing;
    for (double narrow = 0; wide - narrow > precision && wide > narrowest();) {
      const double width = (narrow + wide) / 2;
      Window window = attempt(leg_.at + leg_.direction * width);
      const bool passes = window.quality.passes();
      (passes ? narrow : wide) = width;
      (passes ? passing : too_wide) = std::move(window);
      if (passes && !passing.quality.is_rough && passing.quality.excess > ample_excess) {
        width_ = width;
        accept(std::move(passing));
        return true;
      }
    }
    if (!passing.iterate) {
      width_ = narrowest();
      return false;
    }
    accept(std::move(too_wide.quality.has_switched ? too_wide : passing));
    return true;
  }

  void prepare_for_interface() {
    const std::vector<Cut>& cuts = problem_.layout.cuts;
    const auto cut = std::lower_bound(cuts.begin(), cuts.end(), leg_.at,
                                      [](const Cut& each, double at) { return each.at < at; });
    is_at_interface_ = cut != cuts.end() && cut->at == leg_.at;
    if (is_at_interface_) {
      crossings_[++crossed_ % 2] =
          std::make_unique<Restart>(problem_, initial_.at_cuts[cut - cuts.begin()], leg_.direction);
    }
  }

  /// The pinned problem on `cell`, with its start.
  Window continued_on(const Cell& cell) {
    const std::span<const double> parameters(leg_.parameters.data(), leg_.parameters.size());
    Restart& restart = is_at_interface_ ? *crossings_[crossed_ % 2] : later_;
    std::vector<Cell> cells{cell};
    Small<double> pinned = slots_;
    const int place = is_at_interface_ && leg_.direction > 0 ? 1 : 0;
    if (is_at_interface_) {
      cells.insert(cells.begin() + 1 - place, last_.extent());
      pinned = last_.iterate->grid().slots_at(last_.cell, -leg_.direction, last_.iterate->dofs);
    }
    restart.pin({pinned.data(), pinned.size()}, parameters);
    const Interval span{cells.front().left, cells.back().right};
    auto iterate = std::make_unique<Iterate>(Grid(restart.layout(), span, std::move(cells)));
    Vector& dofs = iterate->dofs;
    dofs = extrapolated(iterate->grid(), cell, {slots_.data(), slots_.size()}, leg_.direction);
    if (is_at_interface_) {
      dofs.insert(place == 1 ? dofs.begin() : dofs.end(), leg_.dofs.end() - count(dofs),
                  leg_.dofs.end());
    }
    dofs.insert(dofs.end(), parameters.begin(), parameters.end());

    if (past_) {
      iterate->system.past_grid = &*past_;
      iterate->system.past_dofs = &leg_.dofs;
    }
    return {std::move(iterate), place, {}};
  }

  /// Each unknown keeps its own digits however small it is, unless it is lost in rounding.
  GridResult solve_window(Iterate& iterate) {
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

  Window attempt(double end) {
    ++leg_.attempts;
    const auto [left, right] = std::minmax(leg_.at, end);
    const Cell cell{{left, right},
                    &PanelBasis::get(last_.iterate ? lean_for(last_.iterate->system, left, right)
                                                   : Lean::none)};
    Window window;
    GridResult result;
    if (slots_.empty()) {
      window.iterate = std::make_unique<Iterate>(Grid(first_.layout(), {left, right}, {cell}));
      window.iterate->dofs = to_dofs(window.iterate->grid(), start_);
      result = solve_from_cold(problem_, *window.iterate);
    } else {
      window = continued_on(cell);
      result = solve_window(*window.iterate);
    }
    leg_.fault = result.fault || result.converged ? result.fault : leg_.fault;
    // A panel on whose nodes a switch flips back and forth has no solution.
    const bool flips = problem_.layout.has_moving_corner && window.iterate->noise > march_accuracy;
    if (result.converged && !flips && all_finite(window.iterate->dofs)) {
      window.quality = window_quality(*window.iterate, window.cell, leg_.direction, targets_);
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

  void accept(Window window) {
    const Grid& grid = window.iterate->grid();
    const Vector& dofs = window.iterate->dofs;
    const auto own = dofs.begin() + grid.offset(window.cell, 0);
    leg_.cells.push_back(window.extent());
    leg_.dofs.insert(leg_.dofs.end(), own, own + grid.cell_dofs);
    leg_.parameters.assign(dofs.begin() + grid.function_dofs(), dofs.end());
    leg_.at = leg_.direction > 0 ? window.extent().right : window.extent().left;
    slots_ = grid.slots_at(window.cell, leg_.direction, dofs);
    for (int j = 0; j < problem_.layout.unknowns; ++j) {
      leg_.scales[j] =
          std::max(leg_.scales[j], window.iterate->sizes[j] > 0 ? window.iterate->scales[j] : 0.0);
    }
    for (double& state : slots_) {
      state *= options_.is_second ? 1 + second_march_roundings * epsilon * noise_.next() : 1.0;
    }
    last_ = std::move(window);
    if (problem_.layout.has_integrals) {
      past_.emplace(later_.layout(), Interval{initial_.at, leg_.at}, leg_.cells);
    }
  }

  /// A second march only has to get as far as the first, on somewhat more panels.
  [[nodiscard]] bool is_hopeless(double goal) const {
    return is_too_slow(leg_, last_.iterate->grid(), options_.is_second ? leg_.at : goal,
                       (options_.is_second ? 2 : 1) * problem_.max_unknowns);
  }

  bool goes_on() {
    return (leg_.cells.size() % panels_per_report != 0 ||
            problem_.proceed(leg_.cells.size(), leg_.dofs.size(), unbounded)) &&
           (!options_.watcher || options_.watcher(leg_));
  }

  FiniteProblem& problem_;
  const InitialValues& initial_;
  const Profile& start_;
  const MarchOptions& options_;
  Restart first_;
  Restart later_;
  /// For the latest two interfaces, since the last panel may still refer to the one before.
  std::array<std::unique_ptr<Restart>, 2> crossings_;
  int crossed_ = 0;
  bool is_at_interface_ = false;
  WindowTargets targets_;
  Leg leg_;
  std::optional<Grid> past_;
  Window last_;
  Small<double> slots_;  // at the end of the leg; empty before its first panel
  double width_ = 0;
  int forced_ = 0;
  Noise noise_{0};
};

}  // namespace

std::vector<Leg> march(FiniteProblem& problem, const InitialValues& initial, const Profile& start,
                       const MarchOptions& options) {
  std::vector<Leg> legs;
  for (const int direction : {1, -1}) {
    if (initial.at == (direction > 0 ? problem.domain.to : problem.domain.from) ||
        (!legs.empty() && (legs.front().cells.empty() || problem.effort.stopped))) {
      continue;
    }
    Marcher marcher(problem, initial, start, options, direction);
    if (!legs.empty()) {
      marcher.start_like(legs.front());
    }
    legs.push_back(marcher.run());
  }
  return legs;
}

}  // namespace tiba::detail
