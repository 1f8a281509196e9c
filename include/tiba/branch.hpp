// A curve of solutions, as a parameter changes.
#pragma once

#include <memory>
#include <vector>

#include "tiba/solution.hpp"

namespace tiba {

namespace detail {
struct BranchContents;
}

/// Every solution in it is `solved`, even if the branch is not. Each list is in the order met:
/// from the start towards `to`, and then, if the start is not an end, from the start the other way.
/// Immutable; copies are cheap, and may be shared between threads.
class Branch {
 public:
  /// Has no points, and is not `solved`.
  Branch();

  /// All the solutions, those of the other lists included. A closed branch ends with its first.
  [[nodiscard]] const std::vector<Solution>& points() const&;
  /// Where the parameter turns back, other than at a branch point.
  [[nodiscard]] const std::vector<Solution>& folds() const&;
  /// Where another branch crosses.
  [[nodiscard]] const std::vector<Solution>& branch_points() const&;
  /// The solutions at a value given to record_at, or at an end of the range. Throws
  /// std::invalid_argument for any other.
  [[nodiscard]] const std::vector<Solution>& at(double value) const&;

  // A temporary gives copies, which outlive it in a range-based for.
  [[nodiscard]] std::vector<Solution> points() const&& { return points(); }
  [[nodiscard]] std::vector<Solution> folds() const&& { return folds(); }
  [[nodiscard]] std::vector<Solution> branch_points() const&& { return branch_points(); }
  [[nodiscard]] std::vector<Solution> at(double value) const&& { return at(value); }

  [[nodiscard]] bool is_closed() const;

  /// `solved` if the branch was followed to its ends; otherwise it says where and why it stopped.
  /// The error estimate and the sizes are the largest of any point.
  [[nodiscard]] const Report& report() const;
  [[nodiscard]] Status status() const { return report().status; }
  explicit operator bool() const { return status() == Status::solved; }

 private:
  friend detail::Access;
  explicit Branch(std::shared_ptr<const detail::BranchContents> contents);
  [[nodiscard]] const detail::BranchContents& contents() const;

  std::shared_ptr<const detail::BranchContents> contents_;
};

/// Prints the report.
std::ostream& operator<<(std::ostream& out, const Branch& branch);

}  // namespace tiba
