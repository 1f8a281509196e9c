#include "spectrum/index_walk.hpp"

#include <map>

#include "infinite/truncation.hpp"
#include "numeric/text.hpp"
#include "pencil/refused.hpp"
#include "polish/polish.hpp"
#include "step/size_limits.hpp"
#include "sturm/mode_edges.hpp"
#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

using Kind = SpectralEdge::Kind;

/// A lane is this many times further from the next estimate than it is wide, so that inverse
/// iteration gains most of a digit with each step. Nor does it end within a thousand roundings.
constexpr double isolation = 10;
constexpr double least_gap = 1e3 * epsilon;
/// A lane wider than this share of the spacing may swallow the whole spectrum, and sharper
/// estimates may part it.
constexpr double widest_lane = 0.03;
constexpr long long most_members = 1000;
/// No grid within the ceiling holds a mode with more zeros.
constexpr double highest_index = 1e7;

/// The eigenvalues from index `first` to `last`.
struct IndexedLane : Lane {
  long long first = 0;
  long long last = 0;
};

class Walk {
 public:
  Walk(FiniteProblem& problem, Levels& levels, bool can_sharpen)
      : problem_(problem),
        wanted_(problem.model.spectrum),
        levels_(levels),
        can_sharpen_(can_sharpen),
        polisher_(problem, {1.0}) {}

  WalkResult run() {
    try {
      walk();
    } catch (const CannotCount&) {
      if (found_.empty()) {
        throw;
      }
      ending_ = {Status::inaccurate,
                 "the next mode reaches further than the equation can be followed"};
    } catch (const Refused& refused) {
      ending_ = broken_off(refused);
    }
    if (!ending_.is_refusal && !to_cover_ && !levels_.are_consistent()) {
      found_.clear();
      ending_ = {Status::inaccurate,
                 "finer samples of the equation keep changing the number of eigenvalues; name its "
                 "narrow features with breakpoints"};
      needs_sharper_ = true;
    }
    std::vector<Mode> modes;
    for (auto& [index, mode] : found_) {
      modes.push_back(std::move(mode));
    }
    return {close_list(wanted_, std::move(modes), complete_to_, ending_), needs_sharper_,
            to_cover_};
  }

 private:
  void walk() {
    if (std::optional<Ending> obstacle = obstacle_at_start()) {
      ending_ = *std::move(obstacle);
      return;
    }
    if (lies_outside(std::min<double>(up_ + wanted_.count, levels_.total()) - 1)) {
      return;
    }
    while (true) {
      const double below = least_rank(down_);
      const double above = least_rank(up_);
      complete_to_ = std::min(below, above);
      if (complete_to_ >= last_rank(wanted_, ranks_)) {
        ending_ = exhausted();
        return;
      }
      if (!take(below < above ? down_ : up_)) {
        return;
      }
    }
  }

  [[nodiscard]] std::string end_text() const {
    const Interval whole = problem_.model.interval;
    const double end = levels_.edge().end == 0 ? whole.from : whole.to;
    return "x = " + (std::isinf(end) ? std::string(end < 0 ? "-" : "") + "infinity" : place(end));
  }

  /// Finds where the walk starts.
  std::optional<Ending> obstacle_at_start() {
    const Kind kind = levels_.edge().kind;
    if (kind == Kind::bottomless) {
      const std::string cause =
          "whatever the eigenvalue, solutions oscillate without end towards " + end_text();
      return wanted_.from_left ? no_left_end(cause)
                               : Ending{Status::no_solution, cause + ", so no mode is singled out"};
    }
    if (wanted_.from_left) {
      return levels_.sign() < 0
                 ? std::optional(no_left_end("the eigenvalues fall as the modes gain zeros"))
                 : std::nullopt;
    }
    const double target = levels_.sign() * wanted_.shift.real();
    if (kind == Kind::pile && target >= levels_.top()) {
      return piling_up();
    }
    const double below = levels_.count_below(target);
    if (!(below < highest_index)) {
      return too_large(problem_.model, size_ceiling(problem_.model));
    }
    up_ = static_cast<long long>(below);
    down_ = up_ - 1;
    return std::nullopt;
  }

  /// Asks for a longer truncation if a mode reaches beyond this one, whose data alone is surveyed.
  bool lies_outside(const Slicing& slicing) {
    const Interval part = habitat(slicing);
    if (part.from < problem_.domain.from || part.to > problem_.domain.to) {
      to_cover_ = part;
    }
    return to_cover_.has_value();
  }

  /// The same for the highest mode that may be wanted, which spares the walk a late restart.
  bool lies_outside(double index) {
    try {
      const auto level = is_finite(problem_.model.interval)
                             ? std::nullopt
                             : levels_.at(static_cast<long long>(index));
      return level && lies_outside(levels_.slicing_for(level->value));
    } catch (const CannotCount&) {
      return false;
    }
  }

