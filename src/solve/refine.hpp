// Adapts the panels to a solution, and decides whether it may be called solved.
#pragma once

#include "solve/correct.hpp"
#include "solve/mesh.hpp"
#include "solve/outcome.hpp"

namespace tiba::detail {

/// Solves on the iterate's grid to about the given accuracy, starting from its dofs.
using Corrector = std::function<Correction(Iterate& iterate, double accuracy)>;

using IteratePointer = std::unique_ptr<Iterate>;

/// An iterate on new panels, with the old one's scales and, for a nonlinear problem, its values.
/// With `reuse` the old iterate gives up its unchanged panels, and is fit only to be replaced.
IteratePointer moved_to(const Job& job, Iterate& old, const Vector& edges, bool reuse);

class Refiner {
 public:
  /// `solved` must already have been corrected on its own grid.
  Refiner(Job& job, IteratePointer& solved, Corrector corrector);

  /// Splits panels until their tails meet `target`. Returns an outcome only on failure.
  std::optional<Outcome> resolve(double target);

  /// Refines until a solve on panels half as wide confirms the tolerance, and returns that finer
  /// solution; or says why not. The status `not_converged` means that a correction failed.
  Outcome run();

  double max_unknowns;

 private:
  enum class Change { none, made, failed };

  Change split(const Tails& tails, const Excess& excess);
  Change move_to(const Vector& edges);
  Change resolve_solution();
  Change resolve_probe();
  Change verify();
  Change accept(const Iterate& fine, Profile profile);
  double error_at_the_limit(const Iterate& fine, const Profile& profile);
  Change tighten(double difference, double rounding);
  [[nodiscard]] Excess marks(const Tails& tails) const;
  Change fail(Outcome outcome);
  Change fail(const Correction& correction, const Iterate& iterate);
  Change give_up(const Iterate& best, const std::string& reason);
  [[nodiscard]] double newton_accuracy() const;

  Job& job_;
  IteratePointer& current_;
  Corrector corrector_;
  double error_target_;
  double lasting_target_ = unbounded;
  double own_target_ = unbounded;  // where errors grow with the solution, as in y' = 100 y
  /// Tightened targets may be chasing noise, so the panels may only multiply so far between checks.
  int cells_before_check_ = std::numeric_limits<int>::max();
  double estimate_ = unbounded;
  double amplification_ = 1;
  double worst_place_;
  double best_difference_ = unbounded;
  int stalls_ = 0;
  int rounds_ = 0;
  int singular_rounds_ = 0;
  bool careful_ = false;
  Outcome outcome_;
};

}  // namespace tiba::detail
