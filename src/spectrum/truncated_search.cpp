#include "spectrum/truncated_search.hpp"

#include "pencil/refused.hpp"
#include "spectrum/finite_spectrum.hpp"
#include "step/size_limits.hpp"
#include "verdict/checklist.hpp"

namespace tiba::detail {
namespace {

/// Leakage is sampled over the outer 15% of the truncation, at a spacing that no box mode shares.
constexpr int leakage_samples = 50;
constexpr double leakage_spacing = 0.0031;
/// The lowest box mode leaks about twice this. But the waves of a continuum may decay as a power,
/// so inside one a mode must leak far less.
constexpr double bound_leakage = 0.25;
constexpr double embedded_leakage = 1e-3;

/// An exponential fades within a step or two of looking bound. A power may need these.
constexpr int most_steps = 8;
/// Modes this close, beside their size, are followed together, since they may change places.
constexpr double cluster_distance = 1e-4;

/// A mode that lives at the end of a truncation is below this in the middle.
constexpr double absent_share = 1e-3;
/// A habitat ends where a mode has faded, and the leakage is sampled short of that.
constexpr double habitat_margin = 1.2;

/// Relative to its largest magnitude.
double size_within(const Mode& mode, Interval part) {
  double inside = 0;
  double size = 0;
  for (const CurvePointer& curve : mode.real.profile.unknowns) {
    size = std::max(size, magnitude(*curve));
    for (int i = 0; i <= leakage_samples; ++i) {
      inside = std::max(
          inside,
          std::abs(value_at(*curve, std::lerp(part.from, part.to, 1.0 * i / leakage_samples))));
    }
  }
  return inside / size;
}

/// The largest of any unknown, relative to its size.
double leakage_of(const Mode& mode) {
  Scales leaks(mode.real.profile.unknowns.size());
  Scales sizes(leaks.size());
  for (const Profile* const part : {&mode.real.profile, &mode.imaginary}) {
    for (int j = 0; j < count(part->unknowns); ++j) {
      const Curve& curve = *part->unknowns[j];
      const Mesh& mesh = *curve.mesh;
      sizes[j] = std::max(sizes[j], magnitude(curve));
      for (int i = 0; i < leakage_samples; ++i) {
        const double inwards = leakage_spacing * i * (mesh.edges.back() - mesh.edges.front());
        leaks[j] = std::max(
            {leaks[j],
             mesh.endless[0] ? std::abs(value_at(curve, mesh.edges.front() + inwards)) : 0.0,
             mesh.endless[1] ? std::abs(value_at(curve, mesh.edges.back() - inwards)) : 0.0});
      }
    }
  }
  const double least_size = least_share_in_mode * largest(sizes.data(), count(sizes));
  double worst = 0;
  for (int j = 0; j < count(leaks); ++j) {
    worst = std::max(worst, leaks[j] / std::max(sizes[j], least_size));
  }
  return worst;
}

/// The relative distance to the nearest of their eigenvalues.
double change_from(const std::vector<Mode>& earlier, const Mode& mode) {
  double least = unbounded;
  for (const Mode& other : earlier) {
    least = std::min(least, std::abs(other.value - mode.value));
  }
  return least / mode.size;
}

}  // namespace

Listing TruncatedSearch::solve(const Truncation& truncation, const Search& wanted) {
  Effort effort;
  Listing listing = modes_on(model_, truncation.interval(), truncation.stages(), wanted, effort);
  work_ += effort.work;
  if (listing.ending.status == Status::not_finite || effort.stopped) {
    throw Refused{listing.ending.status, listing.ending.message};
  }
  for (Mode& mode : listing.modes) {
    mode.leakage = leakage_of(mode);
  }
  return listing;
}

bool TruncatedSearch::looks_bound(const Mode& mode) const {
  return mode.leakage <= embedded_leakage ||
         (mode.leakage <= bound_leakage && (far.is_periodic() || far.habitat(mode.value)));
}

void TruncatedSearch::follow_cluster(Truncation truncation, std::vector<Mode> modes) {
  const Mode start = modes.front();
  const double accuracy = mode_accuracy(tolerance_);
  const auto has_faded = [&](const Mode& mode) { return mode.leakage <= accuracy; };
  std::vector<Mode> settled =
      std::all_of(modes.begin(), modes.end(), has_faded) ? modes : std::vector<Mode>{};
  for (int step = 0; step < most_steps &&
                     (settled.empty() || !std::all_of(settled.begin(), settled.end(), has_faded));
       ++step) {
    truncation.lengthen();
    std::vector<Mode> later = solve(truncation, {{modes.front().value, count(modes)}, false}).modes;
    if (later.size() < modes.size() ||
        !std::all_of(later.begin(), later.end(),
                     [this](const Mode& mode) { return looks_bound(mode); })) {
      break;
    }
    bool passes = true;

    for (Mode& mode : later) {
      const BoundStateCandidate candidate{change_from(modes, mode), mode.leakage, accuracy};
      passes = passes && !first_objection(bound_state_checks, candidate);
      mode.error = std::max(mode.error, candidate.change);
      mode.real.error = std::max(mode.real.error, mode.error);
    }
    modes = std::move(later);
    settled = passes ? modes : settled;
  }
  // Inside a continuum, what does not fade is a resonance, however narrow.
  const bool is_embedded = !far.is_periodic() && !far.habitat(start.value);
  if (is_embedded && !std::all_of(settled.begin(), settled.end(), has_faded)) {
    return;
  }
  for (Mode& mode : settled) {
    mode.doubt(mode.leakage, tolerance_, unfaded_mode_text);
  }
  merge_modes(found, settled);
  merge_modes(found, conjugates_of(settled));
  if (settled.empty() && !is_embedded) {
    doubt(start);
  }
}

void TruncatedSearch::doubt(const Mode& mode) {
  doubtful_rank =
      std::min(doubtful_rank, rank_of(model_.spectrum, mode.value) - cluster_distance * mode.size);
}

Room TruncatedSearch::make_room(Truncation& truncation, Complex value) const {
  const std::optional<Interval> habitat = far.habitat(value);
  const auto widened = [centre = truncation.centre()](double at) {
    return centre + habitat_margin * (at - centre);
  };
  if (!habitat) {
    return Room::none;
  }
  return truncation.cover({widened(habitat->from), widened(habitat->to)}) ? Room::made
                                                                          : Room::enough;
}

void TruncatedSearch::follow(const Truncation& truncation, const std::vector<Mode>& modes) {
  std::vector<bool> taken(modes.size());
  for (std::size_t k = 0; k < modes.size(); ++k) {
    // A mode at the end of the truncation may have the eigenvalue of a true one, and mix with it.
    if (Truncation longer = truncation; !looks_bound(modes[k]) &&
                                        make_room(longer, modes[k].value) == Room::enough &&
                                        size_within(modes[k], first.interval()) > absent_share) {
      doubt(modes[k]);
    }
    std::vector<Mode> cluster;
    for (std::size_t other = k; other < modes.size() && (other == k || !cluster.empty()); ++other) {
      if (!taken[other] &&
          std::abs(modes[other].value - modes[k].value) <= cluster_distance * modes[k].size &&
          looks_bound(modes[other])) {
        cluster.push_back(modes[other]);
        taken[other] = true;
      }
    }
    const auto is_known = [&](const Mode& mode) {
      return copies_among(mode, found) >= copies_among(mode, cluster);
    };
    if (!std::all_of(cluster.begin(), cluster.end(), is_known)) {
      follow_cluster(truncation, std::move(cluster));
    }
  }
}

double TruncatedSearch::fatigue() const { return work_ / work_limit(model_); }

}  // namespace tiba::detail
