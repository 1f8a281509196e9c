#include "spectrum/nearest_modes.hpp"

#include "pencil/refused.hpp"
#include "polish/polish.hpp"
#include "spectrum/census_lanes.hpp"
#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

/// Spare estimates show that no nearer one was missed, and how much room the last one has.
constexpr int first_spares = 2;
/// Each move of the shift covers three quarters of the way, so these cross forty decades.
constexpr int most_discs = 80;
/// If an eigenvalue strays, the census resolves the modes this much further, a few times.
constexpr double sharpening = 1e-3;
constexpr int most_sharpenings = 2;
/// An estimate has at least this many digits of its distance from the shift.
constexpr double estimate_error = 1e-6;

/// The spectrum looks real if, out to this factor beyond the first rough value, the converged
/// values lie on the axis and the rough ones within this share of their distance from it.
constexpr double look_beyond = 1.5;
constexpr double rough_height = 0.1;

bool looks_real(const Census& census) {
  const auto distance = [&](int k) { return std::abs(census.values[k] - census.shift); };
  const int frontier = std::min(census.converged, count(census.values) - 1);
  for (int k = 0; k < count(census.values) && distance(k) <= look_beyond * distance(frontier);
       ++k) {
    const double share = k < census.converged ? estimate_error : rough_height;
    if (std::abs(census.values[k].imag()) > share * distance(k)) {
      return false;
    }
  }
  return true;
}

class DiscSearch {
 public:
  DiscSearch(FiniteProblem& problem, const Search& wanted, double unit)
      : problem_(problem),
        wanted_(wanted),

        request_{.shift = wanted.shift,
                 .wanted = static_cast<int>(wanted.count) + first_spares,
                 .within = wanted.within,
                 .unit = unit},
        low_(wanted.shift.real()),
        high_(low_) {}

  Listing run() {
    try {
      for (int discs = 0; discs < most_discs && search_one_disc(); ++discs) {
      }
    } catch (const Refused& refused) {
      ending_ = {refused.status, refused.message, true};
    }
    return close_list(wanted_, std::move(modes_), complete_to_, ending_);
  }

 private:
  [[nodiscard]] double rank(Complex value) const { return rank_of(wanted_, value); }

  [[nodiscard]] double needed_rank() const {
    return std::min(last_rank(wanted_, modes_), wanted_.within - std::abs(wanted_.shift));
  }

  /// The part of the real axis that the discs cover, with this one.
  [[nodiscard]] Interval covered_with(const Census& census) const {
    const double height = std::abs(census.shift.imag());
    const double half =
        std::sqrt(std::max(0.0, census.radius - height)) * std::sqrt(census.radius + height);
    const double centre = census.shift.real();
    const bool joins = centre - half <= high_ && centre + half >= low_;
    return joins ? Interval{std::min(low_, centre - half), std::max(high_, centre + half)}
                 : Interval{low_, high_};
  }

  /// Up to which rank there is no eigenvalue but those seen, with this census.
  [[nodiscard]] double reach_of(const Census& census) const {
    if (std::isinf(census.radius)) {
      return unbounded;
    }
    if (has_moved_) {
      const auto [low, high] = covered_with(census);
      return std::min(rank(low), rank(high));
    }
    const double radius = census.radius - std::abs(census.shift - wanted_.shift);
    return radius * (1 + estimate_error) - std::abs(wanted_.shift);
  }

