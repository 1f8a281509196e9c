// The result of a solve.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

#include "tiba/complex_function.hpp"
#include "tiba/detail/switches.hpp"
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

  /// The first unknown. Throws std::domain_error outside the interval, and std::invalid_argument
  /// if that unknown is complex.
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

  /// An expression in the unknowns: a Function if it depends on x, and a double otherwise. A
  /// complex one gives a ComplexFunction or a std::complex<double>.
  template <detail::Expression E>
  auto operator[](const E& e) const {
    using detail::Part;
    constexpr detail::Facts facts = detail::facts_v<E>;
    static_assert(!facts.on_t,
                  "tiba: t may appear only inside fredholm(...) or volterra(...); write x instead");
    static_assert(!facts.has_dirac && !facts.stray_dirac,
                  "tiba: dirac has no value to ask for; it belongs in an equation");
    if constexpr (facts.is_complex) {
      const auto whole = detail::expanded(e);
      return std::conditional_t<facts.on_x, ComplexFunction, std::complex<double>>{
          answer_for<facts.on_x>(detail::part_of<Part::real>(whole)),
          answer_for<facts.on_x>(detail::part_of<Part::imaginary>(whole))};
    } else if constexpr (facts.has_complex) {
      return answer_for<facts.on_x>(detail::expanded(e));
    } else {
      return answer_for<facts.on_x>(e);
    }
  }

  [[nodiscard]] Status status() const { return report_.status; }
  explicit operator bool() const { return status() == Status::solved; }
  [[nodiscard]] const Report& report() const { return report_; }

  /// Whether there is a solution or an iterate to evaluate.
  [[nodiscard]] bool has_values() const { return answer_ != nullptr; }

  /// For `infinitely_many`, a basis of the homogeneous solutions; otherwise empty.
  [[nodiscard]] std::vector<Solution> null_space() const;

  /// The imaginary part of each unknown and parameter. That of a real one is zero, except in the
  /// mode of a complex eigenvalue, where the real one holds only the real part.
  [[nodiscard]] Solution imaginary_part() const;

 private:
  friend detail::Access;
  Solution(std::shared_ptr<const detail::Answer> answer, Report report);
  [[nodiscard]] const detail::Answer& checked() const;
  [[nodiscard]] Function first_unknown() const;

  template <bool OnX, detail::Expression E>
  [[nodiscard]] auto answer_for(const E& e) const {
    detail::Program program = empty_query();
    const int kernel = detail::lower<false>(program, e);
    detail::note_moving_switches<false>(program, e);
    if constexpr (detail::facts_v<E>.moving_point) {
      place_moving_points(program);
    }
    if constexpr (OnX) {
      return function_of(program, kernel);
    } else {
      return value_of(program, kernel);
    }
  }
  /// With room for a typical expression.
  static detail::Program empty_query();
  /// Gives each point that is a parameter the value that was found for it, and each shift its
  /// rates.
  void place_moving_points(detail::Program& program) const;
  [[nodiscard]] Function function_of(const detail::Program& program, int kernel) const;
  [[nodiscard]] double value_of(const detail::Program& program, int kernel) const;

  std::shared_ptr<const detail::Answer> answer_;
  Report report_;
};

/// Prints the report.
std::ostream& operator<<(std::ostream& out, const Solution& solution);

struct Eigenpair {
  std::complex<double> value;
  /// Its first unknown has a largest magnitude of 1. If the unknowns are real and the eigenvalue is
  /// not, it is the real part.
  Solution mode;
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
