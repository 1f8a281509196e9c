// The map from a reference interval, on which a problem with unknown ends is solved, to the user's
// x.
#pragma once

#include <optional>

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// To the solver, the parameter of an unknown end is its position: 1 at the reference end, and 1
/// more for each `unit` that it lies further out.
struct MovingEnd {
  int parameter = 0;
  int side = 0;  // left (0) or right (1)
  double reference = 0;
  double unit = 1;
  /// The points between here and the end move with it, in proportion. Infinite if all move alike.
  double pivot = 0;
  bool has_kink = false;  // the pivot is an inner point, beyond which nothing moves

  /// The share of the end's move that a point follows, and its derivative.
  [[nodiscard]] double share(double at) const {
    return std::isinf(pivot) ? 1.0 : (moves(at) ? (at - pivot) / (reference - pivot) : 0.0);
  }
  [[nodiscard]] double share_slope(double at) const {
    return moves(at) ? 1 / (reference - pivot) : 0.0;
  }
  [[nodiscard]] double place(double position) const { return reference + unit * (position - 1); }

 private:
  /// A kink belongs to the piece on its right, as an edge does.
  [[nodiscard]] bool moves(double at) const { return !has_kink || (at >= pivot) == (side == 1); }
};

using Positions = std::array<double, 2>;  // of each moving end

/// It is straight but for its kinks, and is the identity where every position is 1.
struct Stretch {
  /// `pins` spans the inner points that must stay where they are, if there are any. `length` is
  /// that of the reference interval, or the equations' own if that is infinite.
  Stretch(const Model& model, Interval reference, std::optional<Interval> pins, double length);

  [[nodiscard]] double x(double at, const Positions& positions) const {
    // In a part that has shrunk, a point and its move cancel, and would leave noise.
    constexpr double shrunk_slope = 0.5;
    const double own_slope = slope(at, positions);
    const double from =
        own_slope < shrunk_slope ? (ends[0].share_slope(at) != 0 ? ends[0] : ends[1]).pivot : at;
    double moved = from;
    for (int e = 0; e < count(ends); ++e) {
      moved += ends[e].share(from) * ends[e].unit * (positions[e] - 1);
    }
    return moved + own_slope * (at - from);
  }

  /// The derivative of x. The interval has turned over if it is not positive.
  [[nodiscard]] double slope(double at, const Positions& positions) const {
    double total = 1;
    for (int e = 0; e < count(ends); ++e) {
      total += ends[e].share_slope(at) * ends[e].unit * (positions[e] - 1);
    }
    return total;
  }

  [[nodiscard]] Positions positions_in(const Vector& parameters) const {
    Positions positions{1, 1};
    for (int e = 0; e < count(ends); ++e) {
      positions[e] = parameters[ends[e].parameter];
    }
    return positions;
  }

  Small<MovingEnd, 2> ends;
  bool is_cramped = false;  // an end is all but on a corner of the data or on a fixed point
  /// The share of the interval that an average panel has. If it is not zero, the change of the data
  /// with x comes from differences of high order.
  double panel_share = 0;
};

}  // namespace tiba::detail
