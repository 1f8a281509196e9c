// The eigenpairs of one grid that lie nearest a target, and the choice of a real shift to find
// them.
#pragma once

#include "spectrum/arnoldi.hpp"

namespace tiba::detail {

/// Evaluates at zero. Throws SolveError for a fault, and std::invalid_argument if the problem is
/// not homogeneous.
void evaluate_pencil(const FiniteProblem& problem, System& system, double eigenvalue);

/// The shift that one grid has settled on is kept for the next.
class ShiftSearch {
 public:
  /// `persistent` is as for nearest_pairs.
  ShiftSearch(const FiniteProblem& problem, Spectrum wanted, bool persistent);

  /// The pairs nearest the target, in order, with a few to spare.
  std::vector<RitzPair> pairs_on(Iterate& iterate);

  [[nodiscard]] double shift() const { return shift_; }
  [[nodiscard]] std::complex<double> target() const { return target_; }

 private:
  bool step_off_eigenvalue(const Iterate& iterate, const System& mass, const RitzPair& nearest);
  bool approach(const std::vector<RitzPair>& pairs);
  void order_by_distance(std::vector<RitzPair>& pairs) const;

  const FiniteProblem& problem_;
  std::complex<double> target_;
  double shift_;
  int wanted_;
  bool persistent_;
  int moves_ = 0;
};

}  // namespace tiba::detail
