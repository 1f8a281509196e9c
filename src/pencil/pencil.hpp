// The matrix polynomial T(lambda) of an eigenproblem on one grid, and its inverse about a shift.
#pragma once

#include "pencil/complex_form.hpp"
#include "pencil/complex_operator.hpp"
#include "pencil/sampling.hpp"

namespace tiba::detail {

/// Where the eigenvalue enters linearly, the other terms are far below rounding at this value. That
/// gives its coefficient without a subtraction.
inline constexpr double dominant_eigenvalue = 0x1p300;

/// Evaluates at zero. Throws Refused for a fault, and std::invalid_argument if the problem is not
/// homogeneous.
void evaluate_at_eigenvalue(const FiniteProblem& problem, System& system, double eigenvalue);

/// Its operator has an eigenvalue 1 / (lambda - shift) for each lambda at which T is singular.
///
/// It acts on states. For a mode v, a state holds the dofs of ((lambda - shift) / reach)^k v for
/// each k below the degree, and then their weighted series, which give the inner product.
class Pencil {
 public:
  /// `scales` are the sizes of the unknowns in the modes.
  Pencil(FiniteProblem& problem, const Vector& edges, const Scales& scales);

  /// `reach` is about the distance from the shift within which eigenvalues matter.
  void evaluate(Complex shift, double reach);
  /// Evaluates, and factorizes. Throws Refused once the user has asked to stop.
  void factor(Complex shift, double reach);

  [[nodiscard]] const Grid& grid() const { return real_.grid(); }
  [[nodiscard]] const Scales& scales() const { return real_.scales; }
  [[nodiscard]] Complex shift() const { return shift_; }
  /// Whether the operator is, so that its eigenvalues come in conjugate pairs.
  [[nodiscard]] bool is_real() const { return !problem_.model.is_complex; }
  /// T at the shift, in real form if that is complex.
  [[nodiscard]] const System& system() const { return active().system; }

  /// A state that meets the conditions, with some of every mode.
  [[nodiscard]] Field generic_state(int seed) const;
  /// The state that has these dofs, for a mode whose eigenvalue is about `value`.
  [[nodiscard]] Field state_of(const Field& dofs, Complex value) const;
  [[nodiscard]] Field dofs_of(const Field& state) const;
  [[nodiscard]] Field image(const Field& state) const;

  /// The right side that gives the first block of an image. For the state of a mode at the shift,
  /// that is minus the derivative of T by the eigenvalue, times the mode.
  [[nodiscard]] Field rows_of(const Field& state) const;
  /// For each given parameter, the derivative of T by it at the shift, times some dofs.
  [[nodiscard]] std::vector<Field> given_rows_of(const Field& dofs) const;
  /// The dofs that T at the shift takes to such rows.
  [[nodiscard]] Field solve(const Field& rows) const;

  [[nodiscard]] Complex inner(const Field& a, const Field& b) const {
    return detail::inner(a, b, degree_ * grid().size());
  }
  [[nodiscard]] double norm(const Field& state) const {
    return std::sqrt(inner(state, state).real());
  }
  /// Takes from a state its parts along orthonormal ones, and adds their sizes to `shares`.
  void orthogonalise(Field& state, std::span<const Field> basis, Complex* shares) const;

  /// How far rounding may move the eigenvalue at a small offset from the shift, given its mode.
  [[nodiscard]] double rounding_of(const Field& dofs, Complex offset) const;

 private:
  [[nodiscard]] const Iterate& active() const { return shift_.imag() == 0 ? real_ : off_axis(); }
  [[nodiscard]] Iterate& off_axis() const {
    return is_real() ? doubled_->iterate() : mixed_->iterate();
  }
  void combine_samples();
  [[nodiscard]] const System& sample(int index) const {
    return index == 0 ? real_.system : others_[index - 1];
  }
  void sample_line();
  void sample_polynomial();
  void find_varying_partials();
  void append_series(Field& state) const;

  FiniteProblem& problem_;
  int degree_;
  Iterate real_;                // at the real part of the shift
  std::vector<System> others_;  // at as many other real values as the degree
  // At a complex shift: for a real operator, and for a complex one.
  std::unique_ptr<ComplexForm> doubled_;
  std::unique_ptr<ComplexOperator> mixed_;
  /// The weight of each sample in T(shift), then in the right side for each block of a state.
  Small<TaylorWeights, 2> weights_;
  Small<char, 16> varying_;  // whether each partial derivative depends on the eigenvalue
  Complex shift_;
  double reach_ = 1;
};

}  // namespace tiba::detail
