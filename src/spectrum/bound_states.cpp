#include "spectrum/bound_states.hpp"

#include "infinite/truncation.hpp"
#include "spectrum/finite_spectrum.hpp"
#include "verdict/checklist.hpp"

namespace tiba::detail {
namespace {

/// So many truncations reach about 1e15 times the first.
constexpr int max_steps = 30;
/// Steps to go on for without news. A weakly bound state may need a few doublings to emerge.
constexpr int patience = 4;
/// If nearer modes displace the nearest more often than this, they pile up at the shift.
constexpr int most_displacements = 6;
/// From afar, the box modes are a slow cluster. So the search at the shift is left off once it
/// has had no news this often in a row.
constexpr int most_stale_searches = 2;

/// Leakage is sampled over the outer 15% of the truncation, at a spacing that no box mode shares.
constexpr int leakage_samples = 50;
constexpr double leakage_spacing = 0.0031;
/// Up to this leakage a mode looks bound. The lowest box mode leaks about twice as much.
constexpr double bound_leakage = 0.25;

// Distances between eigenvalues, relative to their size.
/// A mode that looks bound moves less than this from one truncation to the next.
constexpr double followed_distance = 0.02;
/// Modes this close are sought together, as one repeated eigenvalue.
constexpr double cluster_distance = 1e-3;

/// A search asks for this many more than it needs, since box modes take some of the places. At the
/// edge of the continuum it also asks for those already known, up to a limit.
constexpr long long spares_at_shift = 2;
constexpr long long spares_at_edge = 6;
constexpr long long most_known_at_edge = 16;
/// The edge's drift shrinks at least by half with each step, so it has at most twice that to go.
constexpr double remaining_drifts = 2;

/// How large a mode still is in the outer part of the truncation.
double leakage_of(const Mode& mode) {
  double leak = 0;
  double size = 0;
  for (const CurvePointer& curve : mode.real.profile.unknowns) {
    const Mesh& mesh = *curve->mesh;
    size = std::max(size, magnitude(*curve));
    for (int i = 0; i < leakage_samples; ++i) {
      const double inwards = leakage_spacing * i * (mesh.edges.back() - mesh.edges.front());
      leak = std::max(
          {leak, mesh.endless[0] ? std::abs(value_at(*curve, mesh.edges.front() + inwards)) : 0.0,
           mesh.endless[1] ? std::abs(value_at(*curve, mesh.edges.back() - inwards)) : 0.0});
    }
  }
  return leak / size;
}

struct TruncatedMode : Mode {
  explicit TruncatedMode(Mode mode) : Mode(std::move(mode)), leakage(leakage_of(*this)) {}

  [[nodiscard]] bool looks_bound() const { return leakage <= bound_leakage; }

  double leakage;
};

using Modes = std::vector<TruncatedMode>;

/// How many of the modes have this one's eigenvalue, to within a relative distance.
long long copies(const Mode& mode, const Modes& among, double relative) {
  return std::count_if(among.begin(), among.end(), [&](const Mode& other) {
    return std::abs(other.value - mode.value) <= relative * mode.size;
  });
}

/// The relative distance to the nearest of their eigenvalues.
double change_from(const Modes& earlier, const Mode& mode) {
  double least = unbounded;
  for (const Mode& other : earlier) {
    least = std::min(least, std::abs(other.value - mode.value));
  }
  return least / mode.size;
}

class BoundStateTracker {
 public:
  explicit BoundStateTracker(const Model& model)
      : model_(model), tolerance_(tolerance_of(model)), truncation_(model) {}

  /// Solves on the next truncation.
  void step() {
    Modes modes = near_the_shift();
    if (edge_) {
      const long long known = count(settled) + count(followed_);
      merge(modes, solve({*edge_, spares_at_edge + std::min({known, model_.spectrum.count,
                                                             most_known_at_edge})}));
    }
    for (const Mode& earlier : followed_) {
      if (copies(earlier, modes, followed_distance) <
              copies(earlier, followed_, followed_distance) &&
          !is_among(earlier, settled)) {
        merge(modes, solve({earlier.value, copies(earlier, followed_, cluster_distance)}));
      }
    }
    drop_box_modes(modes);
    pending_distance = unbounded;
    const Modes known = settled;
    for (const TruncatedMode& mode : modes) {
      if (is_among(mode, known)) {
        continue;
      }
      const BoundStateCandidate candidate{change_from(followed_, mode), mode.leakage, tolerance_};
      if (first_objection(bound_state_checks, candidate)) {
        pending_distance = std::min(pending_distance, distance(mode));
      } else {
        settled.push_back(mode);
      }
    }
    std::stable_sort(settled.begin(), settled.end(),
                     [this](const Mode& a, const Mode& b) { return distance(a) < distance(b); });
    followed_ = std::move(modes);
    truncation_.lengthen();
  }

