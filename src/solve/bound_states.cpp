// Eigenproblems on infinite intervals. A truncation turns a continuous spectrum into box modes,
// which crowd out the bound states as it grows. So each mode that looks bound is followed on its
// own until its eigenvalue stops changing. So is the edge of the continuum, from which weakly bound
// states emerge.
#include "solve/drivers.hpp"
#include "solve/eigen.hpp"

namespace tiba::detail {
namespace {

constexpr int max_steps = 30;
constexpr int most_displacements = 6;   // of the nearest modes by nearer ones
constexpr double bound_leakage = 0.25;  // up to this, a mode looks bound
constexpr int patience = 4;             // steps to go on for without news

/// How large a mode still is in the outer part of the truncation.
double leakage(const Mode& mode) {
  double leak = 0;
  double size = 0;
  for (const CurvePointer& curve : mode.real.profile.unknowns) {
    const Mesh& mesh = *curve->mesh;
    size = std::max(size, magnitude(*curve));
    for (int i = 0; i < 50; ++i) {
      const double inwards = 0.0031 * i * (mesh.edges.back() - mesh.edges.front());
      leak = std::max(
          {leak, mesh.endless[0] ? std::abs(value_at(*curve, mesh.edges.front() + inwards)) : 0.0,
           mesh.endless[1] ? std::abs(value_at(*curve, mesh.edges.back() - inwards)) : 0.0});
    }
  }
  return leak / size;
}

class Tracker {
 public:
  explicit Tracker(const Model& model)
      : model_(model),
        tolerance_(model.tolerance.value_or(default_tolerance)),
        truncation_(model) {}

  /// Solves on the next truncation. Returns whether anything is still on its way to settling.
  bool step() {
    std::vector<Mode> modes = near_the_shift();
    if (edge_) {
      const long long known = count(settled) + count(followed_);
      merge(modes, solve({*edge_, 6 + std::min({known, model_.spectrum.count, 16LL})}));
    }
    for (const Mode& earlier : followed_) {
      if (copies(earlier, modes, 0.02) < copies(earlier, followed_, 0.02) &&
          copies(earlier, settled, 10 * tolerance_) == 0) {
        merge(modes, solve({earlier.value, copies(earlier, followed_, 1e-3)}));
      }
    }
    drop_box_modes(modes);
    pending_distance = unbounded;
    const std::vector<Mode> known = settled;
    for (const Mode& mode : modes) {
      if (copies(mode, known, 10 * tolerance_) > 0) {
        continue;
      }
      if (copies(mode, followed_, tolerance_) > 0 && leakage(mode) < std::sqrt(tolerance_)) {
        settled.push_back(mode);
      } else {
        pending_distance = std::min(pending_distance, distance(mode));
      }
    }
    std::stable_sort(settled.begin(), settled.end(),
                     [this](const Mode& a, const Mode& b) { return distance(a) < distance(b); });
    followed_ = std::move(modes);
    truncation_.lengthen();
    return std::isfinite(pending_distance);
  }

  [[nodiscard]] double distance(const Mode& mode) const {
    return std::abs(mode.value - model_.spectrum.shift);
  }

  std::vector<Mode> settled;            // the nearest first
  double pending_distance = unbounded;  // of the nearest mode that looks bound but has not settled
  double edge_distance = unbounded;     // the least at which a new state may still emerge

 private:
  [[nodiscard]] std::vector<Mode> solve(Spectrum wanted) const {
    return modes_on(model_, truncation_.interval(), truncation_.stages, wanted, settled.empty());
  }

  /// Once this search has nothing new, it is left off: from afar, the box modes are a slow cluster.
  std::vector<Mode> near_the_shift() {
    if (stale_searches_ >= 2) {
      return {};
    }
    std::vector<Mode> modes = solve({model_.spectrum.shift, model_.spectrum.count + 2});
    const bool news = std::any_of(modes.begin(), modes.end(), [this](const Mode& mode) {
      return copies(mode, settled, 10 * tolerance_) == 0 && leakage(mode) <= bound_leakage;
    });
    stale_searches_ = news || settled.empty() ? 0 : stale_searches_ + 1;
    return modes;
  }

  /// Adds the modes that are new; a repeated eigenvalue keeps its multiplicity.
  void merge(std::vector<Mode>& modes, const std::vector<Mode>& more) const {
    for (const Mode& mode : more) {
      if (copies(mode, modes, tolerance_) < copies(mode, more, tolerance_)) {
        modes.push_back(mode);
      }
    }
  }

  /// The box mode that leaks least marks the edge of the continuum; failing that, the loosest of
  /// the other modes does.
  void drop_box_modes(std::vector<Mode>& modes) {
    const auto boxed = std::stable_partition(modes.begin(), modes.end(), [](const Mode& mode) {
      return leakage(mode) <= bound_leakage;
    });
    const auto tighter = [](const Mode& a, const Mode& b) { return leakage(a) < leakage(b); };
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
        edge_distance = std::max(0.0, distance(*edge) - (recedes ? 0.0 : 2 * drift));
      }
    }
    modes.erase(boxed, modes.end());
  }

  static long long copies(const Mode& mode, const std::vector<Mode>& among, double relative) {
    return std::count_if(among.begin(), among.end(), [&](const Mode& other) {
      return std::abs(other.value - mode.value) <= relative * mode.size;
    });
  }

  const Model& model_;
  double tolerance_;
  Truncation truncation_;
  std::vector<Mode> followed_;
  std::optional<std::complex<double>> edge_;
  double edge_scale_ = 0;
  int stale_searches_ = 0;
};

}  // namespace

std::vector<Mode> bound_states(const Model& model) {
  const auto wanted = static_cast<std::size_t>(model.spectrum.count);
  Tracker tracker(model);
  for (int step = 0, idle = 0, displaced = 0; step < max_steps && idle < patience; ++step) {
    const std::vector<Mode>& settled = tracker.settled;
    const auto reach = [&] {
      return settled.size() < wanted ? unbounded : tracker.distance(settled[wanted - 1]);
    };
    const double before = reach();
    bool pending = false;
    try {
      pending = tracker.step();
    } catch (const SolveError& error) {
      // A wall such as exp(-x) overflows far beyond the states that it holds.
      if (error.status() != Status::not_finite || settled.empty()) {
        throw;
      }
      break;
    }
    idle = pending || settled.empty() || std::isfinite(tracker.edge_distance) ? 0 : idle + 1;
    if (std::isfinite(reach()) &&
        reach() <= std::min(tracker.pending_distance, tracker.edge_distance)) {
      break;
    }
    displaced = std::isfinite(before) && reach() < before ? displaced + 1 : displaced;
    if (displaced > most_displacements) {
      throw_piling_up();
    }
  }
  tracker.settled.resize(std::min(wanted, tracker.settled.size()));
  return std::move(tracker.settled);
}

}  // namespace tiba::detail
