#include "curve/steps.hpp"

#include "curve/roots.hpp"

namespace tiba::detail {
namespace {

/// Two resolved pieces may differ at their edge by this many tolerances.
constexpr double mismatch_margin = 100;
/// No sample lies within a quarter of this share of a piece from its edge, so a step may hide
/// there. Closing in so many times reaches any that is more than a few roundings off the edge.
constexpr double blind_share = 4e-3;
constexpr int most_closings = 6;
/// Of its distance from 0, which counts as at least the second share of the interval. Bisection
/// ends about here.
constexpr double narrowest_share = 1e-11;
constexpr double least_distance = 1e-3;
/// A piece below this share of its panel may lie between the panel's nodes. It holds a step if it
/// is steeper by the factor than the wider pieces on both sides, as no piece at a corner is.
constexpr double hidden_share = 1.0 / 32;
constexpr double steepening = 2;
/// Where the narrowest pieces hold less of a step than this, it is smooth, and they have met noise.
constexpr double noise_share = 1e-2;
/// The rounding of the points may leave this share of the rise beside a bracket unexplained.
constexpr double rise_noise = 1e-3;

double width_of(const Curve& curve, int piece) {
  return curve.mesh->edges[piece + 1] - curve.mesh->edges[piece];
}

bool is_narrowest(const Curve& curve, int piece) {
  const Vector& edges = curve.mesh->edges;
  return width_of(curve, piece) <
         narrowest_share *
             std::max(std::abs(edges[piece]), least_distance * (edges.back() - edges.front()));
}

/// Adds the edges of each run of hidden pieces that holds a smooth step.
void note_steep_runs(const Curve& curve, const Vector& panels, double least_swing, Vector& out) {
  const Vector& edges = curve.mesh->edges;
  const int pieces = curve.mesh->pieces();
  const auto is_hidden = [&](int piece) {
    const auto right = std::upper_bound(panels.begin(), panels.end(), edges[piece]);
    return width_of(curve, piece) < hidden_share * (*right - *(right - 1));
  };
  const auto slope_of = [&](int piece) {
    return piece < 0 || piece >= pieces ? 0.0 : swing(curve.piece(piece)) / width_of(curve, piece);
  };
  for (int first = 0, end = 0; first < pieces; first = end + 1) {
    for (end = first; end < pieces && is_hidden(end);) {
      ++end;
    }
    const double around = steepening * std::max(slope_of(first - 1), slope_of(end));
    bool is_steep = false;
    std::array<double, 2> swings{};  // of all the pieces, and of the narrowest
    for (int piece = first; piece < end; ++piece) {
      is_steep = is_steep || (slope_of(piece) - around) * width_of(curve, piece) > least_swing;
      swings[0] += swing(curve.piece(piece));
      swings[1] += is_narrowest(curve, piece) ? swing(curve.piece(piece)) : 0.0;
    }
    if (is_steep && swings[1] < noise_share * swings[0]) {
      for (int piece = first; piece < end; ++piece) {
        if (!is_narrowest(curve, piece)) {
          out.insert(out.end(), {edges[piece], edges[piece + 1]});
        }
      }
    }
  }
}

}  // namespace

double jump_height(const Vector& values) {
  const auto rise = [&values](int from) { return values[from + 1] - values[from]; };
  // Across the bracket that starts at a point, less what the slopes beside that would give.
  const auto excess = [&](int left) {
    const int right = count(values) - 1 - left;
    const double share =
        bracket_points[right] / (bracket_points[right + 1] - bracket_points[right]);
    return values[right] - values[left] - share * (rise(left - 1) + rise(right));
  };
  const double before = rise(left_of_bracket - 1);
  const double after = rise(left_of_bracket + 1);
  const double beside = std::abs(before) + std::abs(after);
  const double height = excess(left_of_bracket);
  const bool stands_out = beside < std::abs(rise(left_of_bracket));
  const bool offsets_a_line = std::abs(after - before) + rise_noise * beside < std::abs(height) &&
                              2 * std::abs(excess(left_of_bracket - 1) - height) < std::abs(height);
  return stands_out || offsets_a_line ? std::abs(height) : 0.0;
}

Steps find_steps(const Sampler& sampler, const Vector& edges, double least,
                 const std::function<bool(double at)>& is_jump) {
  Vector closer = edges;
  for (int closing = 0;; ++closing) {
    const Curve curve = approximate(sampler, closer, least);
    const double least_gap = mismatch_margin * least * largest(curve.coefficients);
    Steps found;
    closer = curve.mesh->edges;
    for (int piece = 1; piece < curve.mesh->pieces(); ++piece) {
      const double at = curve.mesh->edges[piece];
      const double gap =
          std::abs(sum_series(curve.piece(piece), -1) - sum_series(curve.piece(piece - 1), 1));
      if (is_narrowest(curve, piece) || is_narrowest(curve, piece - 1) ||
          (gap > least_gap && is_jump(at))) {
        found.suspects.push_back(at);
      } else if (gap > least_gap) {
        closer.insert(closer.end(), {at - blind_share * width_of(curve, piece - 1),
                                     at + blind_share * width_of(curve, piece)});
      }
    }
    if (closer.size() == curve.mesh->edges.size() || closing == most_closings) {
      note_steep_runs(curve, edges, least_gap, found.steep_edges);
      sort_distinct(found.steep_edges);
      return found;
    }
    sort_distinct(closer);
  }
}

}  // namespace tiba::detail