  [[nodiscard]] double distance(const Mode& mode) const {
    return std::abs(mode.value - model_.spectrum.shift);
  }

  Modes settled;                        // the nearest first
  double pending_distance = unbounded;  // of the nearest mode that looks bound but has not settled
  double edge_distance = unbounded;     // the least at which a new state may still emerge

 private:
  [[nodiscard]] Modes solve(Spectrum wanted) const {
    Modes modes;
    for (Mode& mode :
         modes_on(model_, truncation_.interval(), truncation_.stages(), wanted, settled.empty())) {
      modes.emplace_back(std::move(mode));
    }
    return modes;
  }

  [[nodiscard]] bool is_among(const Mode& mode, const Modes& modes) const {
    return copies(mode, modes, promised_error * tolerance_) > 0;
  }

  Modes near_the_shift() {
    if (stale_searches_ >= most_stale_searches) {
      return {};
    }
    Modes modes = solve({model_.spectrum.shift, model_.spectrum.count + spares_at_shift});
    const bool news = std::any_of(modes.begin(), modes.end(), [this](const TruncatedMode& mode) {
      return !is_among(mode, settled) && mode.looks_bound();
    });
    stale_searches_ = news || settled.empty() ? 0 : stale_searches_ + 1;
    return modes;
  }

  /// Adds the modes that are new; a repeated eigenvalue keeps its multiplicity.
  void merge(Modes& modes, const Modes& more) const {
    for (const TruncatedMode& mode : more) {
      if (copies(mode, modes, tolerance_) < copies(mode, more, tolerance_)) {
        modes.push_back(mode);
      }
    }
  }

  /// The box mode that leaks least marks the edge of the continuum; failing that, the loosest of
  /// the other modes does.
  void drop_box_modes(Modes& modes) {
    const auto boxed =
        std::stable_partition(modes.begin(), modes.end(), std::mem_fn(&TruncatedMode::looks_bound));
    const auto tighter = [](const TruncatedMode& a, const TruncatedMode& b) {
      return a.leakage < b.leakage;
    };
    const auto edge = boxed != modes.end() ? std::min_element(boxed, modes.end(), tighter)
                                           : std::max_element(modes.begin(), modes.end(), tighter);
    edge_distance = unbounded;
    if (edge != modes.end()) {
      const auto before = std::exchange(edge_, edge->value);
      const double drift = before ? std::abs(*edge_ - *before) : unbounded;
      const bool recedes = before && boxed == modes.end() &&
                           distance(*edge) > std::abs(*before - model_.spectrum.shift);
      edge_scale_ = std::max(edge_scale_, std::abs(*edge_));
      if (drift > tolerance_ * edge_scale_) {
        edge_distance = std::max(0.0, distance(*edge) - (recedes ? 0.0 : remaining_drifts * drift));
      }
    }
    modes.erase(boxed, modes.end());
  }

  const Model& model_;
  double tolerance_;
  Truncation truncation_;
  Modes followed_;
  std::optional<std::complex<double>> edge_;
  double edge_scale_ = 0;
  int stale_searches_ = 0;
};

}  // namespace

std::vector<Mode> bound_states(const Model& model) {
  const auto wanted = static_cast<std::size_t>(model.spectrum.count);
  BoundStateTracker tracker(model);
  for (int step = 0, idle = 0, displaced = 0; step < max_steps && idle < patience; ++step) {
    const Modes& settled = tracker.settled;
    const auto reach = [&] {
      return settled.size() < wanted ? unbounded : tracker.distance(settled[wanted - 1]);
    };
    const double before = reach();
    try {
      tracker.step();
    } catch (const SolveError& error) {
      // A wall such as exp(-x) overflows far beyond the states that it holds.
      if (error.status() != Status::not_finite || settled.empty()) {
        throw;
      }
      break;
    }
    const double nearest_news = std::min(tracker.pending_distance, tracker.edge_distance);
    idle = settled.empty() || std::isfinite(nearest_news) ? 0 : idle + 1;
    if (std::isfinite(reach()) && reach() <= nearest_news) {
      break;
    }
    displaced = std::isfinite(before) && reach() < before ? displaced + 1 : displaced;
    if (displaced > most_displacements) {
      throw_piling_up();
    }
  }
  const auto first = std::make_move_iterator(tracker.settled.begin());
  return {first, first + std::min(wanted, tracker.settled.size())};
}

}  // namespace tiba::detail
