#include "ends/stretch.hpp"

#include "kernel/incidence.hpp"

namespace tiba::detail {
namespace {

/// A kink has conditions of its own, so it keeps clear of the last pin, by this share of the way to
/// the end.
constexpr double kink_clearance = 0.0137;

}  // namespace

Stretch::Stretch(const Model& model, Interval reference, std::optional<Interval> pins,
                 double length) {
  const std::array limits{reference.from, reference.to};
  for (const int side : {0, 1}) {
    if (model.unknown_ends[side].empty()) {
      continue;
    }
    MovingEnd end{.parameter = SymbolIndex(model.parameters)(model.unknown_ends[side]),
                  .side = side,
                  .reference = limits[side],
                  .unit = side == 0 ? -length : length,
                  .pivot = limits[1 - side],
                  .has_kink = pins.has_value()};
    if (pins) {
      const double pin = side == 0 ? pins->from : pins->to;
      end.pivot = pin + kink_clearance * (end.reference - pin);
    }
    ends.push_back(end);
  }
}

}  // namespace tiba::detail
