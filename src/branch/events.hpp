// Locates the points of a step at which something happens.
#pragma once

#include "branch/stepper.hpp"

namespace tiba::detail {

/// What is known of a point that was sought.
struct Event {
  Knot knot;  // on the step's grid
  Outcome outcome;
};

/// A number that changes sign at an event, such as the parameter's slope at a fold.
struct Indicator {
  std::function<double(const FiniteProblem& problem, const Grid& grid, const Knot& knot)> at;
  double rounding = 0;
  const char* event = "";  // in the user's words
};

/// The step must be the latest that the stepper took. Each `part` is an arc within it.
class EventFinder {
 public:
  EventFinder(SteeredProblem& steered, const Stepper& stepper, const Step& step)
      : steered_(steered),
        ground_(stepper.ground()),
        grid_(stepper.station().grid()),
        step_(step) {}

  [[nodiscard]] double value_of(const Indicator& indicator, const Knot& knot) const {
    return indicator.at(*ground_.problem, grid_, knot);
  }

  /// `first` and `last` are its values at the ends, of opposite signs. Empty if it has a pole
  /// there.
  std::optional<Event> zero_of(const Indicator& indicator, const Arc& part, double first,
                               double last);

  /// For a part along which the parameter goes one way, through this value.
  Event at_value(const Arc& part, double value);

  /// Where the step comes back to a known solution, if it does. `errors` is the sum of theirs.
  std::optional<Knot> return_to(const Profile& known, double errors);

 private:
  std::optional<Station> station_at_zero(FiniteProblem& problem, IteratePointer start,
                                         const Indicator& indicator, double& slope);
  Outcome confirm_zero(FiniteProblem& problem, IteratePointer& iterate, const Indicator& indicator,
                       double slope);

  SteeredProblem& steered_;
  const Ground& ground_;
  const Grid& grid_;
  const Step& step_;
};

/// Whether two solutions differ by no more than their errors could, whose sum is given.
bool is_same_solution(const Profile& one, const Profile& other, const Scales& sizes, double errors);

}  // namespace tiba::detail
