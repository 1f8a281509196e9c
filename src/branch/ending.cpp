#include "branch/ending.hpp"

#include "branch/station.hpp"
#include "numeric/text.hpp"
#include "step/size_limits.hpp"
#include "tiba/dsl/print.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// A run may do the work of this many hard solves: some seconds. For a small problem the steps cost
/// more than their work shows.
constexpr double most_work_limits = 3;
constexpr int most_steps = 3000;

/// Growth by this factor, while the parameter moves by less than this share, is an asymptote. A
/// solution may well grow by half as many digits at a sharp resonance, and come back.
constexpr double runaway_growth = 1e12;
constexpr double settled_share = 1e-3;
/// Near the end of the range of doubles, squares overflow.
constexpr double runaway_size = 1e150;

/// A message mentions steady growth by this factor over the last three quarters of a run, if that
/// has more steps than one that has merely left zero.
constexpr double notable_growth = 2.5;
constexpr int notable_steps = 24;
/// So many folds that close in are a spiral. It ends once they are this few times further apart
/// than a slope can show, since the next would be passed unseen.
constexpr int spiral_folds = 5;
constexpr double least_fold_gap = 30;

}  // namespace

std::string parameter_text(const SteeredProblem& steered, double value) {
  return joined(
      {steered.model.parameters[steered.varied].name, " = ", place(steered.as_given(value))});
}

std::string reason_of(const Outcome& trouble) {
  return trouble.message.empty() ? "Newton's method fails there, so the solution may be singular"
                                 : trouble.message;
}

RunEnding::RunEnding(const SteeredProblem& steered, const Profile& start)
    : steered_(steered), seen_{sighting_of(start)}, anchor_(seen_.front()) {}

RunEnding::Sighting RunEnding::sighting_of(const Profile& profile) const {
  Sighting sighting{profile.parameters[steered_.varied], {}};
  for (const CurvePointer& curve : profile.unknowns) {
    sighting.sizes.push_back(std::max(largest(curve->coefficients), curve->other_part_size));
  }
  return sighting;
}

void RunEnding::note(const Waypoint& point) {
  const Sighting& latest = seen_.emplace_back(sighting_of(point.outcome.profile));
  const double size =
      std::max(std::abs(anchor_.value), steered_.least_scales[steered_.varied_scale()]);
  if (std::abs(latest.value - anchor_.value) > settled_share * std::min(size, steered_.range())) {
    anchor_ = latest;
  }
  if (point.kind == PointKind::fold) {
    folds_.push_back(latest.value);
  }
}

std::optional<Outcome> RunEnding::reason_to_give_up(double work) {
  const Sighting& latest = seen_.back();

  const auto largest_of = [](const Sighting& at) {
    return largest(at.sizes.data(), count(at.sizes));
  };
  if ((largest_of(anchor_) > 0 && largest_of(latest) > runaway_growth * largest_of(anchor_)) ||
      std::max(largest_of(latest), std::abs(latest.value)) > runaway_size) {
    return Outcome{Status::not_converged, "it has no end short of infinity"};
  }
  if (spirals() &&
      std::abs(folds_.back() - folds_[folds_.size() - 2]) <
          least_fold_gap * slope_noise(tolerance_of(steered_.model)) * std::abs(folds_.back())) {
    return Outcome{Status::inaccurate, "the next would be too close to be told apart"};
  }

  if (work > most_work_limits * work_limit(steered_.model) ||
      ++steps_ > most_steps * patience_of(steered_.model)) {
    return Outcome{
        Status::not_converged,
        "it has reached no end in " + std::to_string(steps_) +
            " steps; go on from its last point, or raise max_unknowns to allow more work"};
  }
  return std::nullopt;
}

bool RunEnding::spirals() const {
  const int folds = count(folds_);
  bool closes_in = folds >= spiral_folds;
  for (int k = folds - spiral_folds + 2; closes_in && k < folds; ++k) {
    closes_in = std::abs(folds_[k] - folds_[k - 1]) < std::abs(folds_[k - 1] - folds_[k - 2]);
  }
  return closes_in;
}

std::string RunEnding::trend() const {
  if (spirals()) {
    return ", where it spirals in through " + std::to_string(folds_.size()) + " folds and more";
  }
  const Scales& sizes = seen_.back().sizes;
  for (int j = 0; j < count(sizes) && steps_ >= notable_steps; ++j) {
    const auto size_after = [&](int quarters) {
      return seen_[(seen_.size() - 1) * quarters / 4].sizes[j];
    };
    if (sizes[j] > notable_growth * size_after(1) &&
        sizes[j] > std::sqrt(notable_growth) * size_after(2) && size_after(3) > size_after(2) &&
        sizes[j] > size_after(3)) {
      return ", where " + written_name(steered_.model.unknowns[j]) + " has grown to about " +
             with_digits(sizes[j], 2) + " and seems to run off to infinity";
    }
  }
  return "";
}

Outcome RunEnding::explain(const Outcome& trouble) const {
  const std::string where = "the branch stops at " + parameter_text(steered_, seen_.back().value);
  if (steered_.effort.stopped) {
    return {Status::inaccurate, where + ": " + stopped_message};
  }
  const std::string going = trend();
  return {trouble.status, where + going + ": " + reason_of(trouble) +
                              (going.empty() ? "" : "; until(...) would end it sooner")};
}

}  // namespace tiba::detail
