#include "system/nested.hpp"

#include "step/iterate.hpp"
#include "system/conversion.hpp"
#include "vectors.hpp"

using namespace tiba::detail;

namespace {

/// Orders three and one, and a parameter.
Model mixed_orders() {
  static const auto bvp = problem(d3(u) == v + k, d1(v) == u, on(-1, 3), u(-1) == 0, u(0) == 0,
                                  u(1) == 0, u(3) == 0, v(3) == 1);
  return build_model<Purpose::solve>(bvp);
}

}  // namespace

TEST_CASE("panels are nested only if none straddles an edge of the others") {
  Model model = mixed_orders();
  Effort effort;
  const FiniteProblem finite(model, model.interval, effort);
  const Grid coarse(finite.layout, {-1, 0, 3});
  CHECK(is_nested(coarse, coarse));
  CHECK(is_nested(Grid(finite.layout, {-1, -0.5, 0, 0.1, 3}), coarse));
  CHECK_FALSE(is_nested(Grid(finite.layout, {-1, -0.5, 0.1, 3}), coarse));
  CHECK_FALSE(is_nested(Grid(finite.layout, {-1, 0, 3, 4}), coarse));
}

TEST_CASE("nested panels take over the same functions, and show where they differ") {
  Model model = mixed_orders();
  Effort effort;
  const FiniteProblem finite(model, model.interval, effort);
  const Grid coarse(finite.layout, {-1, 0, 2, 3});
  const Grid fine(finite.layout, {-1, -0.5, 0, 1, 2, 2.001, 2.5, 3});
  const Vector dofs = random_vector(coarse.size(), 1);
  const Profile before = to_profile(coarse, dofs, true);

  Vector taken_over = nested_dofs(fine, coarse, dofs);
  CHECK(relative_gap(taken_over, to_dofs(fine, before)) < 1e-11);
  CHECK(taken_over.back() == dofs.back());
  CHECK(nested_dofs(coarse, coarse, dofs) == dofs);

  taken_over[fine.offset(5, 1) + panel_nodes] += 1;
  const Profile after = to_profile(fine, taken_over, false);
  for (const int unknown : {0, 1}) {
    const Curve& curve = *after.unknowns[unknown];
    const Gap gap = nested_difference(curve, coarse, unknown, dofs);
    CHECK_THAT(gap.size - largest_difference(curve, *before.unknowns[unknown]).size,
               near(0, 1e-13));
    CHECK((gap.size > 0.1 && gap.at >= 2.001 && gap.at <= 2.5) == (unknown == 1));
  }
}
