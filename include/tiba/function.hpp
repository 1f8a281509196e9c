// A function of x, as solvers return it.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "tiba/detail/curve_view.hpp"
#include "tiba/dsl/table.hpp"

namespace tiba {

namespace detail {
struct Access;
}  // namespace detail

/// An immutable function on an interval. Copies are cheap, and may be shared between threads.
/// A query throws std::domain_error, with the place, if its answer depends on a part where the
/// function is undefined or is lost in the error of the solution.
class Function {
 public:
  /// An empty function, to assign to later. Using it throws std::logic_error.
  Function() = default;

  /// Throws std::domain_error outside the interval. NaN where the function is undefined.
  double operator()(double at) const;
  std::vector<double> operator()(std::span<const double> points) const;
  template <detail::Numbers Points = std::vector<double>>
  std::vector<double> operator()(const Points& points) const {
    return (*this)(std::span<const double>(detail::copied(points)));
  }

  /// The function of another expression, such as f(t) in an integrand.
  template <detail::Expression E>
  auto operator()(const E& argument) const {
    return detail::curve(checked())(argument);
  }

  [[nodiscard]] Function derivative() const;
  /// The integral from the left end to x.
  [[nodiscard]] Function antiderivative() const;
  /// The integral over the whole interval; NaN if a pole makes it diverge.
  [[nodiscard]] double integral() const;
  /// The zeros, in rising order. A pole is none, nor is a jump or a tail that has only faded.
  [[nodiscard]] std::vector<double> roots() const;
  /// The bounds of the values, which are infinite at a pole, and where they are approached.
  [[nodiscard]] double max() const;
  [[nodiscard]] double min() const;
  [[nodiscard]] double argmax() const;
  [[nodiscard]] double argmin() const;
  /// The two ends of the interval.
  [[nodiscard]] std::array<double, 2> interval() const;

 private:
  friend detail::Access;
  friend detail::OwnNode<Function>;
  [[nodiscard]] const std::shared_ptr<const detail::Curve>& checked() const;

  std::shared_ptr<const detail::Curve> curve_;
  std::string name_ = "f";  // in tables and plots
};

template <>
struct detail::OwnNode<Function> {
  static auto make(const Function& function) { return curve(function.checked()); }
};

}  // namespace tiba
