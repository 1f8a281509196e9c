#include "spectrum/gap_walk.hpp"

namespace tiba::detail {
namespace {

/// A disc takes this share of the way to the continuum. Box modes then leave it alone, and its own
/// modes decay at least half as fast as at its centre.
constexpr double disc_share = 0.7;
/// In natural sizes. A state bound by less than the first is not told from the continuum, and none
/// is sought beyond the second.
constexpr double weakest_binding = 1e-10;
constexpr double farthest = 1e10;
/// Nor is one told from an edge within this share of it.
constexpr double edge_rounding = 1e-12;

/// How far one direction of one gap has been covered.
struct Front {
  Interval gap;
  double at;
  double end;
  bool is_crowded = false;  // the last disc was cut short by its number of states
};

class GapWalk {
 public:
  GapWalk(TruncatedSearch& search, const Spectrum& wanted) : search_(search), wanted_(wanted) {}

  Coverage run() {
    const std::vector<Interval> gaps = search_.far.gaps(wanted_.shift.real());
    if (wanted_.from_left && (gaps.empty() || std::isfinite(gaps.front().from))) {
      return {-unbounded, no_left_end("it is continuous, however far to the left")};
    }
    std::for_each(gaps.begin(), gaps.end(), [this](const Interval& gap) { open_fronts(gap); });
    for (search_.rest(); !fronts_.empty();) {
      const auto front =
          std::min_element(fronts_.begin(), fronts_.end(), [this](const Front& a, const Front& b) {
            return rank_of(wanted_, a.at) < rank_of(wanted_, b.at);
          });
      const double rank = rank_of(wanted_, front->at);
      if (rank >= std::min(last_rank(wanted_, search_.found), search_.doubtful_rank) ||
          search_.fatigue() > 1) {
        return {rank,
                {Status::inaccurate,
                 "the search for further modes took too long; give a shift near them"}};
      }
      const std::size_t known = search_.found.size();
      if (std::optional<Ending> obstacle = advance(*front)) {
        return {rank, *std::move(obstacle)};
      }
      if (search_.found.size() > known) {
        search_.rest();
      }
      std::erase_if(fronts_, [](const Front& each) { return each.at == each.end; });
    }
    return {unbounded,
            {Status::inaccurate,
             "no further real eigenvalue lies outside the continuous spectrum; any others are "
             "sought only near the shift"}};
  }

 private:
  /// How near to an edge of the continuum a state can be told from it.
  [[nodiscard]] double margin_at(double edge) const {
    return weakest_binding * search_.far.unit() + edge_rounding * std::abs(edge);
  }

  void open_fronts(const Interval& gap) {
    const double unit = search_.far.unit();
    const auto inside = [&](double edge, double inwards) {
      return std::isinf(edge) ? -inwards * (farthest * unit + std::abs(wanted_.shift))
                              : edge + inwards * margin_at(edge);
    };
    const double low = inside(gap.from, 1);
    const double high = inside(gap.to, -1);
    const double start =
        wanted_.from_left ? low : std::max(low, std::min(high, wanted_.shift.real()));
    for (const double end : {low, high}) {
      if (low < high && end != start) {
        fronts_.push_back({gap, start, end});
      }
    }
  }

  /// Returns what keeps the front from moving on.
  std::optional<Ending> advance(Front& front) {
    const double heading = front.end > front.at ? 1 : -1;
    const double behind = std::abs(front.at - (heading > 0 ? front.gap.from : front.gap.to));
    const double ahead = std::abs(front.at - (heading > 0 ? front.gap.to : front.gap.from));
    if (behind < ahead && search_.far.has_distant_waves(front.at) &&
        behind < 2 * margin_at(front.at)) {
      return piling_up();
    }
    // The disc reaches back to the front, unless it would then hold too many states.
    const double own_size = std::abs(front.at) + search_.far.unit();
    const double lead =
        std::min({behind * disc_share / (1 - disc_share), ahead * disc_share / (1 + disc_share),
                  std::isinf(behind) && std::isinf(ahead) ? own_size : unbounded});
    const double centre = front.at + (front.is_crowded ? 0.0 : heading * lead);
    Truncation truncation = search_.first;
    for (const double rim : {centre - lead, centre + lead}) {
      search_.make_room(truncation, rim);
    }
    const Listing listing = search_.solve(truncation, {{centre, wanted_.count + 1}, false, lead});
    const double radius = std::min(lead, listing.complete_to + std::abs(centre));
    const bool joins = front.is_crowded ? radius > 0 : radius >= lead * (1 - edge_rounding);
    if (!joins && std::exchange(front.is_crowded, true)) {
      return listing.ending;
    }
    if (joins) {
      search_.follow(truncation, listing.modes);
      front.is_crowded = radius < lead;
      front.at =
          heading > 0 ? std::min(centre + radius, front.end) : std::max(centre - radius, front.end);
    }
    return std::nullopt;
  }

  TruncatedSearch& search_;
  const Spectrum& wanted_;
  std::vector<Front> fronts_;
};

}  // namespace

Coverage walk_gaps(TruncatedSearch& search, const Spectrum& wanted) {
  return GapWalk(search, wanted).run();
}

}  // namespace tiba::detail
