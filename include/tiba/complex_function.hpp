// A complex function of the real x, as solvers return it.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "tiba/dsl/complex_words.hpp"
#include "tiba/function.hpp"

namespace tiba {

/// Two Functions on one interval. Each member throws what theirs do.
class ComplexFunction : detail::TakesComplexWords {
 public:
  /// An empty function, to assign to later. Using it throws std::logic_error.
  ComplexFunction() = default;
  /// Throws std::invalid_argument if the intervals differ.
  ComplexFunction(Function real_part, Function imaginary_part);

  std::complex<double> operator()(double at) const;
  std::vector<std::complex<double>> operator()(std::span<const double> points) const;
  template <detail::Numbers Points = std::vector<double>>
  std::vector<std::complex<double>> operator()(const Points& points) const {
    return (*this)(std::span<const double>(detail::copied(points)));
  }

  /// The function of a real expression, such as f(t) in an integrand.
  template <detail::Expression E>
  auto operator()(const E& argument) const {
    return detail::make_node(detail::Plain<detail::Role::complex>{}, real_(argument),
                             imaginary_(argument));
  }

  [[nodiscard]] Function real() const { return real_; }
  [[nodiscard]] Function imag() const { return imaginary_; }

  [[nodiscard]] ComplexFunction derivative() const;
  /// The integral from the left end to x.
  [[nodiscard]] ComplexFunction antiderivative() const;
  /// The integral over the whole interval.
  [[nodiscard]] std::complex<double> integral() const;
  [[nodiscard]] std::array<double, 2> interval() const { return real_.interval(); }

 private:
  Function real_;
  Function imaginary_;
};

template <>
struct detail::OwnNode<ComplexFunction> {
  template <std::same_as<ComplexFunction> F>
  static auto make(const F& function) {
    return function(X{});
  }
};

}  // namespace tiba
