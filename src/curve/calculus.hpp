// Values, derivatives and integrals as a user gets them: right, or an exception that says why not.
#pragma once

#include "curve/curve.hpp"

namespace tiba::detail {

using SharedCurve = std::shared_ptr<const Curve>;

/// Throws the std::domain_error for a flaw near `at` that keeps `what` from being found.
[[noreturn]] void throw_flaw(Flaw flaw, std::string_view what, double at);

/// The curve itself, or one with notes if it has a singular end that its series do not show.
SharedCurve with_singularities(const SharedCurve& curve);
/// The curve itself, or one with notes if it reaches to infinity.
SharedCurve with_far_field(const SharedCurve& curve);

/// NaN where the function is undefined.
double checked_value(const Curve& curve, double at, Side side = Side::right);
SharedCurve checked_derivative(const SharedCurve& curve);
/// It is undefined beyond a place where the function is, or where its integral diverges.
SharedCurve checked_antiderivative(const SharedCurve& original);
/// NaN if a pole makes it diverge, and infinite if it grows without bound towards infinity.
double checked_integral(const SharedCurve& original);

}  // namespace tiba::detail
