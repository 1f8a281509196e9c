// Estimates of the eigenvalues of a Sturm-Liouville problem, by index. They share neither the
// panels' nodes nor their truncation. All are for a positive weight: see CoefficientReader::sign.
#pragma once

#include <map>

#include "sturm/slicing.hpp"
#include "sturm/spectral_edge.hpp"

namespace tiba::detail {

struct Level {
  double value = 0;
  double spacing = 0;  // of the eigenvalues around it, as a rule; or less, near the edge
  int revision = 0;    // of the slices that it was found on
};

class Levels {
 public:
  /// The arguments are as for Slicing. Throws CannotCount, as do the other members.
  Levels(const FiniteProblem& problem, const SturmConditions& conditions, double centre,
         int sharpness);

  [[nodiscard]] double sign() const { return reader_.sign(); }
  [[nodiscard]] const SpectralEdge& edge() const { return edge_; }
  /// Eigenvalues above this cannot be told from the edge.
  [[nodiscard]] double top() const { return top_; }
  /// The edge for a message: 0 if it cannot be told from that.
  [[nodiscard]] double limit() const;
  /// How many eigenvalues there are. Infinite unless the edge is that of a continuum.
  [[nodiscard]] double total() const { return total_; }
  /// The error of an estimate, as a rule, is well below this share of the spacing.
  [[nodiscard]] double accuracy() const { return accuracy_; }

  double count_below(double lambda);
  /// Empty if there is none of that index below the top.
  std::optional<Level> at(long long index);
  /// Whether every estimate given so far still has its index, on slices that may since have been
  /// split and have found another well.
  [[nodiscard]] bool are_consistent() const;
  /// The slices, resolved for this eigenvalue.
  const Slicing& slicing_for(double lambda);

 private:
  struct Sample {
    double at;
    double miss;  // the phase less the index
  };

  [[nodiscard]] Level predict(long long index) const;
  [[nodiscard]] double midway(double low, double high) const;
  [[nodiscard]] std::optional<double> root(long long index, Level guess) const;

  CoefficientReader reader_;
  Slicing slicing_;
  double unit_;
  SpectralEdge edge_;
  double top_;
  double accuracy_;
  double total_ = unbounded;
  Level start_;  // where a search without a neighbour starts
  std::map<long long, Level> known_;
  double resolved_ = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace tiba::detail
