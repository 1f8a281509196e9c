#include "infinite/truncation.hpp"

#include "infinite/far_features.hpp"
#include "infinite/guess_reach.hpp"
#include "infinite/natural_reach.hpp"
#include "step/features.hpp"
#include "verdict/settling.hpp"

namespace tiba::detail {
namespace {

/// No stage should end on a round number, where the data may have a corner.
constexpr double off_round = 1.0137;
/// An exact doubling would repeat the modes of a box.
constexpr double near_doubling = 2.0311;
/// The first stage is no longer than this times the distance to the nearest point that the problem
/// names, and the first truncation reaches this far past the farthest.
constexpr double first_stage_ratio = 2;
constexpr double point_clearance = 1.5;
/// The look for far features starts this many times nearer than the first stage ends, since it
/// compares each octave with the one two before.
constexpr double look_back = 4;
/// What has not settled after this many doublings decays as a power, so the steps then quadruple,
/// out to 1e26 times the first truncation.
constexpr int doubling_steps = 8;
constexpr int most_steps = 48;

bool has_interfaces(const Model& model) {
  return std::any_of(model.program.inputs.begin(), model.program.inputs.end(),
                     [](const Input& input) { return input.side != Side::both; });
}

}  // namespace

Truncation::Truncation(const Model& model) : whole_(model.interval), centre_(centre_of(whole_)) {
  Vector points = named_points(model.program);
  points.insert(points.end(), model.breakpoints.begin(), model.breakpoints.end());
  points.insert(points.end(), model.program.corners.begin(), model.program.corners.end());
  std::erase_if(points, [this](double at) { return !(at > whole_.from && at < whole_.to); });
  reach_ = centre_ != 0 ? std::abs(centre_) : 1.0;
  if (!has_interfaces(model)) {
    reach_ = natural_reach(model, centre_, reach_);
  }
  for (const double at : points) {
    reach_ = std::min(reach_, at != centre_ ? first_stage_ratio * std::abs(at - centre_) : reach_);
  }
  reach_ *= off_round;
  double needed = 0;
  for (const double at : points) {
    needed = std::max(needed, point_clearance * std::abs(at - centre_));
  }
  for (const double end : {whole_.from, whole_.to}) {
    if (std::isinf(end)) {
      needed = std::max(needed,
                        farthest_feature(model, centre_, std::copysign(reach_ / look_back, end)));
    }
  }
  stages_ = {std::max(whole_.from, centre_ - reach_), std::min(whole_.to, centre_ + reach_)};
  while (reach_ < needed) {
    double_reach();
  }
}

void Truncation::add_stage(int end) {
  const double last = end == 0 ? stages_.front() : stages_.back();
  stages_.insert(end == 0 ? stages_.begin() : stages_.end(),
                 centre_ + near_doubling * (last - centre_));
}

void Truncation::double_reach() {
  reach_ *= near_doubling;
  if (std::isinf(whole_.from)) {
    add_stage(0);
  }
  if (std::isinf(whole_.to)) {
    add_stage(1);
  }
}

bool Truncation::cover(Interval part) {
  const std::size_t before = stages_.size();
  while (std::isinf(whole_.from) && stages_.front() > part.from) {
    add_stage(0);
  }
  while (std::isinf(whole_.to) && stages_.back() < part.to) {
    add_stage(1);
  }
  return stages_.size() > before;
}

bool Truncation::cover_guesses(const Model& model) {
  const double before = reach_;
  for (const double needed = guess_reach(model, centre_, reach_); reach_ < needed;) {
    double_reach();
  }
  return reach_ > before;
}

bool Truncation::lengthen() {
  double_reach();
  if (++steps_ > doubling_steps) {
    double_reach();
  }
  return steps_ < most_steps;
}

}  // namespace tiba::detail
