#include "support.hpp"

TEST_CASE("a pole is no root, and an integral across it is not a number") {
  const auto line = solve(d1(y) == 1, on(0, 1), y(0) == 0);
  const std::vector<double> roots = line[tan(3 * y)].roots();
  REQUIRE(roots.size() == 1);
  CHECK_THAT(roots[0], near(0));
  CHECK(line[1 / (y - 0.3)].roots().empty());
  REQUIRE(line[1 / (x - 0.3) - 2].roots().size() == 1);
  CHECK_THAT(line[1 / (x - 0.3) - 2].roots()[0], near(0.8));
  CHECK(std::isnan(line[1 / x].integral()));
  CHECK(std::isnan(line[1 / (x - 0.3)].integral()));
  CHECK_THAT(line[1 / sqrt(x)].integral(), near(2));
}
