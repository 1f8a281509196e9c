// How an attempt ended, in the words that the user will read.
#pragma once

#include "output/text.hpp"
#include "solve/iterate.hpp"

namespace tiba::detail {

struct Outcome {
  Status status = Status::not_converged;
  std::string message;
  double error = unbounded;
  Profile profile{};  // empty if there is no iterate
  std::vector<Profile> null_space{};
  std::size_t unknowns = 0;
  std::size_t panels = 0;
  double amplification = 1;  // of a generic change in the data
};

/// An outcome that holds the iterate's values, if they are finite.
Outcome outcome_of(const Job& job, const Iterate& iterate, Status status, std::string message,
                   double error = unbounded);
Outcome fault_outcome(const Job& job, const Fault& fault);
Outcome stopped_outcome(const Job& job, const Iterate& iterate);
/// A refusal if the equations do not determine the highest derivatives anywhere.
std::optional<Outcome> degenerate_outcome(const Job& job, const Iterate& iterate);

std::shared_ptr<Answer> make_answer(const Model& model, Profile profile, double accuracy);
Solution make_solution(const Model& model, const Tally& tally, Outcome outcome);

}  // namespace tiba::detail
