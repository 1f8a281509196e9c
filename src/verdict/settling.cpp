#include "verdict/settling.hpp"

namespace tiba::detail {
namespace {

// The growth of the amplification from one truncation to the next, which is two to four times as
// long.
/// It takes an exponential to grow this fast, or at least the fifth power of the length.
constexpr double singular_growth = 1e3;
/// Below the growth in proportion to the length, which is the slowest way to become singular.
constexpr double settled_growth = 1.5;
/// A solution such as zero agrees with itself at once, before any growth could show.
constexpr int least_lengthenings = 3;

double amplification_growth(const Lengthened& truncation) {
  return truncation.candidate.amplification / std::max(1.0, truncation.shorter.amplification);
}

}  // namespace

double change_between(const Outcome& longer, const Outcome& shorter) {
  const Profile& later = longer.profile;
  const Profile& earlier = shorter.profile;
  const int unknowns = count(later.unknowns);
  double change = 0;
  for (int j = 0; j < unknowns; ++j) {
    const double gap = largest_difference(*later.unknowns[j], *earlier.unknowns[j]).size;
    change = std::max(change, gap == 0 ? 0.0 : gap / magnitude(*earlier.unknowns[j]));
  }
  for (int p = 0; p < count(later.parameters); ++p) {
    const double gap = std::abs(later.parameters[p] - earlier.parameters[p]);
    const double size = std::max(std::abs(later.parameters[p]), longer.least_size(unknowns + p));
    change = std::max(change, gap == 0 ? 0.0 : gap / size);
  }
  return change;
}

Finding solution_has_stopped_changing(const Lengthened& truncation) {
  return lengthen_unless(truncation.candidate.error <= truncation.tolerance);
}

Finding far_conditions_single_out_one_solution(const Lengthened& truncation) {
  if (!(amplification_growth(truncation) > singular_growth)) {
    return no_objection;
  }
  return refusal(truncation.candidate, Status::inaccurate, many_decay_message);
}

Finding conditioning_has_settled(const Lengthened& truncation) {
  return lengthen_unless(
      amplification_growth(truncation) < settled_growth &&
          (truncation.lengthenings >= least_lengthenings || !truncation.problem.model.linear),
      "it grows ever more sensitive to the data, so it may not be the only one");
}

}  // namespace tiba::detail
