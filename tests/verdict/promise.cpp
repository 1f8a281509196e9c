#include "cases/manufactured.hpp"
#include "support.hpp"

TEST_CASE("no random problem is solved wrongly, and few well-conditioned ones are refused") {
  for (std::size_t f = 0; f < manufactured::families.size(); ++f) {
    const manufactured::Tally tally = manufactured::run_many(manufactured::families.at(f), 0, 200);
    INFO(manufactured::family_names.at(f) << ":\n" << tally.failures);
    CHECK(tally.broken == 0);
    CHECK(tally.well_conditioned > 100);
    CHECK(100 * tally.well_conditioned_refused <= tally.well_conditioned);
  }
}

TEST_CASE("the rounding of the nodes counts, where two grids happen to agree") {
  CHECK_FALSE(manufactured::run(manufactured::Family::second_order, 31253).breaks_promise());
}
