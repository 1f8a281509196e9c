#include "fit/fitter.hpp"

#include "fit/data.hpp"
#include "fit/search.hpp"
#include "numeric/text.hpp"
#include "result/access.hpp"
#include "result/fit_contents.hpp"
#include "step/finite_problem.hpp"
#include "tiba/dsl/print.hpp"
#include "verdict/given_corners.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// Solves are tightened to an error this far below what the data can bear.
constexpr double tightening_margin = 10;
/// Parameters count as open only at this tolerance, if the solves can meet it. Rounding allows none
/// below the second.
constexpr double deciding_tolerance = 1e-12;
constexpr double least_tolerance = 1e-13;
/// Chance leaves even one residual at so many sigmas less than once in a million fits.
constexpr double suspect_scatter = 5;
/// Such residuals may move a fit by this share of a standard error, by a bound that has a tenfold
/// margin.
constexpr double most_sway = 1e-2;
/// A start with no sensitivity, as on a corner, is moved by the first share of itself. A trial at a
/// bound that is a corner is solved the second share inside it.
constexpr double start_offset = 1e-6;
constexpr double bound_offset = 4 * corner_reach;

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (int k = 0; k < count(items); ++k) {
    text += joined({k == 0 ? "" : (k + 1 == count(items) ? " and " : ", "), items[k]});
  }
  return text;
}

void add_remark(Report& report, const std::string& remark) {
  report.message += joined({report.message.empty() ? "" : ". Also, ", remark});
}

class Fitter {
 public:
  Fitter(const Model& model, const std::vector<Observable>& observables, const TrialSolver& solver)
      : observables_(observables), solver_(solver), tolerance_(tolerance_of(model)) {
    for (const GivenParameter& given : model.program.givens) {
      if (given.is_estimated) {
        estimated_.push_back(count(givens_));
        names_.emplace_back(given.name);
        starts_.push_back(*given.value);
        landscape_.lows.push_back(given.low);
        landscape_.highs.push_back(given.high);
      }
      givens_.push_back(*given.value);
    }
    criterion_.tolerance = tolerance_;
    for (const Observable& observable : observables) {
      const auto& [xs, values, sigmas] = *observable.data;
      criterion_.entries += count(values);
      criterion_.has_sigmas = sigmas.has_value();
      for (int i = 0; i < count(values); ++i) {
        criterion_.data_norm =
            std::hypot(criterion_.data_norm, values[i] / (sigmas ? (*sigmas)[i] : 1.0));
      }
    }
    landscape_.try_at = [this](const Vector& values, const Trial& nearby) {
      Trial trial = solved_at(values, nearby.solution);
      if (const Vector inside = landscape_.off_bounds(values, bound_offset);
          trial.failure.find(given_corner_text) != std::string::npos && inside != values) {
        trial = solved_at(inside, nearby.solution);
        trial.values = values;
      }
      return trial;
    };
  }

  Fit run(Solution first) {
    Trial start = trial_of<std::domain_error>(starts_, [&first] { return first; });
    if (!start.failure.empty() && first) {
      if (Trial beside = solved_at(landscape_.beside(starts_, start_offset), first);
          beside.failure.empty()) {
        start = std::move(beside);
      }
    }
    if (!start.failure.empty()) {
      Fit fit;
      fit.report = first.report();
      fit.report.status = first ? Status::inaccurate : first.status();
      fit.report.message =
          joined({"the fit has no start at ", values_text(starts_), ": ", start.failure});
      fit.solution = std::move(first);
      return fit;
    }
    if (criterion_.data_norm == 0) {
      criterion_.data_norm = start.full_fitted_norm;
    }
    tighten_for_data(start);
    Descent descent = search_.from(start);
    while (tighten_for_data(descent.best) || tighten_to_decide(descent.best)) {
      descent = search_.from(descent.best);
    }
    return concluded(descent);
  }

