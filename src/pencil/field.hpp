// A real or complex vector, with its parts apart so that real loops serve both.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/dsl/node.hpp"

namespace tiba::detail {

struct Field {
  Vector real;
  Vector imaginary;  // empty if it is zero

  [[nodiscard]] bool is_complex() const { return !imaginary.empty(); }
  [[nodiscard]] int size() const { return count(real); }
  /// The real part, then the imaginary one if there is any.
  [[nodiscard]] Small<const Vector*, 2> parts() const {
    return is_complex() ? Small<const Vector*, 2>{&real, &imaginary}
                        : Small<const Vector*, 2>{&real};
  }
};

/// to += factor * from, over the size of `to`, reading `from` from entry `first` on.
void add_scaled(Field& to, Complex factor, const Field& from, int first = 0);

void scale(Field& field, double factor);

/// The sum of conj(a) b over the entries from `first` on.
Complex inner(const Field& a, const Field& b, int first = 0);

/// The sum of each weight times a field. There must be a field.
Field combination(std::span<const Field> fields, const Complex* weights);

}  // namespace tiba::detail
