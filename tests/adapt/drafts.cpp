#include "adapt/drafts.hpp"

#include "descent/cold_solve.hpp"
#include "support.hpp"

using namespace tiba::detail;

namespace {

struct FirstGrid {
  std::size_t iterations;
  bool is_draft;
};

/// From zero, with a source of the given frequency.
FirstGrid on_one_panel(double frequency, bool allows_drafts) {
  const auto bvp = problem(d2(y) + exp(y) == cos(frequency * x), on(0, 1), y(0) == 0, y(1) == 0);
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
  const FirstGrid draft = on_one_panel(30, true);
  const FirstGrid full = on_one_panel(30, false);
  CHECK(draft.is_draft);
  CHECK_FALSE(full.is_draft);
  CHECK(draft.iterations < full.iterations);
  CHECK_FALSE(on_one_panel(1, true).is_draft);
}
