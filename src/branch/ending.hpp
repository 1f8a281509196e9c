// When to give up on a branch that has no end, and how to say where and why.
#pragma once

#include "branch/course.hpp"

namespace tiba::detail {

/// Watches one run.
class RunEnding {
 public:
  RunEnding(const SteeredProblem& steered, const Profile& start);

  void note(const Waypoint& point);
  /// To be asked before each step, with the work of the run so far.
  std::optional<Outcome> reason_to_give_up(double work);
  /// The status and the message of a run that cannot get past its latest point.
  [[nodiscard]] Outcome explain(const Outcome& trouble) const;

 private:
  struct Sighting {
    double value = 0;  // of the varied parameter
    Scales sizes;
  };

  [[nodiscard]] Sighting sighting_of(const Profile& profile) const;
  [[nodiscard]] bool spirals() const;
  [[nodiscard]] std::string trend() const;

  const SteeredProblem& steered_;
  std::vector<Sighting> seen_;
  Sighting anchor_;  // since which the parameter has hardly moved

  Vector folds_;
  int steps_ = 0;
};

/// Its message, if it has one.
std::string reason_of(const Outcome& trouble);

/// Such as "lambda = 2", from the solver's value.
std::string parameter_text(const SteeredProblem& steered, double value);

}  // namespace tiba::detail
