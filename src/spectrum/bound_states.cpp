#include "spectrum/bound_states.hpp"

#include "pencil/refused.hpp"
#include "spectrum/gap_walk.hpp"

namespace tiba::detail {
namespace {

/// Enough for each to find that the last was too short.
constexpr int most_truncations = 12;
/// Once box modes show, so many truncations are searched for modes inside the continuum, which a
/// walk along the gaps would not see. Where there can be no such walk, more are.
constexpr int looks_before_walk = 3;
constexpr int looks_without_walk = 8;
/// Each costs about twice the last, so none starts after this share of the work limit.
constexpr double share_for_looks = 0.25;
/// Those searches ask for this many more, since box modes take most of the places.
constexpr long long box_spares = 12;
/// Without a walk, this share of the way to the nearest box mode is taken to be clear.
constexpr double clear_share = 0.9;

/// Searches about the shift itself.
class CentralSearch {
 public:
  CentralSearch(TruncatedSearch& search, const Spectrum& wanted, Coverage& coverage)
      : search_(search),
        wanted_(wanted),
        coverage_(coverage),
        request_{wanted, false},
        truncation_(search.first) {}

  void run() {
    note_complex(search_.solve(search_.first, {{wanted_.shift.real(), box_spares}, false}));
    if (!wanted_.from_left) {
      search_.make_room(truncation_, wanted_.shift);
    }
    for (int round = 0; round < most_truncations; ++round) {
      Listing listing = search_.solve(truncation_, request_);
      note_complex(listing);
      // A complex potential that grows gives the end of a truncation modes of its own, ever further
      // off the axis. The first truncation holds all the features that could bind one there.
      if (round == 0 && !search_.far.is_real()) {
        request_.extent = listing.extent;
      }
      const Room room = make_room_for(listing);
      if (room == Room::made) {
        continue;
      }
      const double needed = last_rank(wanted_, search_.found);
      std::erase_if(listing.modes, [&](const Mode& mode) {
        const bool is_left_to_walk =
            room == Room::none && may_walk() && search_.far.habitat(mode.value);
        return is_left_to_walk || rank_of(wanted_, mode.value) > needed;
      });
      search_.follow(truncation_, listing.modes);
      if (!(room == Room::none ? look_again_after(listing) : ask_again_after(listing))) {
        return;
      }
    }
  }

  /// A walk along the real axis would leave gaps in a complex spectrum, or in a periodic medium's.
  [[nodiscard]] bool may_walk() const {
    return !is_complex_ && !search_.far.is_periodic() && has_real_continuum_;
  }

 private:
  void note_complex(const Listing& listing) {
    is_complex_ = is_complex_ ||
                  std::any_of(listing.modes.begin(), listing.modes.end(), [](const Mode& mode) {
                    return std::abs(mode.value.imag()) > blur_of(mode);
                  });
  }

  [[nodiscard]] bool finds_real_continuum() const {
    const std::vector<Interval> gaps = search_.far.gaps(wanted_.shift.real());
    return gaps.size() != 1 || std::isfinite(gaps[0].from) || std::isfinite(gaps[0].to);
  }

  /// For the modes of a list, and for any other up to the last one's rank.
  Room make_room_for(const Listing& listing) {
    std::vector<Complex> values;
    if (wanted_.from_left && !listing.modes.empty()) {
      values = {listing.modes.front().value, listing.modes.back().value};
    } else if (!wanted_.from_left) {
      const Complex shift = wanted_.shift;
      const Complex last = listing.modes.empty() ? shift : listing.modes.back().value;
      const double radius = std::abs(last - shift);
      values = {last, shift, shift - radius, shift + radius,
                Complex(shift.real(), std::max(0.0, std::abs(shift.imag()) - radius))};
      // A complex problem's continuum may lie anywhere.
      if (!search_.far.is_real()) {
        values.back() = search_.far.slowest_on(shift, radius);
      }
    }
    Truncation longer = truncation_;
    Room room = Room::enough;
    for (const Complex value : values) {
      room = std::max(room, search_.make_room(longer, value));
    }
    truncation_ = room == Room::made ? longer : truncation_;
    return room;
  }

