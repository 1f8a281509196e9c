#include "entry/capacity.hpp"

#include "ends/placing.hpp"
#include "step/size_limits.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// How many panels the declared points make; or a lower bound, if that is above `enough`.
int declared_panels(const Model& model, std::size_t enough) {
  const auto [from, to] = model.interval;
  Vector points;
  const auto panels = [&points, from = from, to = to] {
    sort_distinct(points);
    return points.empty() ? 1
                          : count(edges_from({points, {}}, std::isinf(from) ? points.front() : from,
                                             std::isinf(to) ? points.back() : to)) -
                                1;
  };
  // Counted each time that they double, so that repeated points are dropped and few are sorted.
  std::size_t next_count = 2 * enough;
  for (const Vector* const declared : {&model.breakpoints, &model.program.corners}) {
    for (const double at : *declared) {
      if (at > from && at < to) {
        points.push_back(at);
      }
      if (points.size() > next_count) {
        if (const std::size_t so_far = panels(); so_far > enough) {
          return static_cast<int>(so_far);
        }
        next_count = 2 * std::max(enough, points.size());
      }
    }
  }
  return panels();
}

}  // namespace

std::optional<Outcome> admit(Model& model) {
  if (model.max_unknowns) {
    model.max_unknowns = size_limit(model);
  }
  if ((model.breakpoints.empty() && model.program.corners.empty()) || has_unknown_end(model)) {
    return std::nullopt;
  }
  // The panels that check a uniform grid are not bound by max_unknowns.
  const double limit = model.grid ? size_ceiling(model) : first_size_limit(model);
  const auto enough = static_cast<std::size_t>(limit / panel_unknowns(model)) + 1;
  return model.breakpoints.size() + model.program.corners.size() + 1 < enough
             ? std::nullopt
             : refusal_if_too_large(model, declared_panels(model, enough), limit);
}

Outcome out_of_memory_outcome() {
  return {Status::inaccurate,
          "ran out of memory; lower max_unknowns to get the best iterate that fits, loosen the "
          "tolerance, or use fewer breakpoints, knots or intervals"};
}

}  // namespace tiba::detail
