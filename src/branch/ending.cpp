#include "branch/ending.hpp"

#include "numeric/text.hpp"
#include "step/size_limits.hpp"
#include "tiba/dsl/print.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// A run may do the work of this many hard solves: some seconds. For a small problem the steps cost
/// more than their work shows.
constexpr double most_work_limits = 3;
constexpr int most_steps = 10'000;

/// Growth by this factor, while the parameter moves by less than this share, is an asymptote. A
/// solution may well grow by half as many digits at a sharp resonance, and come back.
constexpr double runaway_growth = 1e12;
constexpr double settled_share = 1e-3;
/// Near the end of the range of doubles, squares overflow.
constexpr double runaway_size = 1e150;

/// A message mentions growth by this factor, or so many folds that close in.
constexpr double notable_growth = 30;
constexpr int spiral_folds = 5;

}  // namespace

std::string parameter_text(const SteeredProblem& steered, double value) {
  return joined(
      {steered.model.parameters[steered.varied].name, " = ", place(steered.as_given(value))});
}

Ending::Ending(const SteeredProblem& steered, const Profile& start)
    : steered_(steered), latest_(sighting_of(start)), anchor_(latest_), troughs_(latest_.sizes) {}

Ending::Sighting Ending::sighting_of(const Profile& profile) const {
  Sighting sighting{profile.parameters[steered_.varied], {}};
  for (const CurvePointer& curve : profile.unknowns) {
    sighting.sizes.push_back(std::max(largest(curve->coefficients), curve->other_part_size));
  }
  return sighting;
}

void Ending::note(const Waypoint& point) {
  const Sighting before = std::exchange(latest_, sighting_of(point.outcome.profile));
  const double size =
      std::max(std::abs(anchor_.value), steered_.least_scales[steered_.varied_scale()]);
  if (std::abs(latest_.value - anchor_.value) > settled_share * std::min(size, steered_.range())) {
    anchor_ = latest_;
  }
  for (int j = 0; j < count(troughs_); ++j) {
    const bool has_grown = latest_.sizes[j] >= before.sizes[j] / 2 && troughs_[j] > 0;
    troughs_[j] = has_grown ? std::min(troughs_[j], latest_.sizes[j]) : latest_.sizes[j];
  }
  if (point.kind == PointKind::fold) {
    folds_.push_back(latest_.value);
  }
}

std::optional<Outcome> Ending::reason_to_give_up() {
  work_ += std::exchange(steered_.effort.work, 0);
  const auto largest_of = [](const Sighting& at) {
    return largest(at.sizes.data(), count(at.sizes));
  };
  if ((largest_of(anchor_) > 0 && largest_of(latest_) > runaway_growth * largest_of(anchor_)) ||
      std::max(largest_of(latest_), std::abs(latest_.value)) > runaway_size) {
    return Outcome{Status::not_converged, "it runs off to infinity"};
  }
  const double patience = work_limit(steered_.model);
  if (work_ > most_work_limits * patience || ++steps_ > most_steps) {
    return Outcome{
        Status::not_converged,
        "it has reached no end in " + std::to_string(steps_) +
            " steps; go on from its last point, or raise max_unknowns to allow more work"};
  }
  return std::nullopt;
}

std::string Ending::trend() const {
  const int folds = count(folds_);
  bool closes_in = folds >= spiral_folds;
  for (int k = folds - spiral_folds + 2; closes_in && k < folds; ++k) {
    closes_in = std::abs(folds_[k] - folds_[k - 1]) < std::abs(folds_[k - 1] - folds_[k - 2]);
  }
  if (closes_in) {
    return ", where it spirals in through " + std::to_string(folds) + " folds and more";
  }
  for (int j = 0; j < count(troughs_); ++j) {
    if (latest_.sizes[j] > notable_growth * troughs_[j]) {
      return ", where " + written_name(steered_.model.unknowns[j]) + " has grown to about " +
             with_digits(latest_.sizes[j], 2);
    }
  }
  return "";
}

Outcome Ending::explain(const Outcome& trouble) const {
  const std::string where = "the branch stops at " + parameter_text(steered_, latest_.value);
  if (steered_.effort.stopped) {
    return {Status::inaccurate, where + ": " + stopped_message};
  }
  return {trouble.status, where + trend() + ": " +
                              (trouble.message.empty() ? "a point just beyond could not be solved"
                                                       : trouble.message) +
                              ". To end it sooner, use until(...) or a narrower range"};
}

}  // namespace tiba::detail
