#include "sturm/slicing.hpp"

#include <numbers>

#include "sturm/spectral_edge.hpp"
#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

/// On the first panels, at the least sharpness: about as many samples as a panel has nodes.
constexpr int slices_per_panel = 4;
/// Halving a slice divides its roughness by this.
constexpr double roughness_per_halving = 8;
/// The slice at an end is no narrower than this share of the narrowest first panel, to the power of
/// one more than the sharpness. That falls by the same share while q times the width squared
/// differs from its value on a far narrower slice by more than a little.
constexpr double floor_share = 1e-8;
constexpr double scale_free_change = 1e-3;
/// Any slice holds a thousand doubles, and its inverse square is finite.
constexpr double narrowest_relative = 1e3 * epsilon;
constexpr double narrowest_absolute = 1e-120;
/// More would take seconds for each eigenvalue.
constexpr std::size_t most_slices = 400'000;

// In e-folds.
/// The eigenvalue feels the equation by the square of the mode, so from this depth on by less than
/// the error of the slices. It grows as they sharpen.
constexpr double felt_depth = 7;

/// On a wider slice, the depth is too far from linear to place panels by.
constexpr double steepest_fall = 4;

/// Where q has a least value and varies by this share of it, it may be negative between samples.
constexpr double pocket_variation = 0.25;

double least_of(const Triple& values) { return std::min({values[0], values[1], values[2]}); }

std::vector<Extent> first_extents(const FiniteProblem& problem, const CoefficientReader& reader,
                                  double centre, int sharpness) {
  Vector far;
  for (int k = 1; k <= far_doublings; ++k) {
    for (const auto& [end, last] : {std::pair(problem.model.interval.from, problem.domain.from),
                                    std::pair(problem.model.interval.to, problem.domain.to)}) {
      if (std::isinf(end)) {
        far.push_back(centre + std::ldexp(last - centre, k));
      }
    }
  }
  const Vector near = reader.resolving(problem.first_edges);
  far.insert(far.end(), near.begin(), near.end());
  sort_distinct(far);
  std::vector<Extent> extents;
  for (int i = 0; i + 1 < count(far); ++i) {
    const Extent whole{far[i], far[i + 1]};
    const bool inside = whole.left >= problem.domain.from && whole.right <= problem.domain.to;
    const int parts = (inside ? slices_per_panel : 1) << sharpness;
    for (int k = 1; k <= parts; ++k) {
      const double left = extents.empty() ? whole.left : extents.back().right;
      const double right = k == parts ? whole.right : whole.point(2.0 * k / parts - 1);
      if (right > left) {
        extents.push_back({left, right});
      }
    }
  }
  return extents;
}

double narrowest_panel(const Vector& edges) {
  double least = unbounded;
  for (int i = 1; i < count(edges); ++i) {
    least = std::min(least, edges[i] - edges[i - 1]);
  }
  return least;
}

}  // namespace

Slicing::Slicing(const FiniteProblem& problem, const SturmConditions& conditions,
                 CoefficientReader& reader, double centre, int sharpness)
    : slices(reader(first_extents(problem, reader, centre, sharpness))),
      ends(conditions.ends),
      faded_depth(detail::faded_depth(problem.tolerance)),
      reader_(reader),
      whole_(problem.model.interval),
      centre_(centre),
      allowed_roughness_(1 / integer_power(roughness_per_halving, sharpness)) {
  floors_.fill(narrowest_panel(problem.first_edges) * integer_power(floor_share, sharpness + 1));
  // Data may overflow far out, long after it has settled.
  const auto overflows = [](const Slice& slice) { return !slice.is_finite(); };
  const auto middle = std::partition_point(
      slices.begin(), slices.end(), [centre](const Slice& slice) { return slice.left < centre; });
  const auto after = is_infinite(1) ? std::find_if(middle, slices.end(), overflows) : slices.end();
  const auto before =
      is_infinite(0) ? std::find_if(std::reverse_iterator(middle), slices.rend(), overflows).base()
                     : slices.begin();
  slices = {before, after};
  if (slices.empty() || std::any_of(slices.begin(), slices.end(), overflows) ||
      reader.sign() == 0) {
    throw CannotCount{};
  }
  mark_conditions(problem, conditions);
}

