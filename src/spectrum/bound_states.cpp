#include "spectrum/bound_states.hpp"

#include "pencil/refused.hpp"
#include "spectrum/gap_walk.hpp"

namespace tiba::detail {
namespace {

/// Enough for each to find that the last was too short.
constexpr int most_truncations = 12;
/// Once box modes show, so many more truncations are searched for modes inside the continuum or off
/// the real axis, which a walk along the gaps would not see. A periodic medium has no such walk.
constexpr int looks_past_box_modes = 3;
constexpr int looks_in_periodic_medium = 8;
/// Those searches ask for this many more, since box modes take most of the places.
constexpr long long box_spares = 12;
/// In a periodic medium, this share of the way to the nearest box mode is taken to be clear.
constexpr double clear_share = 0.75;

class CentralSearch {
 public:
  CentralSearch(TruncatedSearch& search, const Spectrum& wanted)
      : search_(search), wanted_(wanted), request_{wanted}, truncation_(search.first) {}

  /// Searches about the shift itself. Returns false if the continuum is in the way.
  bool run(Coverage& coverage) {
    if (!wanted_.from_left) {
      cover(wanted_.shift);
    }
    const int most_looks =
        search_.far.is_periodic() ? looks_in_periodic_medium : looks_past_box_modes;
    for (int round = 0, looks = 0; round < most_truncations && looks < most_looks; ++round) {
      Listing listing = search_.solve(truncation_, request_);
      const Reach reach = reach_of(listing);
      if (reach == Reach::lengthened) {
        continue;
      }
      std::erase_if(listing.modes, [&](const Mode& mode) {
        return rank(mode.value) > last_rank(wanted_, search_.found);
      });
      search_.follow(truncation_, listing.modes);
      if (reach == Reach::clear) {
        coverage = {listing.complete_to, listing.ending};
        if (listing.ending.status != Status::solved ||
            last_rank(wanted_, search_.found) < unbounded) {
          coverage.complete_to += same_eigenvalue(loosest_mode_accuracy) * size_of_last(listing);
          // A list that ends early may have met the cluster of the box modes.
          return listing.ending.status != Status::inaccurate || listing.ending.is_refusal ||
                 search_.far.is_periodic() || !has_continuum();
        }
        // Modes that live at the end of the truncation have taken some of the places.
        request_.count += wanted_.count + 1;
        continue;
      }
      if (search_.far.is_periodic() && looks > 0) {
        coverage.complete_to = clear_rank(listing);
        if (last_rank(wanted_, search_.found) <= coverage.complete_to) {
          return true;
        }
      }
      request_ = {wanted_, Resolve::give_up};
      request_.count += box_spares;
      looks += search_.has_work_to_spare() ? 1 : most_looks;
      truncation_.lengthen();
    }
    return search_.far.is_periodic();
  }

 private:
  enum class Reach { clear, lengthened, meets_continuum };

  [[nodiscard]] double rank(Complex value) const { return rank_of(wanted_, value); }

  static double size_of_last(const Listing& listing) {
    return listing.modes.empty() ? 0.0 : listing.modes.back().size;
  }

  [[nodiscard]] bool has_continuum() const {
    const std::vector<Interval> gaps = search_.far.gaps(wanted_.shift.real());
    return gaps.size() != 1 || std::isfinite(gaps[0].from) || std::isfinite(gaps[0].to);
  }

  Reach cover(Complex value) {
    const std::optional<Interval> habitat = search_.far.habitat(value);
    if (!habitat) {
      return Reach::meets_continuum;
    }
    return truncation_.cover(*habitat) ? Reach::lengthened : Reach::clear;
  }

  /// Lengthens the truncation for the modes of a list, and for any other up to the last one's rank.
  Reach reach_of(const Listing& listing) {
    std::vector<Complex> values;
    if (!listing.modes.empty()) {
      const Complex last = listing.modes.back().value;
      const double radius = std::abs(last - wanted_.shift);
      values =
          wanted_.from_left
              ? std::vector{listing.modes.front().value, last}
              : std::vector{last, wanted_.shift - radius, wanted_.shift + radius, wanted_.shift,
                            Complex(wanted_.shift.real(),
                                    std::max(0.0, std::abs(wanted_.shift.imag()) - radius))};
    }
    const auto lacks_habitat = [this](Complex value) { return !search_.far.habitat(value); };
    if (std::any_of(values.begin(), values.end(), lacks_habitat) ||
        (listing.modes.empty() && !wanted_.from_left && lacks_habitat(wanted_.shift))) {
      return Reach::meets_continuum;
    }
    Reach reach = Reach::clear;
    for (const Complex value : values) {
      reach = std::max(reach, cover(value));
    }
    return reach;
  }

  /// Short of the nearest box mode, and of the end of the list.
  [[nodiscard]] double clear_rank(const Listing& listing) const {
    const auto box = std::find_if(listing.modes.begin(), listing.modes.end(),
                                  [this](const Mode& mode) { return !search_.looks_bound(mode); });
    if (box == listing.modes.end() || box == listing.modes.begin()) {
      return box == listing.modes.end() ? listing.complete_to : -unbounded;
    }
    const double origin = rank(wanted_.from_left ? listing.modes.front().value : wanted_.shift);
    return origin + clear_share * (rank(box->value) - origin);
  }

  TruncatedSearch& search_;
  const Spectrum& wanted_;
  Search request_;
  Truncation truncation_;
};

}  // namespace

Listing bound_states(const Model& model) {
  Coverage coverage{
      -unbounded,
      {Status::inaccurate,
       "no further mode that decays was found; the spectrum may be continuous there"}};
  std::optional<TruncatedSearch> search;
  try {
    search.emplace(model);
    if (!CentralSearch(*search, model.spectrum).run(coverage)) {
      const double before = coverage.complete_to;
      coverage = walk_gaps(*search, model.spectrum);
      coverage.complete_to = std::max(coverage.complete_to, before);
    }
  } catch (const Refused& refused) {
    coverage.ending = {refused.status, refused.message, true};
  }
  if (!search) {
    return {{}, coverage.ending};
  }
  if (search->doubtful_rank < coverage.complete_to) {
    coverage = {search->doubtful_rank,
                {Status::inaccurate,
                 "the next mode did not settle on ever longer truncations; it "
                 "may decay too slowly, so loosen the tolerance"}};
  }
  return close_list(model.spectrum, std::move(search->found), coverage.complete_to,
                    coverage.ending);
}

}  // namespace tiba::detail
