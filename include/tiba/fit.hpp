// The result of fitting a model to data.
#pragma once

#include <memory>
#include <vector>

#include "tiba/solution.hpp"

namespace tiba {

namespace detail {
struct FitContents;
}

/// Copies may be used on different threads.
class Fit {
 public:
  /// Holds no values, and is not `solved`.
  Fit();

  /// At the best parameters found, which it gives as solution[p].
  Solution solution;
  /// Each measured value less the fitted one, in the order given, and not divided by its sigma.
  std::vector<double> residuals;
  /// `solved` at a least sum of squares, and `infinitely_many` if the data leave some parameters
  /// open there. Its message names those.
  Report report;

  /// As solution[e].
  template <detail::Expression E>
  auto operator[](const E& e) const {
    return solution[e];
  }

  [[nodiscard]] Status status() const { return report.status; }
  explicit operator bool() const { return status() == Status::solved; }

  /// Infinite for a parameter that the data leave open. Throws std::invalid_argument for one that
  /// was not estimated, and SolveError if no least sum of squares was found.
  template <detail::ParameterPlace P>
  [[nodiscard]] double standard_error(const P& p) const {
    return std::sqrt(covariance(p, p));
  }

  /// The same; but NaN for two different parameters, if the data leave either open.
  template <detail::ParameterPlace P, detail::ParameterPlace Q>
  [[nodiscard]] double covariance(const P& /*p*/, const Q& /*q*/) const {
    return covariance_of(P::Tag::name, Q::Tag::name);
  }

 private:
  friend detail::Access;
  [[nodiscard]] double covariance_of(std::string_view p, std::string_view q) const;

  std::shared_ptr<const detail::FitContents> contents_;
};

/// Prints each parameter with its standard error, and the report.
std::ostream& operator<<(std::ostream& out, const Fit& fit);

}  // namespace tiba
