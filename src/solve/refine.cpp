#include "solve/refine.hpp"

#include "solve/audit.hpp"
#include "solve/sensitivity.hpp"
#include "solve/singular.hpp"
#include "system/regrid.hpp"

namespace tiba::detail {
namespace {

constexpr int max_rounds = 1000;
constexpr int max_stalls = 5;

Gap relative_difference(const Iterate& fine, const Profile& finer, const Profile& coarser) {
  Gap worst{0, fine.grid().domain.from};
  for (int j = 0; j < count(finer.unknowns); ++j) {
    Gap gap = largest_difference(*finer.unknowns[j], *coarser.unknowns[j]);
    gap.size /= fine.scales[j];
    worst = gap.size > worst.size ? gap : worst;
  }
  for (int p = 0; p < count(finer.parameters); ++p) {
    worst.size = std::max(worst.size, std::abs(finer.parameters[p] - coarser.parameters[p]) /
                                          fine.scales[finer.unknowns.size() + p]);
  }
  return worst;
}

std::string vanishing_note(const Job& job, const Iterate& iterate) {
  std::string note;
  for (int j = 0; j < count(iterate.vanishes); ++j) {
    if (iterate.vanishes[j]) {
      const int p = j - job.layout.unknowns;
      note += (note.empty() ? "" : "; ") +
              std::string(p < 0 ? job.model.unknowns[j].name : job.model.parameters[p].name) +
              " is zero to rounding";
    }
  }
  return note;
}

}  // namespace

IteratePointer moved_to(const Job& job, Iterate& old, const Vector& edges, bool reuse) {
  const Profile values = job.model.linear ? Profile{} : to_profile(old.grid(), old.dofs, true);
  auto next = std::make_unique<Iterate>(regrid(old.system, edges, reuse));
  next->system.stiffening = old.system.stiffening;
  next->scales = old.scales;
  if (!job.model.linear) {
    next->dofs = to_dofs(next->grid(), values);
  }
  return next;
}

Refiner::Refiner(Job& job, IteratePointer& solved, Corrector corrector)
    : max_unknowns(job.max_unknowns),
      job_(job),
      current_(solved),
      corrector_(std::move(corrector)),
      // A tail overstates the error, which lies in the coefficients after it.
      error_target_(std::min(3 * job.tolerance, 1e-3)),
      worst_place_(job.domain.from) {}

double Refiner::newton_accuracy() const {
  return careful_ ? 0.0 : 0.01 * std::min(error_target_, 1e-5);
}

Refiner::Change Refiner::fail(Outcome outcome) {
  outcome_ = std::move(outcome);
  return Change::failed;
}

Refiner::Change Refiner::fail(const Correction& correction, const Iterate& iterate) {
  if (correction.fault) {
    return fail(fault_outcome(job_, correction.fault));
  }
  if (!job_.model.linear) {
    return fail(outcome_of(job_, iterate, Status::not_converged, ""));
  }
  return fail({Status::inaccurate,
               "the solution, or its response to rounding, overflows double precision; the problem "
               "is extremely ill-conditioned, so shorten the interval or move a condition to the "
               "end towards which solutions grow"});
}

Refiner::Change Refiner::give_up(const Iterate& best, const std::string& reason) {
  return fail(outcome_of(job_, best, Status::inaccurate,
                         "the error estimate " + brief(estimate_) + " misses the tolerance " +
                             brief(job_.tolerance) + ", worst near x = " + place(worst_place_) +
                             ": " + reason,
                         estimate_));
}

Refiner::Change Refiner::move_to(const Vector& edges) {
  if (static_cast<double>(edges.size() - 1) * current_->grid().cell_dofs > max_unknowns) {
    return give_up(*current_, "refining further would pass max_unknowns = " + place(max_unknowns) +
                                  "; raise it, loosen the tolerance, or check the data there for "
                                  "noise or a singularity");
  }
  current_ = moved_to(job_, *current_, edges, true);
  const Correction correction = corrector_(*current_, newton_accuracy());
  return correction.converged ? Change::made : fail(correction, *current_);
}

Refiner::Change Refiner::split(const Tails& tails, const Excess& excess) {
  const auto worst = std::max_element(excess.begin(), excess.end());
  if (!(*worst > 1) || ++rounds_ > max_rounds) {
    return Change::none;
  }
  worst_place_ = current_->grid().cells[worst - excess.begin()].point(0);
  const Vector edges = split_edges(job_, current_->system, tails, excess);
  return edges.size() == tails.size() + 1 ? Change::none : move_to(edges);
}

Excess Refiner::marks(const Tails& tails) const {
  Excess excess;
  mark(excess, tails, error_target_, lasting_target_);
  mark_singular_slopes(excess, job_, current_->grid(), tails, 10 * error_target_);
  for (int p = 0; p < count(tails) && std::isfinite(own_target_); ++p) {
    excess[p] = std::max(excess[p], tails[p].own / own_target_);
  }
  return excess;
}

Refiner::Change Refiner::resolve_solution() {
  const Tails tails = tails_of(current_->grid(), current_->dofs, current_->scales);
  Excess excess(tails.size());
  if (current_->grid().cell_count() <= cells_before_check_) {
    excess = marks(tails);
  }
  if (!careful_) {
    estimate_ = largest(excess.data(), count(excess)) * error_target_;
  }
  if (!job_.proceed(current_->grid(), estimate_, current_->system.stiffening)) {
    return fail(stopped_outcome(job_, *current_));
  }
  return split(tails, excess);
}

Refiner::Change Refiner::resolve_probe() {
  const bool linear = job_.model.linear;
  if (obeys_maximum_principle(current_->system) || (!linear && largest(current_->dofs) == 0)) {
    return Change::none;
  }
  Vector response = current_->solve(probe_forcing(*current_, 0));
  amplification_ = current_->norm(response);
  // Near a singular Jacobian, the factors of an earlier Newton step may be far off.
  if (!linear && amplification_ > 1e6 && !current_->evaluate(job_, &current_->dofs)) {
    current_->factor();
    response = current_->solve(probe_forcing(*current_, 0));
    amplification_ = current_->norm(response);
  }
  if (!std::isfinite(amplification_)) {
    return largest(current_->dofs) == 0 ? Change::none : fail(Correction{}, *current_);
  }
  const bool singular = (amplification_ > 1e4 || current_->solver->had_zero_pivot) &&
                        singularity(*current_, response) > singular_threshold;
  // Wide panels can make a problem look singular, so the probe gets a few rounds even then.
  if (!singular || ++singular_rounds_ <= 6) {
    const Tails tails = tails_of(current_->grid(), response, current_->scales);
    Excess excess;
    mark_for_probe(excess, *current_, tails, amplification_);
    if (const Change change = split(tails, excess); change != Change::none || !singular) {
      return change;
    }
  }
  if (!linear) {
    return fail(singular_linearization(job_, *current_));
  }
  if (auto verdict = judge_singular(job_, current_)) {
    return fail(*std::move(verdict));
  }
  return ++stalls_ > max_stalls ? Change::none : Change::made;
}

Refiner::Change Refiner::tighten(double difference, double rounding) {
  stalls_ = difference < best_difference_ / 2 ? 0 : stalls_ + 1;
  best_difference_ = std::min(best_difference_, difference);
  if (stalls_ >= max_stalls) {
    return Change::none;
  }
  careful_ = true;
  const Tails tails = tails_of(current_->grid(), current_->dofs, current_->scales);
  const double factor = std::clamp(job_.tolerance / difference / 4, 1e-4, 0.1);
  double error = 0;
  double lasting = 0;
  for (const Tail& tail : tails) {
    error = std::max(error, tail.is_noise ? 0.0 : tail.error);
    lasting = std::max(lasting, tail.lasting);
  }
  // Where passed-on errors explain the difference, the other panels are fine as they are.
  if (lasting < difference || stalls_ > 0) {
    error_target_ = std::max(std::min(error_target_, factor * error), epsilon / 100);
  }
  lasting_target_ = std::max(factor * lasting, epsilon);
  own_target_ = amplification_ > 1e6 && difference > 1e3 * rounding
                    ? std::min(own_target_, job_.tolerance) / 10
                    : own_target_;
  cells_before_check_ = 2 * current_->grid().cell_count() + (job_.layout.has_integrals ? 10 : 100);
  const Change change = split(tails, marks(tails));
  if (change != Change::none) {
    return change;
  }
  ++stalls_;
  return move_to(
      split_edges(job_, current_->system, Tails(tails.size()), Excess(tails.size(), 2.0)));
}

Refiner::Change Refiner::accept(const Iterate& fine, Profile profile) {
  const Iterate& coarse = *current_;
  if (const Excess excess = audit_moving_features(job_, coarse, profile); !excess.empty()) {
    if (const Change change = split(Tails(excess.size()), excess); change != Change::none) {
      return change;
    }
  }
  if (const Excess excess = audit_conditions(fine, job_.tolerance); !excess.empty()) {
    Excess by_parent(coarse.grid().cells.size());
    for (int p = 0; p < count(excess); ++p) {
      by_parent[p / 2] = std::max(by_parent[p / 2], 1e3 * excess[p]);
    }
    estimate_ = unbounded;
    const Change change = split(tails_of(coarse.grid(), coarse.dofs, coarse.scales), by_parent);
    return change != Change::none
               ? change
               : give_up(fine,
                         "a condition on a derivative there is met only by a spike, so no "
                         "smooth solution meets it; on an axis, the slope must be zero");
  }
  outcome_ = {Status::solved, vanishing_note(job_, fine), estimate_, std::move(profile)};
  outcome_.amplification = amplification_;
  outcome_.unknowns = fine.system.size();
  outcome_.panels = fine.grid().cells.size();
  audit_fluxes(job_, outcome_);
  return Change::none;
}

/// Panels at the limit of double precision hardly change when halved. What they miss shows instead
/// beside a solution whose panels stop well short of the limit.
double Refiner::error_at_the_limit(const Iterate& fine, const Profile& profile) {
  const Vector edges = uncrowded_edges(job_, current_->grid());
  if (edges.empty()) {
    return 0;
  }
  const IteratePointer wider = moved_to(job_, *current_, edges, false);
  return corrector_(*wider, newton_accuracy()).converged
             ? relative_difference(fine, profile, to_profile(wider->grid(), wider->dofs, false))
                       .size /
                   4
             : unbounded;
}

Refiner::Change Refiner::verify() {
  Iterate& coarse = *current_;
  if (2.0 * coarse.grid().function_dofs() + job_.layout.free_parameters > max_unknowns) {
    estimate_ = unbounded;
    return move_to(halved_edges(coarse.grid()));
  }
  const IteratePointer fine = moved_to(job_, coarse, halved_edges(coarse.grid()), false);
  const Correction correction = corrector_(*fine, newton_accuracy());
  if (!correction.converged) {
    return fail(correction, coarse);
  }
  Profile profile = to_profile(fine->grid(), fine->dofs, true, job_.mesh(coarse.grid()));
  Gap gap = relative_difference(*fine, profile, to_profile(coarse.grid(), coarse.dofs, false));
  gap.size = std::max(gap.size, error_at_the_limit(*fine, profile));
  double rounding = rounding_error(coarse, job_.tolerance);
  (job_.layout.has_moving_corner ? gap.size : rounding) += fine->noise;
  estimate_ = gap.size + rounding;
  if (estimate_ <= job_.tolerance) {
    return accept(*fine, std::move(profile));
  }
  const bool limited_by_rounding = rounding > job_.tolerance && gap.size < 30 * rounding;
  const Change change =
      limited_by_rounding && careful_ ? Change::none : tighten(gap.size, rounding);
  if (change != Change::none) {
    return change;
  }
  worst_place_ = gap.at;
  if (gap.size >= 30 * rounding) {
    return give_up(*fine,
                   "refining no longer helps; look there for a singularity, for noisy data or "
                   "for a condition that no bounded solution meets, or loosen the tolerance");
  }
  return give_up(*fine, rounding < 1e-13
                            ? "that is the limit of double precision; loosen the tolerance"
                            : "the problem is ill-conditioned or nearly singular, and magnifies "
                              "rounding errors about " +
                                  brief(rounding / epsilon) +
                                  " times; loosen the tolerance, or check that the conditions "
                                  "determine one solution");
}

std::optional<Outcome> Refiner::resolve(double target) {
  error_target_ = target;
  Change change = Change::made;
  while (change == Change::made) {
    change = resolve_solution();
  }
  return change == Change::failed ? std::optional(std::move(outcome_)) : std::nullopt;
}

Outcome Refiner::run() {
  for (Change change = Change::made; change == Change::made;) {
    change = resolve_solution();
    change = change == Change::none ? resolve_probe() : change;
    change = change == Change::none ? verify() : change;
  }
  return std::move(outcome_);
}

}  // namespace tiba::detail