  /// A lower bound on the rank of the eigenvalue of that index, and of those beyond it.
  double least_rank(long long index) {
    if (index < 0 || static_cast<double>(index) >= levels_.total()) {
      return unbounded;
    }
    const std::optional<Level> level = levels_.at(index);
    return level ? rank_of(wanted_, levels_.sign() * level->value) - lane_share * level->spacing
                 : rank_of(wanted_, levels_.sign() * levels_.top());
  }

  [[nodiscard]] Ending exhausted() const {
    const auto total = static_cast<long long>(std::min(levels_.total(), highest_index));
    return {Status::no_solution,
            "the problem has " + (total == 0 ? "no" : "only " + std::to_string(total)) +
                (total == 1 ? " eigenvalue" : " eigenvalues") + "; from " +
                brief(levels_.sign() * levels_.limit()) + " on, the spectrum is continuous"};
  }

  /// Empty if it grows too wide.
  std::optional<IndexedLane> lane_around(long long index, const Level& level) {
    IndexedLane lane{{}, index, index};
    double low = level.value;
    double high = level.value;
    while (lane.last - lane.first < most_members &&
           !(can_sharpen_ && high - low > widest_lane * level.spacing)) {
      const std::optional<Level> before = levels_.at(lane.first - 1);
      const std::optional<Level> after = levels_.at(lane.last + 1);
      const double below = before ? low - before->value : unbounded;
      const double above = (after ? after->value : levels_.edge().at) - high;
      const double needed = std::max({levels_.accuracy() * level.spacing, isolation * (high - low),
                                      least_gap * std::abs(level.value)});
      if (before && below < needed) {
        --lane.first;
        low = std::min(low, before->value);
      } else if (after && above < needed) {
        ++lane.last;
        high = std::max(high, after->value);
      } else {
        static_cast<Lane&>(lane) = {levels_.sign() * (low + high) / 2,
                                    static_cast<int>(lane.last - lane.first + 1), (high - low) / 2,
                                    std::min(below, above)};
        return lane;
      }
    }
    return std::nullopt;
  }

  /// Returns false, and says why, if the lane's modes cannot be had.
  bool solve(const IndexedLane& lane) {
    const double lambda = levels_.sign() * lane.centre.real();
    const Slicing& slicing = levels_.slicing_for(lambda);
    if (lies_outside(slicing)) {
      return false;
    }
    const ModePanels panels = mode_panels(problem_, slicing, lambda, learned_);
    if (panels.edges.empty()) {
      ending_ = too_large(problem_.model, problem_.max_unknowns);
      return false;
    }
    const bool same_as_before = panels.edges.size() == first_edges_.size() &&
                                panels.edges.front() == first_edges_.front() &&
                                panels.edges.back() == first_edges_.back();
    first_edges_ = same_as_before ? first_edges_ : panels.edges;
    Polished polished = polisher_.polish(lane, {true, panels.decay_rates}, first_edges_);
    if (polished.edges != first_edges_) {
      learned_ = std::move(polished.edges);
      first_edges_.clear();
    }
    std::sort(polished.modes.begin(), polished.modes.end(), [this](const Mode& a, const Mode& b) {
      return levels_.sign() * (a.value.real() - b.value.real()) < 0;
    });
    for (int k = 0; k < count(polished.modes); ++k) {
      found_.insert_or_assign(lane.first + k, std::move(polished.modes[k]));
    }
    ending_ = std::move(polished.failure);
    needs_sharper_ = polished.modes.empty() && polished.strayed;
    return !polished.modes.empty();
  }

  /// Moves the walk past one index.
  bool take(long long index) {
    if (!found_.contains(index)) {
      const std::optional<Level> level = levels_.at(index);
      const auto lane = level ? lane_around(index, *level) : std::nullopt;
      if (!lane) {
        ending_ = {Status::inaccurate, "the next eigenvalue cannot be told from those beside it"};
        needs_sharper_ = true;
      }
      if (!lane || !solve(*lane)) {
        return false;
      }
    }
    ranks_.push_back(rank_of(wanted_, found_.at(index).value));
    (index == up_ ? up_ : down_) += index == up_ ? 1 : -1;
    return true;
  }

  FiniteProblem& problem_;
  const Spectrum& wanted_;
  Levels& levels_;
  bool can_sharpen_;
  Polisher polisher_;
  long long down_ = -1;  // the next index in each direction
  long long up_ = 0;
  Vector ranks_;                     // of the eigenvalues between them
  Vector first_edges_;               // of the latest lane, unless they had to be refined
  Vector learned_;                   // the latest that were
  std::map<long long, Mode> found_;  // by index
  double complete_to_ = -unbounded;  // the rank up to which none is missing from those
  Ending ending_;
  bool needs_sharper_ = false;
  std::optional<Interval> to_cover_;
};

}  // namespace

WalkResult walk_indices(FiniteProblem& problem, Levels& levels, bool can_sharpen) {
  return Walk(problem, levels, can_sharpen).run();
}

}  // namespace tiba::detail
