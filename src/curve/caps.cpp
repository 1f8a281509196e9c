#include "curve/caps.hpp"

#include "curve/series_sum.hpp"

namespace tiba::detail {
namespace {

/// Fewer shells than this show no law.
constexpr int least_shells = 4;
/// A shell with this relative error is worse than the law that the earlier ones show.
constexpr double rough_shell = 1e-7;
/// A singular point is placed to a few doubles, which shifts the shells nearest to it.
constexpr double point_blur = 4 * epsilon;
/// A pole is integrable for exponents above -1; the shells cannot tell a closer one from that.
constexpr double divergent_exponent = -0.999;
/// Errors that grow faster than this from shell to shell come from an input that fades
/// exponentially, which hides the function before any power law could show.
constexpr double gradual_loss = 100;
/// Stands for an exponent of zero, the logarithm, at which the closed form is 0 / 0.
constexpr double logarithm_exponent = 1e-30;
/// Stands for a decay that is faster than any power.
constexpr double steepest_exponent = 30;
/// A function whose swing is this many times the change of its mean is made of waves.
constexpr double wavy_swing = 100;
/// Waves whose swing grows by less than this from shell to shell are bounded.
constexpr double bounded_growth = 1.01;

/// A function that comes back to this share of its earlier size has not faded for good.
constexpr double returning_share = 1e-5;
/// It must rise by this from one shell to the next, as noise times a power of x does not.
constexpr double returning_rise = 1e4;

/// The patches between two rungs, taken together.
struct Shell {
  Term area;
  double width = 0;
  double doubt = 0;  // of the area
  double low = unbounded;
  double high = -unbounded;
  double swing = 0;  // the largest within one patch
  Flaw flaw = Flaw::none;

