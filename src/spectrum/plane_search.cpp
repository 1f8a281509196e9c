#include "spectrum/plane_search.hpp"

#include <map>
#include <numbers>
#include <variant>

#include "pencil/refused.hpp"
#include "polish/polish.hpp"
#include "spectrum/activity.hpp"
#include "spectrum/census_lanes.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {
namespace {

/// Spare estimates show that no nearer one was missed, and how much room the last one has.
constexpr int spares = 2;
/// An estimate has at least this many digits of its distance from the shift.
constexpr double estimate_error = 1e-6;
/// If an eigenvalue strays, the search starts again with modes resolved this much further.
constexpr double sharpening = 1e-3;
constexpr int most_sharpenings = 2;

/// A square is cut in three each way, so that one on the real axis has a child on it. Its shift is
/// then real, which is several times cheaper.
constexpr int cuts = 3;
/// The census of a square holds this many eigenvalues. One across which the modes gain more
/// half-waves than that is cut without a census, which would need room for them all.
constexpr int values_per_square = 12;
/// At a high index every census is dear. So many of the first one's cost are allowed beyond the
/// limit on work, up to a few times that.
constexpr double free_squares = 40;
constexpr double most_allowance = 2;
/// The outermost squares reach this far, in units of the first; and the smallest are this share of
/// their distance from zero.
constexpr double widest = 1e13;
constexpr double narrowest = 1e-12;

struct Square {
  Complex centre;
  double half_side = 0;
  bool is_outside = false;  // it stands for all the plane outside it

  [[nodiscard]] double radius() const { return std::numbers::sqrt2 * half_side; }
};

/// The estimates of one census share its panels.
struct SharedPanels {
  Vector edges;
  Polisher polisher;
};

struct Estimate {
  Lane lane;
  std::shared_ptr<SharedPanels> panels;
};

class PlaneSearch {
 public:
  PlaneSearch(FiniteProblem& problem, const Search& wanted, double unit, std::vector<Mode> known)
      : problem_(problem), wanted_(wanted), upper_(wanted), unit_(unit), modes_(std::move(known)) {
    upper_.shift = folded(wanted.shift);
  }

  /// `start` fills the queue, which is worked off up to the rank `limit`.
  Listing run(const std::function<void(PlaneSearch&)>& start, double limit) {
    try {
      do {
        queue_.clear();
        discs_.clear();
        certain_to_ = -unbounded;
        ending_ = {Status::no_solution, "the problem has no further eigenvalue"};
        start(*this);
      } while (!work_off(limit));
    } catch (const Refused& refused) {
      ending_ = broken_off(refused);
    }
    problem_.effort.work += fruitful_work_;
    return close_list(wanted_, std::move(modes_), complete_to_, ending_);
  }

  void start_at_shift() {
    CensusRequest request =
        request_for(upper_.shift, static_cast<int>(wanted_.count) + spares, wanted_.within);
    Census census = take_census(problem_, request);
    bool goes_on = wanted_.is_persistent;
    if (census.converged < count(census.values)) {
      frontier_ = census.values[census.converged];
    }
    Ending last = crowded();
    // A shorter list may fit.
    while (census.is_too_large) {
      goes_on = false;
      last = too_large(problem_.model, problem_.max_unknowns);
      request.wanted /= 2;
      if (request.wanted <= spares || last.is_refusal) {
        queue_.emplace(-unbounded, last);
        return;
      }
      census = take_census(problem_, request);
    }
    allowance_ = std::min(free_squares * (problem_.effort.work - work_at_start_),
                          most_allowance * work_limit(problem_.model));
    const double radius = std::min(census.radius, request.within) * (1 + estimate_error);
    certain_to_ = radius - std::abs(census.shift - upper_.shift) - std::abs(upper_.shift);
    enter(census, radius);
    if (std::isfinite(radius) && goes_on) {
      const double side = 2 * (radius > 0 ? radius : unit_);
      const bool is_on_axis = is_symmetric() && upper_.shift.imag() < side;
      const Complex centre = is_on_axis ? upper_.shift.real() : upper_.shift;
      first_side_ = side + (is_on_axis ? upper_.shift.imag() : 0.0);
      push_parts({centre, first_side_}, true);
      push({centre, first_side_, true});
    } else if (std::isfinite(radius)) {
      queue_.emplace(certain_to_, last);
    }
  }

