// Six points of a branch around a branch point, and the polynomials through them.
#pragma once

#include "branch/station.hpp"

namespace tiba::detail {

/// In spacings from the middle, which has none.
inline constexpr std::array<double, 6> pier_places{-5, -3, -1, 1, 3, 5};
using PerPier = std::array<double, pier_places.size()>;

class Span {
 public:
  /// The stations are at pier_places, on one grid.
  Span(const Steering& steering, std::vector<Station> stations);

  [[nodiscard]] const Station& inner() const { return piers[piers.size() / 2]; }
  [[nodiscard]] const Grid& grid() const { return inner().grid(); }
  [[nodiscard]] Vector dofs_at(double place) const;
  [[nodiscard]] Vector slope_at(double place) const;

  /// What a cubic would miss in the middle, which bounds the error of dofs_at.
  [[nodiscard]] Vector even_remainder() const;
  /// The value at the inner piers of a pole in the middle. Two branches that only come close leave
  /// such a pole.
  [[nodiscard]] Vector odd_remainder() const;

  std::vector<Station> piers;
  Vector mode;
  /// Its response is the mode times two spacings over the distance from the branch point.
  Vector forcing;
  double root = 0;  // the place of the branch point
  /// The odd remainder of the distances that give the root. Noise in it is noise in the root.
  double root_wobble = 0;

 private:
  [[nodiscard]] Vector difference(const PerPier& weights) const;
  void find_mode(const Steering& steering);
  void find_root();
};

}  // namespace tiba::detail
