#include "march/marcher.hpp"

#include "grid/quadrature.hpp"
#include "march/pace.hpp"
#include "march/trail.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {
namespace {

// Factors on the width.
/// The tails of a narrow panel are noise, and say nothing of one much wider.
constexpr double most_growth = 3;
/// For a panel whose tails do not say how narrow it should be.
constexpr double steep_narrowing = 0.25;
/// Any factor far from a simple fraction keeps the edges of two marches apart.
constexpr double second_march_share = 0.83;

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

/// Of the panels that max_unknowns allows, of which the halving takes as many again.
constexpr double hidden_feature_share = 0.25;

/// About a millisecond's worth.
constexpr std::size_t panels_per_report = 64;

/// Chooses the widths of the panels.
class Marcher {
 public:
  Marcher(FiniteProblem& problem, Trail& trail, const MarchOptions& options)
      : problem_(problem), trail_(trail), leg_(trail.leg), options_(options) {}

  void run() {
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
  }

 private:
  [[nodiscard]] double width_share() const { return options_.is_second ? second_march_share : 1.0; }
  [[nodiscard]] double length() const { return problem_.domain.to - problem_.domain.from; }
  [[nodiscard]] double narrowest() const {
    return std::max(narrowest_relative * std::abs(leg_.at), narrowest_share * length());
  }

  /// The nodes must see a feature that the solution runs through, as they do one of the data,
  /// unless max_unknowns leaves no room for that.
  [[nodiscard]] double widest() const {
    const double affordable =
        hidden_feature_share * problem_.max_unknowns / panel_unknowns(problem_.model);
    return width_share() * length() / std::clamp<double>(affordable, 1, pieces_for_hidden_features);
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
    const bool may_switch = problem_.layout.has_moving_corner;
    width_ = std::min(width_, widest());
    for (bool narrowed = false;; narrowed = true) {
      const double width = width_ >= room ? room : std::min(width_, room / 2);
      Window window = trail_.attempt(width == room ? stop : leg_.at + leg_.direction * width);
      const WindowQuality quality = window.quality;
      if (quality.passes()) {
        const double growth = std::clamp(advised_growth(quality.advised_excess), steep_narrowing,
                                         narrowed ? 1.0 : most_growth);
        width_ = std::max({growth * width, growth > 1 ? width_ : 0.0, narrowest()});
        forced_ = 0;
        trail_.accept(std::move(window));
        return true;
      }
      if (width <= narrowest()) {
        return force(std::move(window));
      }
      if (may_switch && (quality.is_rough || quality.has_switched) && trail_.has_begun()) {
        if (advance_to_switch(std::move(window), width)) {
          return true;
        }
        width_ = narrowest();
      } else {
        const double narrowing = quality.is_rough
                                     ? steep_narrowing
                                     : std::max(steep_narrowing, advised_growth(quality.excess));
        width_ = std::max(narrowest(), width * narrowing);
      }
    }
  }

  bool force(Window narrowest) {
    if (!(narrowest.quality.tail < forced_tail) || ++forced_ > most_forced) {
      return false;
    }
    trail_.accept(std::move(narrowest));
    return true;
  }

  /// Bisects for the widest panel that passes, and takes it if there is one. If a switch of the
  /// equations ends it, the panel reaches just past that, so that the next one starts on the new
  /// side.
  bool advance_to_switch(Window too_wide, double wide) {
    const double precision = (options_.is_second ? second_switch_roundings : switch_roundings) *
                             epsilon * (std::abs(leg_.at) + wide);
    Window passing;
    for (double narrow = 0; wide - narrow > precision && wide > narrowest();) {
      const double width = (narrow + wide) / 2;
      Window window = trail_.attempt(leg_.at + leg_.direction * width);
      const bool passes = window.quality.passes();
      (passes ? narrow : wide) = width;
      (passes ? passing : too_wide) = std::move(window);
      if (passes && !passing.quality.is_rough && passing.quality.excess > ample_excess) {
        width_ = width;
        trail_.accept(std::move(passing));
        return true;
      }
    }
    if (!passing.iterate) {
      return false;
    }
    trail_.accept(std::move(too_wide.quality.has_switched ? too_wide : passing));
    return true;
  }

  /// A second march only has to get as far as the first, on somewhat more panels.
  [[nodiscard]] bool is_hopeless(double goal) const {
    return is_too_slow(leg_, trail_.last_grid(), options_.is_second ? leg_.at : goal,
                       (options_.is_second ? 2 : 1) * problem_.max_unknowns);
  }

  bool goes_on() {
    return (leg_.cells.size() % panels_per_report != 0 ||
            problem_.proceed(leg_.cells.size(), leg_.dofs.size(), unbounded)) &&
           (!options_.watcher || options_.watcher(leg_));
  }

  FiniteProblem& problem_;
  Trail& trail_;
  Leg& leg_;
  const MarchOptions& options_;
  double width_ = 0;  // for the next panel
  int forced_ = 0;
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
    Trail trail(problem, initial, start, direction, options.is_second);
    if (!legs.empty()) {
      trail.start_like(legs.front());
    }
    Marcher(problem, trail, options).run();
    legs.push_back(std::move(trail.leg));
  }
  return legs;
}

}  // namespace tiba::detail
