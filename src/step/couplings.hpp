// How strongly each unknown enters each equation and condition. It gives a size to an unknown
// that has none of its own.
#pragma once

#include "system/system.hpp"

namespace tiba::detail {

/// The parameters count as further unknowns.
class Couplings {
 public:
  /// `sizes` are the magnitudes of `dofs`.
  Couplings(const System& system, const Vector& dofs, const Scales& sizes);

  /// The least size at which unknown j would match the terms that do not vanish, in any relation.
  /// `assigned` holds a size for each unknown that vanishes itself but counts, and otherwise 0.
  [[nodiscard]] double natural_size(int j, const Scales& assigned,
                                    const Small<bool, 4>& vanishes) const;

 private:
  struct Term {
    int unknown = 0;
    double strength = 0;
    double size = 0;  // the strength times the unknown's size, taken place by place
    int relation = 0;
    int previous = -1;  // the term of the same unknown in an earlier relation
  };

  struct Relation {
    int first_term = 0;
    int end_term = 0;
    double source = 0;
  };

  void add_term(int unknown, double strength, double size);
  void end_relation(double source);
  void add_equation_terms(const System& system, int equation, const Scales& sizes,
                          const Vector& local);

  Small<Term, 16> terms_;
  Small<Relation> relations_;
  Small<int> last_terms_;  // of each unknown
};

}  // namespace tiba::detail
