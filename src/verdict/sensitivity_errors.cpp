#include "verdict/sensitivity_errors.hpp"

#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// An error this small beside the natural size is some hundreds of roundings.
constexpr double natural_noise = 1e-13;

double lenient_share(double tolerance) {
  return std::max(least_share_of_natural, natural_noise / tolerance);
}

}  // namespace

void raise_to(Scales& values, const Scales& others, double factor) {
  values.resize(others.size());
  for (int j = 0; j < count(others); ++j) {
    values[j] = std::isnan(others[j]) ? unbounded : std::max(values[j], factor * others[j]);
  }
}

double SensitivityErrors::relative(const Scales& errors, double share) const {
  double worst = 0;
  for (int j = 0; j < count(errors); ++j) {
    const double size = std::max(sizes[j], naturals.empty() ? 0.0 : share * naturals[j]);
    const double own = errors[j] <= near_underflow ? 0.0 : errors[j] / size;
    worst = own <= worst ? worst : (std::isnan(own) ? unbounded : own);
  }
  return worst;
}

bool SensitivityErrors::is_settled(double tolerance) const {
  return total(natural_noise / tolerance) <= tolerance;
}

Scales SensitivityErrors::references(double tolerance) const {
  Scales all = sizes;
  for (int j = 0; j < count(naturals); ++j) {
    if (differences[j] + (roundings.empty() ? 0.0 : roundings[j]) > tolerance * sizes[j] / 2) {
      all[j] = std::max(all[j], lenient_share(tolerance) * naturals[j]);
    }
  }
  return all;
}

void SensitivityErrors::set_naturals(const Scales& of_solution, double rate) {
  for (int j = 0; j < count(sizes); ++j) {
    rate = std::max(rate, of_solution[j] > 0 ? sizes[j] / of_solution[j] : 0.0);
  }
  raise_to(naturals, of_solution, rate);
}

SensitivityErrors compare_sensitivities(const Model& model, const Profile& finer,
                                        const Profile& coarser) {
  SensitivityErrors errors;
  double worst = 0;
  for (int j = 0; j < count(finer.unknowns); ++j) {
    const Gap gap = largest_difference(*finer.unknowns[j], *coarser.unknowns[j]);
    errors.sizes.push_back(magnitude(*finer.unknowns[j]));
    errors.differences.push_back(gap.size);
    if (gap.size > worst * errors.sizes.back()) {
      worst = gap.size / errors.sizes.back();
      errors.worst_place = gap.at;
    }
  }
  for (int p = 0; p < count(finer.parameters); ++p) {
    errors.sizes.push_back(std::abs(finer.parameters[p]));
    errors.differences.push_back(std::abs(finer.parameters[p] - coarser.parameters[p]));
  }
  share_sizes(model, errors.sizes.data(), count(errors.sizes));
  return errors;
}

Outcome sensitivity_outcome(Profile finer, const SensitivityErrors& errors, double tolerance) {
  const double share = lenient_share(tolerance);
  const double error = errors.total(share);
  if (!(error <= tolerance)) {
    const bool is_rounding = errors.relative(errors.roundings, share) > tolerance / 2;
    return {Status::inaccurate,
            "its error estimate " + brief(error) + " misses the tolerance " + brief(tolerance) +
                (is_rounding
                     ? ", since the problem magnifies rounding, as it does beside a fold or "
                       "a branch point, where there is none; move away from there"
                     : ", and refining does not help; look near x = " + place(errors.worst_place) +
                           " for a singularity") +
                ", or loosen the tolerance",
            error};
  }
  Outcome outcome{Status::solved, "", epsilon, std::move(finer)};
  outcome.least_sizes = errors.references(tolerance);
  SensitivityErrors as_reported{outcome.least_sizes, errors.differences, errors.roundings};
  outcome.error = std::max(epsilon, as_reported.total(0));
  for (int j = 0; j < count(outcome.profile.unknowns); ++j) {
    if (outcome.least_sizes[j] > errors.sizes[j]) {
      outcome.profile.unknowns[j]->other_part_size = outcome.least_sizes[j];
    }
  }
  return outcome;
}

}  // namespace tiba::detail
