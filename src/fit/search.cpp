#include "fit/search.hpp"

namespace tiba::detail {
namespace {

/// A fit takes five to ten steps as a rule. After each stint of Ceres that falls short, undamped
/// steps are tried: they may leave a narrow, bent valley and come back far along it.
constexpr std::size_t most_steps = 1000;
constexpr int stint_steps = 50;
constexpr int bold_steps = 12;
/// Beside a huge residual the misfit shows no gain. A step then counts if it leaves this many times
/// less to remove.
constexpr double levelling = 2;

/// A maximum or a saddle is level too, and a symmetric start leads to one. So the descent is
/// repeated from this many standard errors away, in no special direction.
constexpr double nudge_size = 0.3;
/// A parameter that the data leave open is moved by this share of itself, either way. In case it
/// has run onto a plateau, it is also set back to its start and to these shares of itself.
constexpr double open_nudge = 0.1;
constexpr std::array retreats{0.1, 1e-2, 1e-4};

}  // namespace

bool FitSearch::is_within(const Trial& trial, Limit limit) const {
  const Determination free = landscape_.freedom_at(trial);
  return free.removable() <= (criterion_.*limit)(trial, free.rank());
}

bool FitSearch::has_run_out() const { return steps_ >= most_steps; }

bool FitSearch::is_better(const Trial& trial, const Trial& other) const {
  const double gain = other.misfit() - trial.misfit();
  return gain > 0 || (-gain < other.noise() + fitted_rounding * other.misfit() &&
                      levelling * landscape_.freedom_at(trial).removable() <
                          landscape_.freedom_at(other).removable());
}

std::optional<Trial> FitSearch::after_bold_steps(const Trial& start) {
  std::optional<Trial> lowest;
  Trial last = start;
  for (int step = 0; step < bold_steps && !stopped_ && !is_within(last, &Criterion::resolution);
       ++step, ++steps_) {
    const Determination free = landscape_.freedom_at(last);
    Vector amounts(last.size());
    for (int row = 0; row < count(amounts); ++row) {
      amounts[row] = -free.residual(row);
    }
    last = landscape_.stepped(last, free.step_for(amounts));
    if (!last.failure.empty()) {
      break;
    }
    lowest = is_better(last, lowest.value_or(start)) ? last : lowest;
  }
  return lowest;
}

Descent FitSearch::settle(Trial start, Limit limit) {
  const Goal is_done = [this, limit](const Trial& trial) {
    return stopped_ || is_within(trial, limit);
  };
  while (true) {
    Descent descent = descend(landscape_, is_done, std::move(start), stint_steps, Gait::swift);
    steps_ += descent.steps;
    const bool has_stalled = descent.steps < stint_steps;
    if (stopped_ || has_run_out() ||
        (has_stalled &&
         (is_done(descent.best) || is_within(descent.best, &Criterion::resolution)))) {
      return descent;
    }
    std::optional<Trial> lower = after_bold_steps(descent.best);
    if (!lower && (has_stalled || descent.last_failure)) {
      return descent;
    }
    start = std::move(lower).value_or(descent.best);
  }
}

std::vector<Vector> FitSearch::nudges(const Trial& level, const Vector& start) const {
  const Determination all(level);
  const Determination free = landscape_.freedom_at(level);
  Noise noise(0);
  Vector amounts(level.size());
  for (double& amount : amounts) {
    amount = nudge_size * criterion_.scatter(level, free.rank()) * noise.away_from_zero();
  }
  std::vector<Vector> steps{free.step_for(amounts)};
  if (all.rank() == level.size()) {
    return steps;
  }
  steps.resize(3 + retreats.size(), Vector(level.size()));
  for (int k = 0; k < level.size(); ++k) {
    if (const double value = level.values[k]; !all.determines(k)) {
      steps[0][k] = open_nudge * noise.away_from_zero() * (value != 0 ? value : 1.0);
      steps[1][k] = -steps[0][k];
      steps[2][k] = start[k] - value;
      for (int r = 0; r < count(retreats); ++r) {
        steps[3 + r][k] = (retreats[r] - 1) * value;
      }
    }
  }
  return steps;
}

std::optional<Trial> FitSearch::lower_nearby(const Trial& level, const Vector& start) {
  const double allowance = criterion_.allowance(level, landscape_.freedom_at(level).rank());
  // What the allowance and the noise leave uncertain of the sum of squares.
  const double bar =
      level.misfit() * (level.misfit() - 2 * level.noise()) - 2 * allowance * allowance;
  for (const Vector& step : bar > 0 ? nudges(level, start) : std::vector<Vector>{}) {
    if (largest(step) == 0 || stopped_ || has_run_out()) {
      continue;
    }
    if (Trial off = landscape_.stepped(level, step); off.failure.empty()) {
      if (Trial end = settle(std::move(off), &Criterion::allowance).best;
          end.misfit() * end.misfit() < bar) {
        return end;
      }
    }
  }
  return std::nullopt;
}

Descent FitSearch::settle_for_good(Trial trial, const Vector& start) {
  Descent descent = settle(std::move(trial), &Criterion::aim);
  while (is_level(descent.best)) {
    std::optional<Trial> lower = lower_nearby(descent.best, start);
    if (!lower) {
      break;
    }
    descent = settle(*std::move(lower), &Criterion::aim);
  }
  return descent;
}

Descent FitSearch::from(const Trial& start) {
  Descent first = settle_for_good(start, start.values);
  const int rank = Determination(first.best).rank();
  if (stopped_ || has_run_out() || (is_level(first.best) && rank == start.size())) {
    return first;
  }
  // A parameter may have run off while it had little effect, as a divisor soon does.
  const Goal is_done = [this](const Trial& trial) { return stopped_ || is_level(trial); };
  Descent wary = descend(landscape_, is_done, start, stint_steps, Gait::wary);
  steps_ += wary.steps;
  Descent second = settle_for_good(std::move(wary.best), start.values);
  const bool is_lower =
      second.best.misfit() < first.best.misfit() - criterion_.allowance(first.best, rank);
  return is_lower ? second : first;
}

}  // namespace tiba::detail
