#include "spectrum/census_lanes.hpp"

#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

/// Estimates share a lane if the next is this many times further off than they are apart.
constexpr double isolation = 1e3;
/// A rough value this close to a converged one, beside their distance from the shift, is a copy.
constexpr double repeated_distance = 1e-6;

/// The largest isolated group around estimate k.
std::vector<int> group_around(const Census& census, int k, double lone_clearance) {
  const auto distance = [&](int other) {
    return std::abs(census.values[other] - census.values[k]);
  };
  std::vector<std::pair<double, int>> nearest;
  nearest.reserve(census.values.size());
  for (int other = 0; other < count(census.values); ++other) {
    nearest.emplace_back(distance(other), other);
  }
  std::sort(nearest.begin(), nearest.end());
  const double close = repeated_distance * std::abs(census.values[k] - census.shift);
  int members = 1;
  for (int m = 0; m < count(nearest); ++m) {
    if (nearest[m].second >= census.converged && nearest[m].first > close) {
      break;
    }
    const double next = m + 1 < count(nearest) ? nearest[m + 1].first : lone_clearance;
    members = next > isolation * nearest[m].first ? m + 1 : members;
  }
  std::vector<int> group(members);
  std::transform(nearest.begin(), nearest.begin() + members, group.begin(),
                 [](const auto& entry) { return entry.second; });
  return group;
}

}  // namespace

std::vector<Lane> lanes_of(const Census& census, double unit) {
  const std::vector<Complex>& values = census.values;
  const auto lone_clearance = [&](Complex value) { return std::abs(value) + unit; };
  // Groups are nested or apart, so each estimate takes the label of the largest that holds it.
  std::vector<int> labels(values.size(), -1);
  std::vector<int> sizes(values.size());
  for (int k = 0; k < census.converged; ++k) {
    const std::vector<int> group = group_around(census, k, lone_clearance(values[k]));
    for (const int member : group) {
      if (count(group) > sizes[member]) {
        labels[member] = k;
        sizes[member] = count(group);
      }
    }
  }
  std::vector<Lane> lanes;
  for (int k = 0; k < census.converged; ++k) {
    Lane lane{0.0, static_cast<int>(std::count(labels.begin(), labels.end(), k)), 0, unbounded};
    for (int other = 0; other < count(values); ++other) {
      lane.centre += labels[other] == k ? values[other] / static_cast<double>(lane.members) : 0.0;
    }
    for (int other = 0; other < count(values) && lane.members > 0; ++other) {
      const double distance = std::abs(values[other] - lane.centre);
      lane.radius = labels[other] == k ? std::max(lane.radius, distance) : lane.radius;
      lane.clearance = labels[other] == k ? lane.clearance : std::min(lane.clearance, distance);
    }
    lane.clearance = std::isfinite(lane.clearance) ? lane.clearance : lone_clearance(lane.centre);
    // An eigenvalue this near the axis is on it, or its conjugate would be nearer than the
    // clearance.
    if (census.is_symmetric && lane.stray(lane.centre.real()) <= lane_share) {
      lane.centre = lane.centre.real();
    }
    if (lane.members > 0) {
      lanes.push_back(lane);
    }
  }
  return lanes;
}

}  // namespace tiba::detail
