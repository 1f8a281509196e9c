// Why a march is refused, in the user's words.
#pragma once

#include "march/horizon.hpp"

namespace tiba::detail {

std::string sensitive_text(const FiniteProblem& problem, const InitialValues& initial,
                           const Horizon& horizon);

std::string too_slow_text(const FiniteProblem& problem, const Leg& leg);

/// `found` holds the leg.
std::string stuck_text(const FiniteProblem& problem, const InitialValues& initial, const Leg& leg,
                       const Profile& found, const Horizon& horizon);

inline constexpr const char* unconfirmed_text =
    "two marches crossed the interval and agree, but Newton's method on the whole of it could not "
    "confirm them, so the solution may be very sensitive to its start; shorten the interval, or "
    "loosen the tolerance";

}  // namespace tiba::detail