void Slicing::mark_conditions(const FiniteProblem& problem, const SturmConditions& conditions) {
  for (int s = 1; s < count(slices); ++s) {
    if (const int cut = problem.layout.cut_at(slices[s].left); cut >= 0) {
      slices[s].passage = conditions.passages[cut];
      slices[s].has_passage = true;
      slices[s].may_bind = true;
    }
  }
  mark_ends();
}

/// An end may hold a mode if its condition has u fall inwards.
void Slicing::mark_ends() {
  for (const int end : {0, 1}) {
    Slice& slice = end == 0 ? slices.front() : slices.back();
    slice.may_bind = slice.may_bind || (!is_infinite(end) && ends[end].value != 0 &&
                                        ends[end].slope + (1 - 2 * end) * slice.lean(end) < 0);
  }
}

bool Slicing::can_split(int index) const {
  const Slice& slice = slices[index];
  return slice.half_width() >
         std::max({index == 0 ? floors_[0] : 0.0, index + 1 == count(slices) ? floors_[1] : 0.0,
                   narrowest_relative * std::abs(slice.point(0)), narrowest_absolute});
}

bool Slicing::is_singular(int end) const {
  return !is_infinite(end) && !can_split(end * (count(slices) - 1));
}

void Slicing::lower_floor(int end, double lambda) {
  const Slice& slice = end == 0 ? slices.front() : slices.back();
  if (is_infinite(end) || slice.half_width() > floors_[end]) {
    return;
  }
  const double at = end == 0 ? slice.left : slice.right;
  const double width = std::max(
      {floor_share * slice.half_width(), narrowest_relative * std::abs(at), narrowest_absolute});
  const Slice narrow =
      reader_(std::array{Extent{at - end * width, at + (1 - end) * width}}).front();
  const auto change_on = [lambda](const Slice& own) {
    return own.q(lambda)[1] * own.half_width() * own.half_width();
  };
  if (width < slice.half_width() && !(std::abs(change_on(slice) - change_on(narrow)) <
                                      scale_free_change * (1 + std::abs(change_on(slice))))) {
    floors_[end] *= floor_share;
  }
}

bool Slicing::holds_mode(int index, double lambda) const {
  const Slice& slice = slices[index];
  return slice.may_bind || (least_of(slice.q(lambda)) <= 0 && !(index == 0 && is_singular(0)) &&
                            !(index + 1 == count(slices) && is_singular(1)));
}

Core Slicing::core(double lambda) const {
  Core found{0, count(slices) - 1};
  while (found.first <= found.last && !holds_mode(found.first, lambda)) {
    ++found.first;
  }
  while (found.last > found.first && !holds_mode(found.last, lambda)) {
    --found.last;
  }
  if (found.first <= found.last) {
    return found;
  }
  const auto lowest = std::min_element(
      slices.begin() + (is_singular(0) ? 1 : 0), slices.end() - (is_singular(1) ? 1 : 0),
      [](const Slice& a, const Slice& b) {
        return least_of(a.potential) * b.weight[1] < least_of(b.potential) * a.weight[1];
      });
  const int index = static_cast<int>(lowest - slices.begin());
  return {index, index};
}

/// By how many e-folds u falls across a slice, to the right (1) or to the left (-1); or y, if that
/// is less. The term in 1 / distance makes the rate exact for a power of x.
double Slicing::fall(const Slice& slice, double lambda, int heading, bool of_y) const {
  const double q = slice.potential[1] - lambda * slice.weight[1];
  const double distance = heading * (slice.point(0) - centre_);
  const bool outwards = is_infinite(heading > 0 ? 1 : 0) && distance > slice.half_width();
  const double slack = outwards ? 1 / (2 * distance) : 0.0;
  const double rate = std::sqrt(std::max(0.0, q + slack * slack)) - slack +
                      (of_y ? std::min(0.0, heading * slice.drift[1] / 2) : 0.0);
  return std::max(0.0, rate) * 2 * slice.half_width();
}

Vector Slicing::depths_at(double lambda, bool of_y) const {
  const auto [first, last] = core(lambda);
  Vector all(slices.size() + 1, unbounded);
  for (int s = first; s <= last; ++s) {
    if (s == first || holds_mode(s, lambda)) {
      all[s] = all[s + 1] = 0;
    }
  }
  for (int s = first; s < count(slices) && (s <= last || all[s] < faded_depth); ++s) {
    all[s + 1] = all[s + 1] == 0 ? 0.0 : all[s] + fall(slices[s], lambda, 1, of_y);
  }
  for (int s = last; s >= 0 && (s >= first || all[s + 1] < faded_depth); --s) {
    all[s] = all[s] == 0 ? 0.0 : std::min(all[s], all[s + 1] + fall(slices[s], lambda, -1, of_y));
  }
  return all;
}

