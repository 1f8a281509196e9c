#include "tiba/branch.hpp"

#include <ostream>

#include "numeric/basics.hpp"
#include "result/branch_contents.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

Branch::Branch() = default;

Branch::Branch(std::shared_ptr<const detail::BranchContents> contents)
    : contents_(std::move(contents)) {}

const detail::BranchContents& Branch::contents() const {
  static const detail::BranchContents empty = [] {
    detail::BranchContents none;
    none.report = {.error_estimate = detail::unbounded,
                   .message = "this Branch is empty; assign one from follow_branch first"};
    return none;
  }();
  return contents_ ? *contents_ : empty;
}

const std::vector<Solution>& Branch::points() const& { return contents().points; }

const std::vector<Solution>& Branch::folds() const& { return contents().folds; }

const std::vector<Solution>& Branch::branch_points() const& { return contents().branch_points; }

const std::vector<Solution>& Branch::at(double value) const& {
  // A value that was computed in another way may differ in its last bits.
  const double slack = 4 * detail::epsilon * std::abs(value);
  const auto& recorded = contents().recorded;
  const auto found = recorded.lower_bound(recorded.contains(value) ? value : value - slack);
  if (found == recorded.end() || !(std::abs(found->first - value) <= slack)) {
    const std::string text = detail::exact_text(value);
    throw std::invalid_argument(detail::joined({"tiba: this branch has no record at ", text,
                                                "; give record_at(", text, ") to follow_branch"}));
  }
  return found->second;
}

bool Branch::is_closed() const { return contents().is_closed; }

const Report& Branch::report() const { return contents().report; }

std::ostream& operator<<(std::ostream& out, const Branch& branch) { return out << branch.report(); }

}  // namespace tiba
