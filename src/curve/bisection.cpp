#include "curve/bisection.hpp"

#include <numeric>

namespace tiba::detail {
namespace {

/// Of its distance from 0. On a narrower piece, rounding moves the outer samples noticeably.
constexpr double narrowest_relative_width = 4096 * epsilon;
/// Halving shrinks the tail of a real feature at least this much in one half; not that of noise.
constexpr double least_tail_gain = 8;
/// Unresolved waves gain nothing either, so a tail counts as noise only if it is this small.
constexpr double loudest_noise = 1e-9;
/// The border of a drowned stretch is found to this many halvings; it is not sharp anyway.
constexpr int border_depth = 10;
/// A smooth function rarely needs this many halvings of its inputs' pieces; a corner does.
constexpr int singular_depth = 14;
/// One such part of the budget more is kept for pieces this shallow, so that endless waves at one
/// place do not starve the rest.
constexpr int reserve_parts = 10;
constexpr int shallow_depth = 8;
/// Trouble over more than this share of the interval is not that of one point.
constexpr double widest_trouble = 0.05;
/// Trouble within this share of the interval of an anchor is the anchor's.
constexpr double anchor_reach = 1e-12;
/// An input that is singular at an anchor has a piece there that is this narrow, as a share of the
/// interval, and has this relative error.
constexpr double graded_share = 1e-3;
constexpr double graded_error = 1e-5;

/// Whether a patch's tail is noise, which the rounding of x may make large far from the origin.
bool is_stuck(const Patch& whole, const Patch& left, const Patch& right) {
  const double blur = epsilon * std::abs(whole.middle()) / whole.width() * series_terms;
  return std::min(left.tail, right.tail) > whole.tail / least_tail_gain &&
         whole.tail < loudest_noise * whole.height + blur * whole.swing;
}

void accept_as_noisy(const Fitter& fitter, Patch& patch) {
  Note& note = patch.note;
  const double relief = note.roughness - std::min(note.roughness, series_terms * patch.tail);
  note.roughness -= relief;
  note.error = std::max(note.error - relief, note.roughness);
  note.doubt = std::max(note.doubt - relief, note.roughness);
  patch.settled = true;
  if (note.doubt <= fitter.allowed * std::max(patch.height, fitter.scale)) {
    note.flaw = Flaw::none;
  }
}

}  // namespace

double pinpoint(const RoughSampler& sampler, double left, double right) {
  if (left <= 0 && right >= 0) {
    return 0;
  }
  for (;;) {
    const double middle = std::midpoint(left, right);
    const std::array points{left, std::midpoint(left, middle), middle, std::midpoint(middle, right),
                            right};
    if (std::adjacent_find(points.begin(), points.end()) != points.end()) {
      return middle;
    }
    std::array<Sample, 5> samples;
    sampler(points, samples.data());
    std::array<double, 5> values{};
    std::transform(samples.begin(), samples.end(), values.begin(),
                   [](const Sample& sample) { return sample.value; });
    if (!all_finite(values.data(), count(values))) {
      for (double& value : values) {
        value = std::isfinite(value) ? 0 : 1;
      }
    }
    const auto bend = [&](int i) {
      return std::abs(values[i - 1] - 2 * values[i] + values[i + 1]);
    };
    const int side = bend(1) > bend(3) ? 1 : 3;
    const int best = bend(side) > bend(2) ? side : 2;
    left = points[best - 1];
    right = points[best + 1];
  }
}

double narrowest_piece(const Fitter& fitter, double at) {
  return std::max(fitter.least_width, narrowest_relative_width * std::abs(at));
}

std::vector<Patch> resolve(const Fitter& fitter, const Vector& edges,
                           std::span<const std::array<double, 2>> left_alone, int spare) {
  std::vector<Patch> done;
  std::vector<Patch> pending;
  for (int i = 0; i + 1 < count(edges); ++i) {
    pending.push_back(fitter.fit(edges[i], edges[i + 1]));
    const bool alone = std::any_of(left_alone.begin(), left_alone.end(), [&](const auto& ends) {
      return edges[i] >= ends[0] && edges[i + 1] <= ends[1];
    });
    while (!pending.empty()) {
      Patch whole = pending.back();
      pending.pop_back();
      const bool divided = whole.divided && whole.depth < border_depth;
      if ((!whole.settled || divided) && !alone &&
          count(done) <
              count(edges) + spare + (whole.depth < shallow_depth ? spare / reserve_parts : 0) &&
          whole.width() > narrowest_piece(fitter, whole.middle())) {
        Patch left = fitter.fit(whole.left, whole.middle());
        Patch right = fitter.fit(whole.middle(), whole.right);
        if (divided || (left.settled && right.settled) || !is_stuck(whole, left, right) ||
            whole.tail <= series_accuracy * whole.height) {
          left.depth = right.depth = whole.depth + 1;
          pending.insert(pending.end(), {right, left});
          continue;
        }
        accept_as_noisy(fitter, whole);
      }
      done.push_back(whole);
    }
  }
  return done;
}

Vector singular_points(const RoughSampler& sampler, const std::vector<Patch>& patches,
                       const Vector& anchors, double length) {
  const auto is_anchor = [&](double at) {
    return std::binary_search(anchors.begin(), anchors.end(), at);
  };
  const auto is_rough = [&](const Patch& patch) {
    const bool graded = patch.width() < graded_share * length &&
                        patch.note.error > graded_error * patch.height &&
                        (is_anchor(patch.left) || is_anchor(patch.right));
    return graded || !patch.settled || patch.depth >= singular_depth ||
           patch.note.flaw == Flaw::drowned;
  };
  Vector points;
  auto run = std::find_if(patches.begin(), patches.end(), is_rough);
  while (run != patches.end()) {
    const auto stop = std::find_if_not(run, patches.end(), is_rough);
    const double from = run->left;
    const double to = (stop - 1)->right;
    if (to - from < widest_trouble * std::max(length, std::abs(from - anchors.front()))) {
      const auto first =
          std::lower_bound(anchors.begin(), anchors.end(), from - anchor_reach * length);
      const auto last = std::upper_bound(first, anchors.end(), to + anchor_reach * length);
      points.insert(points.end(), first, last);
      if (first == last) {
        points.push_back(pinpoint(sampler, from, to));
      }
    }
    run = std::find_if(stop, patches.end(), is_rough);
  }
  sort_distinct(points);
  return points;
}

}  // namespace tiba::detail