bool Slicing::may_hide_pocket(int index, double lambda) const {
  const auto least = [&](int s) {
    return s < 0 || s >= count(slices) ? unbounded : least_of(slices[s].q(lambda));
  };
  const Triple q = slices[index].q(lambda);
  // A pocket at an edge shows as a least sample on either side of it.
  const bool at_bottom =
      (q[0] <= q[1] && least(index - 1) <= least(index - 2) && (index > 0 || !is_infinite(0))) ||
      (q[1] < q[0] && q[1] < q[2]);
  const bool at_right_bottom = q[2] <= q[1] && least(index + 1) <= least(index + 2) &&
                               (index + 1 < count(slices) || !is_infinite(1));
  const auto [low, high] = std::minmax({q[0], q[1], q[2]});
  return (at_bottom || at_right_bottom) && high - low > pocket_variation * low;
}

bool Slicing::resolve(double lambda) {
  const double felt = felt_depth - std::log(allowed_roughness_);
  const bool drifts = std::any_of(slices.begin(), slices.end(),
                                  [](const Slice& slice) { return slice.drift[1] != 0; });
  for (bool changed = false; true; changed = true) {
    lower_floor(0, lambda);
    lower_floor(1, lambda);
    depths = depths_at(lambda, true);
    const Vector depths_of_u = drifts ? depths_at(lambda, false) : depths;
    std::vector<int> marked;
    for (int s = 0; s < count(slices); ++s) {
      const Slice& slice = slices[s];
      const bool matters =
          std::min(depths_of_u[s], depths_of_u[s + 1]) < felt || may_hide_pocket(s, lambda);
      const bool rough = matters && roughness(Parabola(slice.q(lambda)), 2 * slice.half_width()) >
                                        allowed_roughness_;
      const bool steep =
          std::min(depths[s], depths[s + 1]) < faded_depth &&
          fall(slice, lambda, depths[s] < depths[s + 1] ? 1 : -1, true) > steepest_fall;
      if ((rough || steep) && can_split(s)) {
        marked.push_back(s);
      }
    }
    if (marked.empty()) {
      return changed;
    }
    split(marked);
  }
}

void Slicing::split(const std::vector<int>& marked) {
  std::vector<Extent> halves;
  for (const int s : marked) {
    halves.push_back({slices[s].left, slices[s].point(0)});
    halves.push_back({slices[s].point(0), slices[s].right});
  }
  std::vector<Slice> sampled = reader_(halves);
  if (slices.size() + marked.size() > most_slices ||
      !std::all_of(sampled.begin(), sampled.end(), std::mem_fn(&Slice::is_finite))) {
    throw CannotCount{};
  }
  ++revision;
  int from = count(slices);
  slices.resize(slices.size() + marked.size());
  for (int k = count(marked) - 1; k >= 0; --k) {
    const int s = marked[k];
    std::move_backward(slices.begin() + s + 1, slices.begin() + from,
                       slices.begin() + from + k + 1);
    sampled[2 * k].passage = slices[s].passage;
    sampled[2 * k].may_bind = slices[s].has_passage;
    sampled[2 * k].has_passage = slices[s].has_passage;
    slices[s + k + 1] = sampled[2 * k + 1];
    slices[s + k] = sampled[2 * k];
    from = s;
  }
  mark_ends();
}

/// Each slice adds its share of the derivative of the phase by the eigenvalue.
double Slicing::spacing(double lambda) const {
  double length = 0;
  for (int s = 0; s < count(slices); ++s) {
    length += std::min(depths[s], depths[s + 1]) < 1 ? 2 * slices[s].half_width() : 0.0;
  }
  const double slowest = std::numbers::pi / length;
  double density = 0;
  for (int s = 0; s < count(slices); ++s) {
    if (std::min(depths[s], depths[s + 1]) < 1) {
      const Slice& slice = slices[s];
      density += slice.weight[1] * slice.half_width() /
                 std::sqrt(std::abs(slice.q(lambda)[1]) + slowest * slowest);
    }
  }
  return std::numbers::pi / density;
}

}  // namespace tiba::detail
