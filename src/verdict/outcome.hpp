// How an attempt ended, in the words that the user will read.
#pragma once

#include "step/iterate.hpp"
#include "tiba/report.hpp"

namespace tiba::detail {

struct Outcome {
  Status status = Status::not_converged;
  std::string message{};
  double error = unbounded;
  Profile profile{};  // empty if there is no iterate
  std::vector<Profile> null_space{};
  std::size_t unknowns = 0;
  std::size_t panels = 0;
  double amplification = 1;  // of a generic change in the data, on a truncation
  /// For each unknown and parameter that is zero to rounding, the size that would matter; for a
  /// part of a complex one, the size of the whole; else 0.
  Scales least_sizes{};
  double parameter_error = 0;       // the largest of any parameter, relative to its size
  bool is_one_of_a_family = false;  // the values solve the equations, and so do others beside them
  /// One for each given parameter, or none. One that is not `solved` says why, and a mode's that is
  /// may say why it holds no curves.
  std::vector<Outcome> sensitivities{};

  /// One of least_sizes, or 0 if there are none.
  [[nodiscard]] double least_size(int j) const {
    return least_sizes.empty() ? 0.0 : least_sizes[j];
  }
};

/// An outcome that holds the iterate's values, if they are finite.
Outcome outcome_of(const FiniteProblem& problem, const Iterate& iterate, Status status,
                   std::string message, double error = unbounded);

/// Changes the curves themselves, which other profiles may share.
void add_lasting_error(const Profile& profile, double error);

}  // namespace tiba::detail