 private:
  /// The library's own exceptions of the type given only make the trial fail.
  template <class Failure, class Solve>
  [[nodiscard]] Trial trial_of(const Vector& values, const Solve& solve) const {
    Witness witness;  // NOLINT(misc-const-correctness): written through Witness::current
    try {
      Solution solution = solve();
      const std::optional<std::string> failure =
          solution ? point_outside(observables_,
                                   *Access::answer(solution).profile.unknowns.front()->mesh)
                   : solution.report().message;
      return failure ? Trial{.values = values,
                             .failure = failure->empty() ? "no solution was found" : *failure}
                     : make_trial(observables_, estimated_, values, std::move(solution));
    } catch (const Failure& error) {
      if (witness.user_threw) {
        throw;
      }
      return {.values = values, .failure = reason_in(error)};
    }
  }

  [[nodiscard]] Trial solved_at(const Vector& values, const Solution& nearby) const {
    Vector all = givens_;
    for (int k = 0; k < count(values); ++k) {
      all[estimated_[k]] = values[k];
    }
    return trial_of<std::logic_error>(values,
                                      [&] { return solver_.solve(all, nearby, tolerance_); });
  }

  /// Returns whether the trial, and those to come, are now solved to a lower tolerance.
  bool tighten(Trial& trial, double tolerance) {
    const double before = tolerance_;
    for (tolerance_ = std::max(tolerance, floor_); tolerance_ < before && !solver_.stopped;
         tolerance_ = floor_ = tightening_margin * tolerance_) {
      if (Trial again = landscape_.try_at(trial.values, trial); again.failure.empty()) {
        trial = std::move(again);
        return true;
      }
    }
    tolerance_ = before;
    return false;
  }

  /// The data or their scatter may be far below the tolerance, which is relative to the largest
  /// value.
  bool tighten_for_data(Trial& trial) {
    const double bearable = criterion_.bearable_noise(trial);
    return tolerance_ * trial.full_fitted_norm > bearable &&
           tighten(trial, bearable / tightening_margin / trial.full_fitted_norm);
  }

  bool tighten_to_decide(Trial& trial) {
    return trial.jacobian_error > deciding_tolerance &&
           (Determination(trial).rank() < trial.size() || is_swayed(trial)) &&
           tighten(trial, deciding_tolerance);
  }

  [[nodiscard]] double scatter_of(const Trial& trial) const {
    return criterion_.scatter(trial, trial.size());
  }

  [[nodiscard]] bool belies_sigmas(const Trial& trial) const {
    return criterion_.has_sigmas && scatter_of(trial) > suspect_scatter;
  }

  /// Times residuals far beyond their sigmas, the Jacobian's error moves the least sum of squares.
  /// And where the solution's error moves that sum by more than one datum would, a descent may
  /// drift to where no parameter has an effect.
  [[nodiscard]] bool is_swayed(const Trial& trial) const {
    return belies_sigmas(trial) &&
           (landscape_.freedom_at(trial).blur() * scatter_of(trial) > most_sway ||
            (trial.misfit() * trial.noise() > 1 && Determination(trial).rank() == 0));
  }

  [[nodiscard]] std::string values_text(const Vector& values) const {
    std::vector<std::string> all(values.size());
    for (int k = 0; k < count(values); ++k) {
      all[k] = joined({names_[k], " = ", place(values[k])});
    }
    return listed(all);
  }

  [[nodiscard]] std::string stall_text(const Descent& descent) const {
    const std::string opening =
        joined({"the fit stopped at ", values_text(descent.best.values), " after ",
                std::to_string(search_.steps()), " steps, short of a least sum of squares. "});
    if (descent.last_failure) {
      return joined({opening, "The data lead on towards ",
                     values_text(descent.last_failure->values), ", where ",
                     descent.last_failure->failure});
    }
    return opening +
           "The best values may be infinite, or the model may be rough there, or level as b * b is "
           "at 0; start elsewhere, or give bounds";
  }

  [[nodiscard]] std::string noise_text(const Trial& best) const {
    return "the solution's error, which is relative to its largest value, may be " +
           (criterion_.has_sigmas ? brief(best.noise()) +
                                        " of the sigmas; leave out the data with the smallest, or "
                                        "make such a value a condition"
                                  : brief(best.noise() / criterion_.data_norm) +
                                        " of the data; loosen the tolerance to that, or start the "
                                        "interval nearer to the data");
  }