  /// After a list that keeps clear of the continuum, on a truncation with room for it.
  bool ask_again_after(const Listing& listing) {
    // Following a mode may have moved its eigenvalue a little.
    const double slack =
        listing.modes.empty() ? 0.0 : loosest_mode_accuracy * listing.modes.back().size;
    coverage_.complete_to = std::max(coverage_.complete_to, listing.complete_to + slack);
    if (listing.ending.status == Status::solved) {
      // Modes that live at the end of the truncation may have taken some of the places.
      request_.count += wanted_.count + 1;
      return last_rank(wanted_, search_.found) > coverage_.complete_to;
    }
    coverage_.ending = looks_ == 0 ? listing.ending : coverage_.ending;
    return listing.ending.status == Status::inaccurate && !may_walk() && looks_ == 0 &&
           !std::exchange(request_.is_persistent, true);
  }

  /// After a list that reaches the continuum.
  bool look_again_after(const Listing& listing) {
    if (!may_walk() && (looks_ > 0 || request_.is_persistent)) {
      coverage_ = {std::max(coverage_.complete_to, rank_clear_of_box_modes(listing)),
                   Coverage{}.ending};
    }
    if (request_.is_persistent || last_rank(wanted_, search_.found) <= coverage_.complete_to) {
      return false;
    }
    request_.count = wanted_.count + box_spares;
    truncation_.lengthen();
    return ++looks_ < (may_walk() ? looks_before_walk : looks_without_walk) &&
           search_.fatigue() < share_for_looks;
  }

  [[nodiscard]] double rank_clear_of_box_modes(const Listing& listing) const {
    const auto box = std::find_if(listing.modes.begin(), listing.modes.end(),
                                  [this](const Mode& mode) { return !search_.looks_bound(mode); });
    if (box == listing.modes.end() || box == listing.modes.begin()) {
      return box == listing.modes.end() ? listing.complete_to : -unbounded;
    }
    const double origin =
        rank_of(wanted_, wanted_.from_left ? listing.modes.front().value : wanted_.shift);
    return std::lerp(origin, rank_of(wanted_, box->value), clear_share);
  }

  TruncatedSearch& search_;
  const Spectrum& wanted_;
  Coverage& coverage_;
  Search request_;
  Truncation truncation_;
  bool has_real_continuum_ = finds_real_continuum();
  bool is_complex_ = false;
  int looks_ = 0;
};

void cover(TruncatedSearch& search, const Spectrum& wanted, Coverage& coverage) {
  CentralSearch central(search, wanted, coverage);
  central.run();
  if (last_rank(wanted, search.found) > coverage.complete_to && !coverage.ending.is_refusal &&
      central.may_walk()) {
    const double before = coverage.complete_to;
    coverage = walk_gaps(search, wanted);
    coverage.complete_to = std::max(coverage.complete_to, before);
  }
}

/// No walk gets a complex problem's list past a continuum, but modes may have been seen beyond it.
std::string advice_for_rest(const Spectrum& wanted, const std::vector<Mode>& found,
                            double complete_to) {
  std::string seen;
  for (const Mode& mode : found) {
    if (rank_of(wanted, mode.value) > complete_to) {
      seen += (seen.empty() ? ", such as the one near " : " or ") + value_text(mode.value);
    }
  }
  return ". A complex problem's list stops at a continuum, so give a shift nearer to the "
         "eigenvalues that you want" +
         seen;
}

}  // namespace

Listing bound_states(const Model& model) {
  Coverage coverage;
  std::optional<TruncatedSearch> search;
  try {
    cover(search.emplace(model), model.spectrum, coverage);
  } catch (const Refused& refused) {
    coverage.ending = broken_off(refused);
  }
  if (!search) {
    return {{}, coverage.ending};
  }
  if (search->doubtful_rank < coverage.complete_to && !coverage.ending.is_refusal) {
    coverage.ending = {
        Status::inaccurate,
        "the next mode did not settle on ever longer truncations; it may decay slowly or "
        "not at all, or the far conditions may bind a mode of their own, which others "
        "on another unknown would not"};
  }
  if (!search->far.is_real() && coverage.ending.message == Coverage{}.ending.message) {
    coverage.ending.message += advice_for_rest(model.spectrum, search->found, coverage.complete_to);
  }
  return close_list(model.spectrum, std::move(search->found),
                    std::min(coverage.complete_to, search->doubtful_rank), coverage.ending);
}

}  // namespace tiba::detail
