#include "curve/envelope.hpp"

#include <numbers>

namespace tiba::detail {
namespace {

/// A step multiplies the distance by this. It is sampled so often, for the crests of any waves.
constexpr double step_ratio = std::numbers::sqrt2;
constexpr int samples_per_step = 8;
/// A condition at the end of the truncation bends the curve beyond this many steps inside it.
constexpr int steps_left_out = 3;
/// A fit that lies this many times above the curve, this many steps inside that end, was made
/// before the decay had set in.
constexpr double largest_excess = 10;
constexpr double trial_steps = 0.5;
/// Enough to come back from the longest truncation to a decay a trillion times shorter.
constexpr int most_steps = 80;
/// A value this many times its error gives a drop to two digits.
constexpr double clear_of_error = 100;
/// That of a Gaussian. More is the effect of a shift or of a factor, and does not last.
constexpr double steepest_speedup = 2;
/// Closer to 1 than this, the speedup is that of a power.
constexpr double least_speedup = 1.01;

/// Through the first three steps, from `first` inwards, at which the curve is clear of its error.
std::optional<Envelope> fit_from(int first, const Curve& curve, double origin, double reach,
                                 const std::function<double(double)>& error) {
  const auto place = [=](double steps) { return origin + reach * std::pow(step_ratio, -steps); };
  Vector crests;  // the value of largest magnitude from each step outwards
  double crest = 0;
  int step = first;
  for (; step < most_steps && crests.size() < 3; ++step) {
    for (int i = samples_per_step - 1; i >= 0; --i) {
      const double value = value_at(curve, place(step - static_cast<double>(i) / samples_per_step));
      crest = std::abs(value) > std::abs(crest) ? value : crest;
    }
    if (!crests.empty() || std::abs(crest) > clear_of_error * error(place(step))) {
      crests.push_back(crest);
    }
  }
  if (crests.size() < 3) {
    return std::nullopt;
  }
  const double outer = std::log(std::abs(crests[1] / crests[0]));
  const double inner = std::log(std::abs(crests[2] / crests[1]));
  const double speedup =
      outer > least_speedup * inner ? std::min(outer / inner, steepest_speedup) : 1.0;
  const Envelope found{origin, std::abs(place(step - 3) - origin), crests[0], outer * speedup,
                       speedup};
  const double trial = place(trial_steps);
  const bool holds =
      outer > 0 && std::abs(found.at(trial)) <
                       largest_excess * (std::abs(value_at(curve, trial)) + error(trial));
  return holds ? std::optional(found) : std::nullopt;
}

}  // namespace

double Envelope::at(double x) const {
  const double steps = std::log(std::abs(x - origin) / distance) / std::log(step_ratio);
  return height *
         std::exp(-drop * (speedup == 1 ? steps : (std::pow(speedup, steps) - 1) / (speedup - 1)));
}

std::optional<Envelope> fit_envelope(const Curve& curve, int end, double origin,
                                     const std::function<double(double)>& error) {
  if (!curve.mesh->endless[end] || largest(curve.beyond[end]) != 0) {
    return std::nullopt;
  }
  const double reach = (end == 0 ? curve.mesh->edges.front() : curve.mesh->edges.back()) - origin;
  const std::optional<Envelope> found = fit_from(steps_left_out, curve, origin, reach, error);
  return found ? found : fit_from(1, curve, origin, reach, error);
}

}  // namespace tiba::detail