  /// Sets the covariance, and says what it cannot.
  void judge_least(const Trial& best, FitContents& contents, Report& report) const {
    const Determination all(best);
    const double deviation = criterion_.has_sigmas ? 1.0 : criterion_.scatter(best, all.rank());
    const std::vector<bool> is_held = landscape_.held_at(best);
    std::vector<std::string> open;
    std::vector<std::string> held;
    for (int a = 0; a < count(names_); ++a) {
      open.insert(open.end(), all.determines(a) ? 0 : 1, names_[a]);
      held.insert(held.end(), is_held[a] ? 1 : 0, names_[a]);
      for (int b = 0; b < count(names_); ++b) {
        contents.covariance.push_back(all.determines(a) && all.determines(b)
                                          ? deviation * all.covariance(a, b) * deviation
                                          : (a == b ? unbounded : not_a_number));
      }
    }
    report.status = open.empty() ? Status::solved : Status::infinitely_many;
    if (!open.empty()) {
      report.message = joined(
          {count(open) == 1 ? "the data do not determine " : "the data cannot tell apart ",
           listed(open), " at these values; start elsewhere, measure something else too, or fix ",
           count(open) == 1 ? "it" : "some", " with given"});
    }
    if (!held.empty()) {
      add_remark(report, joined({"a bound holds ", listed(held),
                                 "; the standard errors take no account of that"}));
    }
  }

  [[nodiscard]] Fit concluded(const Descent& descent) const {
    const Trial& best = descent.best;
    Fit fit;
    fit.solution = best.solution;
    fit.report = best.solution.report();
    fit.report.iterations = fit.report.ceres_iterations = search_.steps();
    fit.report.message.clear();
    auto contents = std::make_shared<FitContents>(FitContents{names_, best.values, {}, {}});
    fit.residuals.reserve(criterion_.entries);
    for (const Observable& observable : observables_) {
      const Vector& values = observable.data->values;
      const Reading reading = observable.value(best.solution);
      FittedData& set = contents->sets.emplace_back(
          FittedData{observable.name, observable.data, {}, Vector(values.size())});
      read_at(reading, *set.data, 0, count(values), set.fitted.data());
      std::transform(values.begin(), values.end(), set.fitted.begin(),
                     std::back_inserter(fit.residuals), std::minus{});
      if (const Function* const curve = std::get_if<Function>(&reading)) {
        set.curve = *curve;
      }
    }
    if (solver_.stopped) {
      fit.report.status = Status::inaccurate;
      fit.report.message = stopped_message;
    } else if (best.noise() > criterion_.bearable_noise(best)) {
      fit.report.status = Status::inaccurate;
      fit.report.message = noise_text(best);
    } else if (is_swayed(best)) {
      fit.report.status = Status::inaccurate;
      fit.report.message =
          "beside these residuals, the sensitivities' error blurs the best values; look for a "
          "sigma that is far too small";
    } else if (search_.is_level(best) && !search_.has_run_out()) {
      judge_least(best, *contents, fit.report);
    } else {
      fit.report.status = Status::not_converged;
      fit.report.message = stall_text(descent);
    }
    if (belies_sigmas(best) && !solver_.stopped) {
      add_remark(fit.report,
                 joined({"the residuals are about ", brief(scatter_of(best)),
                         " times the sigmas, so the model does not fit, or the sigmas and "
                         "the standard errors are too small"}));
    }
    Access::set_contents(fit, std::move(contents));
    return fit;
  }

  const std::vector<Observable>& observables_;
  const TrialSolver& solver_;
  double tolerance_;                // of the solves
  double floor_ = least_tolerance;  // below which they fail
  Vector givens_;
  std::vector<int> estimated_;  // their places among those
  std::vector<std::string> names_;
  Vector starts_;
  Criterion criterion_;
  Landscape landscape_;
  FitSearch search_{landscape_, criterion_, solver_.stopped};
};

}  // namespace

Fit fit_from(const Model& model, const std::vector<Observable>& observables, Solution first,
             const TrialSolver& solver) {
  return Fitter(model, observables, solver).run(std::move(first));
}

}  // namespace tiba::detail
