#include "adapt/drafts.hpp"

#include "descent/cold_solve.hpp"
#include "support.hpp"

using namespace tiba::detail;

namespace {

struct FirstGrid {
  std::size_t iterations;
  bool is_draft;
};

/// Troesch's problem from zero, on one panel.
FirstGrid troesch_on_one_panel(double steepness, bool allows_drafts) {
  const auto bvp =
      problem(d2(y) == steepness * sinh(steepness * y), on(0, 1), y(0) == 0, y(1) == 1);
  Model model = build_model<Purpose::solve>(bvp);
  Effort effort;
  FiniteProblem finite(model, model.interval, effort);
  const auto iterate = make_iterate(Grid(finite.layout, {0, 1}));
  iterate->dofs.assign(iterate->grid().size(), 0.0);
  std::optional<DraftsAllowed> drafts;
  if (allows_drafts) {
    drafts.emplace(*iterate, Targets::for_tolerance(finite.tolerance));
  }
  REQUIRE(solve_from_cold(finite, *iterate, false).converged);
  return {effort.iterations, iterate->is_draft};
}

}  // namespace

TEST_CASE("a solve ends early on a panel that must be split, and only there") {
  const FirstGrid draft = troesch_on_one_panel(5, true);
  const FirstGrid full = troesch_on_one_panel(5, false);
  CHECK(draft.is_draft);
  CHECK_FALSE(full.is_draft);
  CHECK(draft.iterations < full.iterations);
  CHECK_FALSE(troesch_on_one_panel(0.5, true).is_draft);
}
