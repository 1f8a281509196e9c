#include "cases/manufactured.hpp"
#include "support.hpp"

TEST_CASE("no random problem gets a wrong answer or verdict, and few sound ones are refused") {
  constexpr int slow_share = 50;  // hostile families below it take milliseconds for a trial
  constexpr std::size_t lines_shown = 10;
  manufactured::Tally hostile;
  for (std::size_t f = 0; f < manufactured::families().size(); ++f) {
    const manufactured::Family& family = manufactured::families()[f];
    const int cases = family.hostile && family.share < slow_share ? 60 : 200;
    const manufactured::Tally tally = manufactured::run_many(f, 0, cases);
    INFO(family.name << ":\n" << tally.failures(lines_shown));
    CHECK(tally.wrong_answers == 0);
    CHECK(tally.wrong_verdicts == 0);
    const int fewest_well_conditioned = family.hostile ? cases / 5 : cases / 2;
    CHECK(tally.well_conditioned > fewest_well_conditioned);
    if (family.hostile) {
      hostile.add(tally);
    } else {
      CHECK(tally.refuses_few());
    }
  }
  // Pooled, since a single hostile family has too few well-conditioned cases to measure 1%.
  INFO(hostile.failures(lines_shown));
  CHECK(hostile.refuses_few());
}

TEST_CASE("rare cases keep the promise, each of which one mechanism decides") {
  constexpr std::size_t wells = 5;
  constexpr std::size_t singular_ends = 7;
  constexpr std::size_t constraints = 9;
  constexpr std::size_t queries = 12;
  constexpr std::size_t sensitivities = 18;
  const auto keeps_promise = [](std::size_t family, std::uint64_t seed) {
    return !manufactured::run(family, seed).breaks_promise();
  };
  CHECK(keeps_promise(wells, 1576));             // the rounding of a jump's place
  CHECK(keeps_promise(wells, 2075912));          // an amplification that elimination caps
  CHECK(keeps_promise(wells, 110905));           // an inner layer that does not exist
  CHECK(keeps_promise(constraints, 5754));       // no root, on a far branch of a sine
  CHECK(keeps_promise(singular_ends, 18451));    // a family at the limit of double precision
  CHECK(keeps_promise(singular_ends, 2003166));  // an end panel whose nodes are jumbled
  CHECK(keeps_promise(constraints, 2000874));    // no root on a narrow panel
  CHECK(keeps_promise(constraints, 2708));       // a narrow panel that bridges two roots
  CHECK(keeps_promise(queries, 221874));         // noise that looks like a pole
  CHECK(keeps_promise(sensitivities, 3343));     // the Jacobian of the last step, beside a fold
}

TEST_CASE("the rounding of the nodes counts, where two grids happen to agree") {
  constexpr std::size_t second_order = 0;
  CHECK_FALSE(manufactured::run(second_order, 31253).breaks_promise());
}
