// What the equations allow towards an infinite end, with their coefficients frozen there. A mode
// decays as fast as the solutions that the conditions keep fall behind those that they rule out.
// Where the two keep pace for ever, the spectrum is continuous.
#pragma once

#include "infinite/truncation.hpp"
#include "pencil/complex_form.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {

class FarField {
 public:
  /// Throws Refused for a fault of the problem on the truncation.
  FarField(const Model& model, const Truncation& truncation);

  /// A part of the interval beyond which any mode with this eigenvalue has faded. Empty if there is
  /// none, or the medium is periodic and frozen coefficients cannot tell.
  [[nodiscard]] std::optional<Interval> habitat(Complex eigenvalue) const;

  /// The point of a circle at which modes decay most slowly. It is in the continuum, if any is.
  [[nodiscard]] Complex slowest_on(Complex centre, double radius) const;

  /// The stretches of the real axis that are free of the continuum, in rising order. They are
  /// sought at distances from `centre` and from 0 that double, so a narrow one may be missed.
  [[nodiscard]] std::vector<Interval> gaps(double centre) const;

  /// Whether solutions oscillate far beyond the truncation.
  [[nodiscard]] bool has_distant_waves(double eigenvalue) const;
  [[nodiscard]] bool is_real() const { return !model_.is_complex; }
  /// If so, frozen coefficients miss the gaps in its continuum.
  [[nodiscard]] bool is_periodic() const { return is_periodic_; }
  /// The natural size of the eigenvalues on the truncation.
  [[nodiscard]] double unit() const { return unit_; }

 private:
  [[nodiscard]] Partials partials_at(double eigenvalue, double offset) const;
  /// In real form, for which a real problem's layout is doubled.
  [[nodiscard]] Partials complex_partials_at(Complex eigenvalue, double offset) const;
  /// In e-folds, from one sample to the next.
  [[nodiscard]] double fall_at(Complex eigenvalue, int end, int sample) const;
  [[nodiscard]] bool is_continuous_at(Complex eigenvalue) const;
  [[nodiscard]] double edge_between(double in_gap, double in_continuum) const;
  [[nodiscard]] bool keeps_wavering(const Vector& offsets) const;

  Model model_;
  Effort effort_;
  FiniteProblem problem_;
  DoubledLayout doubled_;
  double centre_;
  double unit_;
  std::array<Vector, 2> offsets_;    // of the samples from the centre, towards each infinite end
  std::array<int, 2> conditions_{};  // at each end
  bool is_periodic_ = false;
};

}  // namespace tiba::detail