  /// Solves for the lanes that the list may need. Gives the first that fails, and its rank.
  std::optional<std::pair<Polished, double>> polish_lanes(const Census& census) {
    std::vector<Lane> lanes = lanes_of(census, request_.unit);
    const auto least_rank = [this](const Lane& lane) {
      return rank(lane.centre) - lane.radius - lane_share * lane.clearance;
    };
    std::stable_sort(lanes.begin(), lanes.end(),
                     [&](const Lane& a, const Lane& b) { return least_rank(a) < least_rank(b); });
    Polisher polisher(problem_, census.scales);
    for (const Lane& lane : lanes) {
      if (least_rank(lane) > needed_rank()) {
        break;
      }
      const auto is_member = [&lane](const Mode& mode) {
        return lane.stray(mode.value) <= lane_share;
      };
      if (std::count_if(modes_.begin(), modes_.end(), is_member) >= lane.members) {
        continue;
      }
      complete_to_ = std::max(complete_to_, std::min(reach_of(census), least_rank(lane)));
      Polished polished = polisher.polish(lane, {}, census.edges);
      if (polished.modes.empty()) {
        return std::pair(std::move(polished), least_rank(lane));
      }
      std::erase_if(modes_, is_member);
      std::move(polished.modes.begin(), polished.modes.end(), std::back_inserter(modes_));
    }
    return std::nullopt;
  }

  /// Returns false once the list is whole, or cannot be made longer.
  bool search_one_disc() {
    const Census census = take_census(problem_, request_);
    if (census.is_too_large) {
      ending_ = too_large(problem_.model, problem_.max_unknowns);
      return shrink_request();
    }
    if (has_moved_ && wanted_.resolve == Resolve::persist && !looks_real(census)) {
      return search_longer();
    }
    if (auto failure = polish_lanes(census)) {
      auto& [polished, failed_rank] = *failure;
      if (failed_rank <= reach_of(census)) {
        ending_ = std::move(polished.failure);
        request_.accuracy *= sharpening;
        request_.edges = std::move(polished.edges);
        return polished.strayed && sharpenings_++ < most_sharpenings && problem_.spare_work() > 0;
      }
    }
    complete_to_ = std::max(complete_to_, reach_of(census));
    if (std::isinf(census.radius)) {
      ending_ = {
          Status::no_solution,
          "the problem has no " + std::string(modes_.empty() ? "" : "further ") + "eigenvalue"};
      return false;
    }
    return complete_to_ < needed_rank() && !has_shrunk_ && choose_next_disc(census);
  }

  /// A shorter list may fit.
  bool shrink_request() {
    has_shrunk_ = true;
    request_.wanted /= 2;
    return request_.wanted > first_spares && !ending_.is_refusal;
  }

  bool search_longer() {
    request_.shift = wanted_.shift;
    request_.edges.clear();
    has_moved_ = false;
    return wanted_.resolve != Resolve::give_up &&
           std::exchange(request_.patience, Patience::full) != Patience::full;
  }

  bool choose_next_disc(const Census& census) {
    ending_ = {Status::inaccurate,
               "the next eigenvalues lie too close together, as seen from the shift, to be told "
               "apart; they may pile up there, or a shift among them may help",
               false, true};
    if (problem_.spare_work() <= 0 && discs_after_limit_++ > 0) {
      return false;
    }
    if (census.converged == request_.wanted && !has_moved_) {
      request_.wanted += request_.wanted / 2 + first_spares;
      request_.edges = census.edges;
      return true;
    }
    const bool may_move = wanted_.resolve == Resolve::follow_real_axis ||
                          (wanted_.resolve == Resolve::persist &&
                           request_.patience != Patience::full && looks_real(census));
    if (!may_move) {
      return search_longer();
    }
    const auto [low, high] = covered_with(census);
    low_ = low;
    high_ = high;
    has_moved_ = true;
    request_.shift = rank(low) < rank(high) ? low : high;
    request_.edges.clear();
    return true;
  }

  FiniteProblem& problem_;
  const Search& wanted_;
  CensusRequest request_;
  double low_;  // the part of the real axis that earlier discs cover
  double high_;
  bool has_moved_ = false;
  bool has_shrunk_ = false;
  int sharpenings_ = 0;
  int discs_after_limit_ = 0;
  std::vector<Mode> modes_;
  double complete_to_ = -unbounded;
  Ending ending_;
};

}  // namespace

Listing nearest_modes(FiniteProblem& problem, const Search& wanted, double unit) {
  return DiscSearch(problem, wanted, unit).run();
}

}  // namespace tiba::detail