  [[nodiscard]] double mean() const { return area.value / width; }
  [[nodiscard]] double error() const { return area.error / width; }
};

auto first_beyond(std::vector<Patch>& patches, double at) {
  return std::partition_point(patches.begin(), patches.end(),
                              [at](const Patch& patch) { return patch.middle() < at; });
}

std::vector<Shell> shells_between(std::vector<Patch>& patches, const Vector& rungs) {
  std::vector<Shell> shells;
  for (int k = 0; k + 1 < count(rungs); ++k) {
    const auto [from, to] = std::minmax(rungs[k], rungs[k + 1]);
    Shell& shell = shells.emplace_back();
    std::for_each(first_beyond(patches, from), first_beyond(patches, to), [&](const Patch& patch) {
      const Note& note = patch.note;
      shell.area.value += note.mean * patch.width();
      shell.area.size += note.size * patch.width();
      shell.area.error += note.error * patch.width();
      shell.doubt += note.doubt * patch.width();
      shell.width += patch.width();
      shell.low = std::min(shell.low, note.low);
      shell.high = std::max(shell.high, note.high);
      shell.swing = std::max(shell.swing, patch.swing);
      shell.flaw =
          shell.flaw == Flaw::undefined || note.flaw == Flaw::none ? shell.flaw : note.flaw;
    });
  }
  return shells;
}

/// The number of shells up to the last that is sound and stands clear of its error.
int shells_to_keep(const std::vector<Shell>& shells) {
  int kept = count(shells);
  while (kept > 0 &&
         (shells[kept - 1].flaw != Flaw::none || !shells[kept - 1].area.is_significant())) {
    --kept;
  }
  return kept;
}

/// The value and the slope at an edge, from the patch on the given side of it.
std::array<double, 2> at_rim(std::vector<Patch>& patches, double rim, bool from_left) {
  const Patch& patch = *(first_beyond(patches, rim) - (from_left ? 1 : 0));
  const double place = from_left ? 1 : -1;
  return {sum_series(patch.series.data(), place),
          sum_series(series_derivative(patch.series.data()).data(), place) * 2 / patch.width()};
}

/// The note on what follows the first `kept` shells. `outward` is 1 towards infinity, else -1.
Note capped(const std::vector<Shell>& shells, int kept, Cap cap, double slope, double outward) {
  std::vector<Term> areas;
  std::vector<Term> steps;  // from each mean to the next
  bool wavy = false;
  for (int k = 0; k < count(shells); ++k) {
    areas.push_back(shells[k].area);
    if (k > 0) {
      const double step = shells[k].mean() - shells[k - 1].mean();
      const bool waves = shells[k].swing > wavy_swing * std::abs(step) &&
                         std::abs(step) < shells[k].area.size / shells[k].width / 2;
      steps.push_back({step, waves ? shells[k].swing : std::abs(step),
                       shells[k].error() + shells[k - 1].error()});
      wavy = waves && steps.back().is_significant();
    }
  }
  const Shell& last = shells[kept - 1];
  const Remainder area = remainder_from(areas, kept);
  const Remainder rise = remainder_from(steps, kept - 1);
  cap.area = area.value;
  cap.area_error = area.error;
  for (int k = area.used; k < kept; ++k) {
    cap.area_error -= shells[k].doubt;
  }
  cap.limit = last.mean() + rise.value;
  // The errors of the means cancel in the sum, unless they hide every step.
  cap.limit_error = rise.error > 0 ? rise.error : last.error();
  // Towards infinity, only a function that tends to zero has an integral.
  if (std::abs(cap.limit) <= 2 * cap.limit_error + series_accuracy * std::abs(last.mean()) ||
      (outward > 0 && std::isfinite(cap.area))) {
    cap.limit = 0;
    cap.limit_error = std::min(cap.limit_error, last.error());
  }
  cap.exponent = outward * std::clamp(std::log2(rise.ratio), -steepest_exponent, steepest_exponent);
  if (std::isfinite(cap.limit)) {
    cap.exponent = outward * cap.exponent < 0 ? cap.exponent : -outward;
    cap.rate = cap.exponent * (cap.value - cap.limit);
  } else {
    cap.exponent = cap.exponent == 0 ? logarithm_exponent : cap.exponent;
    cap.rate = slope * (cap.rim - cap.origin);
    // A faint pole rules the differences of the means long before it rules the areas.
    if (outward < 0 && std::isinf(cap.limit) && cap.exponent < divergent_exponent) {
      cap.area = cap.limit;
    }
  }
  Note note;
  note.error = note.doubt = last.error();
  note.low = std::min(cap.value, cap.limit);
  note.high = std::max(cap.value, cap.limit);
  if (wavy || std::isnan(cap.limit)) {
    const bool bounded = wavy && rise.ratio < bounded_growth;
    note.flaw = Flaw::drowned;
    note.low = bounded ? last.low : -unbounded;
    note.high = bounded ? last.high : unbounded;
  }
  note.cap = cap;
  return note;
}

/// Whether the first shell that is drowned, and the next, lose their digits as to a power.
bool is_lost_gradually(const std::vector<Shell>& shells, int first) {
  return first >= least_shells && first + 1 < count(shells) &&
         shells[first].error() <= gradual_loss * shells[first - 1].error() &&
         shells[first + 1].error() <= gradual_loss * shells[first].error() &&
         shells[first + 1].area.is_significant();
}

/// Whether the shells from `first` on, which are noise, grow until they would matter.
bool comes_back(const std::vector<Shell>& shells, int first) {
  if (first == 0) {
    return std::any_of(shells.begin(), shells.end(), [](const Shell& shell) {
      return shell.flaw != Flaw::none && shell.area.size > 0;
    });
  }
  const auto height = [&shells](int k) { return shells[k].area.size / shells[k].width; };
  double earlier = 0;
  for (int k = 0; k < count(shells); ++k) {
    if (k < first) {
      earlier = std::max(earlier, height(k));
    } else if (height(k) > std::max(returning_share * earlier, returning_rise * height(k - 1))) {
      return true;
    }
  }
  return false;
}

/// The note on a far stretch about which the last shell is all that is known.
Note unknown_beyond(const Shell& last) {
  Note note;
  note.flaw = last.flaw == Flaw::undefined ? Flaw::undefined : Flaw::drowned;
  note.low = last.low;
  note.high = last.high;
  note.cap = Cap{.rim = 1, .limit = not_a_number, .area = not_a_number};
  return note;
}

}  // namespace

void cap_point(std::vector<Patch>& patches, double point, const Vector& rungs) {
  std::vector<Shell> shells = shells_between(patches, rungs);
  for (Shell& shell : shells) {
    shell.area.error += shell.area.size * point_blur * std::abs(point) / shell.width;
  }
  int kept = shells_to_keep(shells);
  // A derivative is forgiven its errors, but the law is better than its last shells.
  const auto is_rough = [&](const Shell& shell) {
    return shell.doubt < shell.area.error / 2 &&
           shell.error() >
               rough_shell * std::max(std::abs(shell.mean()), std::abs(shells[0].mean()));
  };
  int smooth = kept;
  while (smooth > 0 && is_rough(shells[smooth - 1])) {
    --smooth;
  }
  kept = smooth >= 2 * least_shells ? smooth : kept;
  if (kept < least_shells || shells.back().flaw == Flaw::undefined) {
    return;
  }
  const double rim = rungs[kept];
  const auto [value, slope] = at_rim(patches, rim, rim < point);
  Patch patch;
  patch.left = std::min(rim, point);
  patch.right = std::max(rim, point);
  patch.note = capped(shells, kept, {.origin = point, .rim = rim, .value = value}, slope, -1);
  // A few shells whose size is not even growing may only lead to a stretch of noise.
  if (patch.note.cap && std::isinf(patch.note.cap->limit) && kept < 2 * least_shells &&
      std::abs(shells[kept - 1].mean()) < std::abs(shells[0].mean())) {
    return;
  }
  patch.series[0] = value;
  const auto gap =
      patches.erase(first_beyond(patches, patch.left), first_beyond(patches, patch.right));
  patches.insert(gap, patch);
}

Note cap_infinity(std::vector<Patch>& patches, double origin, const Vector& rungs) {
  const std::vector<Shell> shells = shells_between(patches, rungs);
  const int kept = std::max(shells_to_keep(shells), 1);
  const bool lost = kept < count(shells) && shells[kept].flaw != Flaw::none;
  if (shells.back().flaw == Flaw::undefined || shells[kept - 1].flaw != Flaw::none ||
      (lost ? !is_lost_gradually(shells, kept) : comes_back(shells, shells_to_keep(shells)))) {
    return unknown_beyond(shells.back());
  }
  // One shell of noise stays, since the last digits of a fast decay lie in it.
  const int reach = kept < count(shells) && !lost ? kept + 1 : kept;
  const double rim = rungs[reach];
  const bool rising = rim > origin;
  const auto [value, slope] = at_rim(patches, rim, rising);
  const auto cut = first_beyond(patches, rim);
  patches.erase(rising ? cut : patches.begin(), rising ? patches.end() : cut);
  return capped(shells, reach, {.origin = origin, .rim = rim, .value = value, .is_rough = lost},
                slope, 1);
}

}  // namespace tiba::detail
