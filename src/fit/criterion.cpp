#include "fit/criterion.hpp"

#include "curve/curve.hpp"

namespace tiba::detail {
namespace {

/// A fit is done within this many standard errors of the least sum of squares. It aims at a share
/// of that, down to the rounding of the fitted values.
constexpr double allowed_standard_errors = 1e-3;
constexpr double aimed_share = 1e-3;
/// The solution's error may be this share of a sigma, or without sigmas of the scatter.
constexpr double most_noise = 0.1;

}  // namespace

double Criterion::scatter(const Trial& trial, int rank) const {
  return trial.misfit() / std::sqrt(std::max(1, entries - rank));
}

double Criterion::least_scatter(const Trial& trial, int rank) const {
  return std::min(scatter(trial, rank), has_sigmas ? 1.0 : unbounded);
}

/// Data without sigmas may be exact, and then only the tolerance says how near is near enough.
double Criterion::allowance(const Trial& trial, int rank) const {
  const double exact =
      std::min(tolerance * data_norm, has_sigmas ? allowed_standard_errors : unbounded);
  return std::max(resolution(trial, rank), exact + trial.noise());
}

double Criterion::aim(const Trial& trial, int rank) const {
  return std::max({aimed_share * allowed_standard_errors * least_scatter(trial, rank),
                   aimed_share * trial.noise(),
                   fitted_rounding * std::max(trial.full_fitted_norm, data_norm)});
}

double Criterion::resolution(const Trial& trial, int rank) const {
  return std::max(
      {allowed_standard_errors * least_scatter(trial, rank), trial.noise(), aim(trial, rank)});
}

double Criterion::bearable_noise(const Trial& trial) const {
  return has_sigmas ? most_noise
                    : std::max(most_noise * scatter(trial, trial.size()),
                               promised_error * tolerance * data_norm);
}

}  // namespace tiba::detail
