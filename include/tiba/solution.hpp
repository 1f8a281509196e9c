// The result of a solve.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

#include "tiba/detail/lower.hpp"
#include "tiba/function.hpp"
#include "tiba/report.hpp"

namespace tiba {

namespace detail {
struct Answer;
}

/// The unknowns that a solve found, and its report. Immutable; copies are cheap, and may be
/// shared between threads. Asking for values that it does not hold throws SolveError.
class Solution {
 public:
  /// Holds no values, and is not `solved`.
  Solution();

  /// The first unknown. Throws std::domain_error outside the interval.
  double operator()(double at) const;
  std::vector<double> operator()(std::span<const double> points) const;
  template <detail::Numbers Points = std::vector<double>>
  std::vector<double> operator()(const Points& points) const {
    return first_unknown()(points);
  }

  /// The first unknown as a known function of another expression, such as sol(t).
  template <detail::Expression E>
  auto operator()(const E& argument) const {
    static_assert(!detail::facts_v<E>.has_input,
                  "tiba: ask a solution for an unknown or a parameter with square brackets, as in "
                  "sol[k] or sol[d1(y)]");
    return first_unknown()(argument);
  }

  /// An expression in the unknowns: a Function if it depends on x, and a double otherwise.
  template <detail::Expression E>
  auto operator[](const E& e) const {
    static_assert(!detail::facts_v<E>.on_t,
                  "tiba: t may appear only inside fredholm(...) or volterra(...); write x instead");
    detail::Program program;
    const int kernel = detail::lower<false>(program, e);
    detail::note_moving_switches<false>(program, e);
    if constexpr (detail::facts_v<E>.on_x) {
      return function_of(program, kernel);
    } else {
      return value_of(program, kernel);
    }
  }

  [[nodiscard]] Status status() const { return report_.status; }
  explicit operator bool() const { return status() == Status::solved; }
  [[nodiscard]] const Report& report() const { return report_; }

  /// Whether there is a solution or an iterate to evaluate.
  [[nodiscard]] bool has_values() const { return answer_ != nullptr; }

  /// For `infinitely_many`, a basis of the homogeneous solutions; otherwise empty.
  [[nodiscard]] std::vector<Solution> null_space() const;

  /// For the mode of a complex eigenvalue, which is the real part, the imaginary part.
  /// Zero for any other solution.
  [[nodiscard]] Solution imaginary_part() const;

 private:
  friend detail::Access;
  Solution(std::shared_ptr<const detail::Answer> answer, Report report);
  [[nodiscard]] const detail::Answer& checked() const;
  [[nodiscard]] Function first_unknown() const;
  [[nodiscard]] Function function_of(const detail::Program& program, int kernel) const;
  [[nodiscard]] double value_of(const detail::Program& program, int kernel) const;

  std::shared_ptr<const detail::Answer> answer_;
  Report report_;
};

/// Prints the report.
std::ostream& operator<<(std::ostream& out, const Solution& solution);

struct Eigenpair {
  std::complex<double> value;
  Solution mode;  ///< Of largest magnitude 1. The real part, if the eigenvalue is complex.
};

/// What try_eigenpairs found.
struct EigenpairList {
  std::vector<Eigenpair> pairs;  ///< A beginning of the list that was asked for, with no gap.
  /// `solved` if the list is whole, and `no_solution` if there is no further eigenvalue. Its
  /// `error_estimate` is the largest of any eigenvalue in the list.
  Report report;
};

template <>
struct detail::OwnNode<Solution> {
  static Node<CurveTag<Curve>, X> make(const Solution& solution);
};

}  // namespace tiba