  void push(const Square& square) {
    const double side = square.half_side;
    const Complex nearest =
        square.is_outside
            ? square.centre + Complex(0, side)
            : Complex(std::clamp(upper_.from_left ? -unbounded : upper_.shift.real(),
                                 square.centre.real() - side, square.centre.real() + side),
                      std::clamp(upper_.shift.imag(), square.centre.imag() - side,
                                 square.centre.imag() + side));
    queue_.emplace(std::max(rank_of(upper_, nearest), certain_to_), square);
  }

 private:
  /// A real problem's spectrum is, so only the upper half of the plane is searched.
  [[nodiscard]] bool is_symmetric() const { return !problem_.model.is_complex; }

  [[nodiscard]] Complex folded(Complex value) const {
    return is_symmetric() ? Complex(value.real(), std::abs(value.imag())) : value;
  }

  [[nodiscard]] Ending crowded() const {
    return {Status::inaccurate,
            "the next eigenvalues could not be told apart; they may pile up, or the problem may be "
            "far from normal. A shift among them may help" +
                (frontier_ ? ", near " + value_text(*frontier_) : "")};
  }

  [[nodiscard]] CensusRequest request_for(Complex shift, int wanted, double within) const {
    return {.shift = shift,
            .wanted = wanted,
            .within = within,
            .unit = unit_,
            .accuracy = accuracy_,
            .edges = edges_};
  }

  /// Queues the estimates within a radius of a census's shift, which has no others.
  void enter(const Census& census, double radius) {
    discs_.emplace_back(census.shift, radius);
    const auto panels = std::make_shared<SharedPanels>(
        SharedPanels{census.edges, Polisher(problem_, census.scales)});
    for (Lane lane : lanes_of(census, unit_)) {
      if (std::abs(lane.centre - census.shift) <= radius + lane.radius) {
        lane.centre = folded(lane.centre);
        queue_.emplace(rank_of(upper_, lane.centre) - lane.radius - lane_share * lane.clearance,
                       Estimate{lane, panels});
      }
    }
  }

  /// Returns false if the search must start again.
  bool work_off(double limit) {
    while (!queue_.empty()) {
      const auto item = queue_.extract(queue_.begin());
      complete_to_ = std::max(complete_to_, std::min(item.key(), limit));
      if (item.key() > limit || item.key() >= last_rank(wanted_, modes_)) {
        ending_ = crowded();
        return true;
      }
      const std::optional<Polished> failed =
          std::visit([this](const auto& task) { return this->settle(task); }, item.mapped());
      if (failed) {
        ending_ = failed->failure;
        accuracy_ *= sharpening;
        edges_ = failed->edges;
        return !(failed->strayed && sharpenings_++ < most_sharpenings && problem_.spare_work() > 0);
      }
    }
    complete_to_ = limit;
    return true;
  }

  // Each of these gives what went wrong, if anything.

  static std::optional<Polished> settle(const Ending& ending) { return Polished{{}, ending}; }

  std::optional<Polished> settle(const Estimate& estimate) {
    const Lane& lane = estimate.lane;
    const auto is_member = [&lane](const Mode& mode) {
      return lane.stray(mode.value) <= lane_share;
    };
    if (std::count_if(modes_.begin(), modes_.end(), is_member) >= lane.members) {
      return std::nullopt;
    }
    Polished polished = estimate.panels->polisher.polish(lane, {}, estimate.panels->edges);
    if (polished.modes.empty()) {
      return polished;
    }
    std::erase_if(modes_,
                  [&](const Mode& mode) { return lane.stray(folded(mode.value)) <= lane_share; });
    for (Mode& mode : polished.modes) {
      if (is_symmetric() && lane.centre.imag() != 0) {
        modes_.push_back(conjugate_of(mode));
      }
      modes_.push_back(std::move(mode));
    }
    // The limit on work is for getting nowhere.
    fruitful_work_ += std::exchange(problem_.effort.work, work_at_start_) - work_at_start_;
    return std::nullopt;
  }

