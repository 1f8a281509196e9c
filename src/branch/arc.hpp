// A piece of a branch between two known states, as a cubic in the height.
#pragma once

#include <functional>

#include "system/row.hpp"

namespace tiba::detail {

/// A state on a branch, and the derivative of its dofs by the height.
struct Knot {
  double height = 0;
  Vector dofs;
  Vector slope;
};

/// `tangent` may have any length.
Knot knot_of(const Grid& grid, const Row& height, const Vector& dofs, const Vector& tangent);

struct Arc {
  [[nodiscard]] double length() const { return to.height - from.height; }
  /// Also beyond its ends.
  [[nodiscard]] Vector dofs_at(double height) const;
  [[nodiscard]] double dof_at(int dof, double height) const;
  [[nodiscard]] Knot knot_at(double height) const;
  /// The height at which f is zero, if its values at the ends are these, of opposite signs.
  [[nodiscard]] double zero_of(const std::function<double(double)>& f, double first,
                               double last) const;

  Knot from;
  Knot to;
};

/// The same functions on other panels.
Vector carried(const Vector& dofs, const Grid& from, const Grid& to);
Knot carried(const Knot& knot, const Grid& from, const Grid& to);
Arc carried(const Arc& arc, const Grid& from, const Grid& to);

/// Whether a smooth function with these values at the ends and in the middle of an arc is sure to
/// have no zero there but the one that its signs show. Values below `noise` show nothing.
bool shows_all_zeros(double first, double middle, double last, double noise);

}  // namespace tiba::detail
