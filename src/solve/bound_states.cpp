// Eigenproblems on infinite intervals. A truncation turns a continuous spectrum into box modes,
// which crowd out the bound states as it grows. So each mode that looks bound is followed on its
// own until its eigenvalue stops changing.
#include "solve/drivers.hpp"
#include "solve/eigen.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

constexpr int max_steps = 30;
constexpr int patience = 4;  // steps to go on for without news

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

/// A first truncation across which the modes do not fall by hundreds of orders.
Truncation first_truncation(const Model& model) {
  for (double scale = 1; true; scale /= 4) {
    Truncation truncation(model, scale);
    const Layout layout(model, true, {});
    const Interval part = truncation.interval();
    if (truncation.stages.size() > 2 || !layout.cuts.empty() || scale < 1e-20) {
      return truncation;
    }
    System system(Grid(layout, truncation.stages));
    system.eigenvalue = model.spectrum.shift.real();
    const int outermost = std::isinf(model.interval.to) ? panel_nodes - 1 : 0;
    if (system.evaluate(nullptr) ||
        local_rates(system, 0, outermost, 0).growing * (part.to - part.from) < 300) {
      return truncation;
    }
  }
}

class Tracker {
 public:
  explicit Tracker(const Model& model)
      : model_(model),
        tolerance_(model.tolerance.value_or(default_tolerance)),
        truncation_(first_truncation(model)) {}

  /// Solves on the next truncation. Returns whether anything is still on its way to settling.
  bool step() {
    const Spectrum& asked = model_.spectrum;
    std::vector<Mode> modes = solve({asked.shift, asked.count + 2});
    for (const Mode& earlier : followed_) {
      if (copies(earlier, modes, 0.02) < copies(earlier, followed_, 0.02) &&
          copies(earlier, settled, 10 * tolerance_) == 0) {
        for (Mode& mode : solve({earlier.value, copies(earlier, followed_, 1e-3)})) {
          if (copies(mode, modes, tolerance_) < copies(earlier, followed_, tolerance_)) {
            modes.push_back(std::move(mode));
          }
        }
      }
    }
    std::erase_if(modes, [](const Mode& mode) { return leakage(mode) > 0.25; });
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

 private:
  [[nodiscard]] std::vector<Mode> solve(Spectrum wanted) const {
    return modes_on(model_, truncation_.interval(), truncation_.stages, wanted, settled.empty());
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
};

}  // namespace

std::vector<Mode> bound_states(const Model& model) {
  const auto wanted = static_cast<std::size_t>(model.spectrum.count);
  Tracker tracker(model);
  std::vector<Mode> first_complete;
  for (int step = 0, idle = 0, overtime = 0; step < max_steps && idle < patience; ++step) {
    const bool pending = tracker.step();
    idle = pending || tracker.settled.empty() ? 0 : idle + 1;
    if (tracker.settled.size() < wanted) {
      continue;
    }
    if (tracker.distance(tracker.settled[wanted - 1]) <= tracker.pending_distance) {
      break;
    }
    first_complete = first_complete.empty() ? tracker.settled : first_complete;
    if (++overtime > patience) {
      // Eigenvalues pile up at the shift, as in the hydrogen atom, so none is the nearest.
      tracker.settled = first_complete;
      break;
    }
  }
  tracker.settled.resize(std::min(wanted, tracker.settled.size()));
  return std::move(tracker.settled);
}

}  // namespace tiba::detail