  std::optional<Polished> settle(const Square& square) {
    if (square.is_outside) {
      return widen(square);
    }
    const auto holds_it = [&square](const auto& disc) {
      return std::abs(square.centre - disc.first) + square.radius() <= disc.second;
    };
    if (std::any_of(discs_.begin(), discs_.end(), holds_it)) {
      return std::nullopt;
    }
    if (problem_.spare_work() + allowance_ <= 0 ||
        square.half_side < narrowest * std::abs(square.centre)) {
      return settle(crowded());
    }
    if (!is_surely_crowded(square)) {
      const Census census =
          take_census(problem_, request_for(square.centre, values_per_square, square.radius()));
      const double radius = square.radius() + std::abs(census.shift - square.centre);
      if (!census.is_too_large && census.radius >= radius) {
        enter(census, radius);
        return std::nullopt;
      }
    }
    push_parts(square, true);
    return std::nullopt;
  }

  std::optional<Polished> widen(const Square& inner) {
    if (inner.half_side > widest * first_side_) {
      return settle(none_further());
    }
    push_parts({inner.centre, cuts * inner.half_side}, false);
    push({inner.centre, cuts * inner.half_side, true});
    return std::nullopt;
  }

  void push_parts(const Square& square, bool with_middle) {
    const double step = 2 * square.half_side / cuts;
    for (int row = is_symmetric() && square.centre.imag() == 0 ? 0 : -1; row <= 1; ++row) {
      for (int column = -1; column <= 1; ++column) {
        if (with_middle || row != 0 || column != 0) {
          push({square.centre + step * Complex(column, row), step / 2});
        }
      }
    }
  }

  [[nodiscard]] bool is_surely_crowded(const Square& square) {
    if (square.centre.imag() != 0) {
      return false;
    }
    std::array<double, 5> counts{};
    for (int k = 0; k < count(counts); ++k) {
      counts[k] =
          activity_at(problem_, square.centre.real() + (k - 2) * square.radius() / 2).half_waves;
    }
    // The largest step is left out: it may be where a spiral begins to count as a wave.
    double total = 0;
    double most = 0;
    for (int k = 1; k < count(counts); ++k) {
      total += std::abs(counts[k] - counts[k - 1]);
      most = std::max(most, std::abs(counts[k] - counts[k - 1]));
    }
    return total - most > values_per_square;
  }

  FiniteProblem& problem_;
  const Search& wanted_;
  Spectrum upper_;  // with the shift folded
  double unit_;
  std::vector<Mode> modes_;
  double work_at_start_ = problem_.effort.work;
  double fruitful_work_ = 0;  // kept out of the effort until the search ends
  /// By a lower bound on the rank of what each may hold.
  std::multimap<double, std::variant<Ending, Estimate, Square>> queue_;
  std::vector<std::pair<Complex, double>> discs_;  // whose estimates have all been queued
  double certain_to_ = -unbounded;                 // the rank up to which the first disc holds all
  std::optional<Complex> frontier_;                // the nearest rough value of that disc's census
  double first_side_ = 0;
  double allowance_ = 0;  // of work, beyond the limit
  double accuracy_ = CensusRequest{}.accuracy;
  Vector edges_;
  int sharpenings_ = 0;
  double complete_to_ = -unbounded;
  Ending ending_;
};

}  // namespace

Listing nearest_modes(FiniteProblem& problem, const Search& wanted, double unit) {
  return PlaneSearch(problem, wanted, unit, {}).run(&PlaneSearch::start_at_shift, unbounded);
}

Listing leftmost_within(FiniteProblem& problem, const Spectrum& wanted, double unit, double extent,
                        double limit, std::vector<Mode> known) {
  const Search search{wanted};
  return PlaneSearch(problem, search, unit, std::move(known))
      .run(
          [extent](PlaneSearch& self) {
            self.push({0.0, extent});
          },
          limit);
}

}  // namespace tiba::detail
