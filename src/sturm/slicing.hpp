// Slices that cover the interval, and are fine wherever a mode of some eigenvalue lives. They
// follow the coefficients and not the waves, so their number does not grow with the index.
#pragma once

#include "sturm/slice.hpp"

namespace tiba::detail {

/// The slices on which a mode may be large, and so from which it decays.
struct Core {
  int first = 0;
  int last = 0;
};

class Slicing {
 public:
  /// Each step of `sharpness` halves the slices, for two more digits. `centre` is the truncation's.
  /// Throws CannotCount, as do the other members.
  Slicing(const FiniteProblem& problem, const SturmConditions& conditions,
          CoefficientReader& reader, double centre, int sharpness);

  /// Splits slices until they follow a mode with this eigenvalue, and sets `depths`. Returns false
  /// if they did already.
  bool resolve(double lambda);

  [[nodiscard]] Core core(double lambda) const;
  /// Whether the last slice at a finite end is as narrow as it may be, and is left out.
  [[nodiscard]] bool is_singular(int end) const;
  [[nodiscard]] bool is_infinite(int end) const {
    return std::isinf(end == 0 ? whole_.from : whole_.to);
  }
  /// The mean distance between eigenvalues near the one last resolved.
  [[nodiscard]] double spacing(double lambda) const;

  std::vector<Slice> slices;
  int revision = 0;  // grows with each split
  /// At each edge, by how many e-folds the mode last resolved has fallen at least.
  Vector depths;
  const std::array<Direction, 2> ends;

  const double faded_depth;

 private:
  void mark_conditions(const FiniteProblem& problem, const SturmConditions& conditions);
  void mark_ends();
  [[nodiscard]] double fall(const Slice& slice, double lambda, int heading, bool of_y) const;
  [[nodiscard]] Vector depths_at(double lambda, bool of_y) const;
  [[nodiscard]] bool holds_mode(int index, double lambda) const;
  [[nodiscard]] bool may_hide_pocket(int index, double lambda) const;
  [[nodiscard]] bool can_split(int index) const;
  /// Lets the slice at a finite end be narrower, unless the equation looks the same there at every
  /// scale.
  void lower_floor(int end, double lambda);
  void split(const std::vector<int>& marked);

  CoefficientReader& reader_;
  Interval whole_;
  double centre_;
  double allowed_roughness_;
  std::array<double, 2> floors_;  // the least half-width of the slice at each end
};

}  // namespace tiba::detail
