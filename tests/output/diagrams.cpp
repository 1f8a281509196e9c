#include "branch_support.hpp"
#include "folder.hpp"

namespace {

std::vector<std::vector<std::string>> cells_of(const std::string& text, char row_end) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line, row_end);) {
    std::istringstream cells(line + ',');
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) {
      rows.back().push_back(cell);
    }
  }
  return rows;
}

int occurrences(const std::string& text, const std::string& part) {
  int found = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++found;
  }
  return found;
}

Branch two_way_slab() {
  return follow_branch(slab, vary(lambda, 0, 4), guess(lambda, 2), until(y(0.5) == 5));
}

}  // namespace

TEST_CASE("the table of a branch runs from one end to the other, and names the fold") {
  const Folder folder;
  const Branch branch = two_way_slab();
  write_csv(folder.path / "a.csv", branch, y(0.5));
  const auto rows = cells_of(folder.read("a.csv"), '\n');
  REQUIRE(rows.size() == branch.points().size() + 1);
  CHECK(rows[0] == std::vector<std::string>{"lambda", "y(0.5)", "branch", "kind"});
  for (std::size_t i = 2; i < rows.size(); ++i) {
    CHECK(std::stod(rows[i][1]) > std::stod(rows[i - 1][1]));
    CHECK_THAT(std::stod(rows[i][0]), near(slab_lambda(std::stod(rows[i][1])), 1e-7));
    CHECK((rows[i][3] == "fold") == (std::abs(std::stod(rows[i][0]) - slab_fold) < 1e-8));
  }
}

TEST_CASE("the line of a diagram is within a pixel of the true curve, between the points too") {
  const Folder folder;
  write_svg(folder.path / "a.svg", two_way_slab(), y(0.5));
  const std::string text = folder.read("a.svg");
  const std::size_t first = text.find("points=\"") + 8;
  std::vector<std::array<double, 2>> pixels;
  for (const auto& pair : cells_of(text.substr(first, text.find('"', first) - first), ' ')) {
    pixels.push_back({std::stod(pair[0]), std::stod(pair[1])});
  }
  // The two ends are known, and give the scales.
  const double across = (pixels.back()[0] - pixels.front()[0]) / slab_lambda(5);
  const double up = (pixels.back()[1] - pixels.front()[1]) / 5;
  double worst = 0;
  for (std::size_t i = 1; i < pixels.size(); ++i) {
    const double peak = ((pixels[i - 1][1] + pixels[i][1]) / 2 - pixels.front()[1]) / up;
    const double drawn = (pixels[i - 1][0] + pixels[i][0]) / 2 - pixels.front()[0];
    worst = std::max(worst, std::abs(drawn - across * slab_lambda(peak)));
  }
  CHECK(worst < 1);
  CHECK(occurrences(text, "<circle") == 2);
  CHECK(mentions(text, ">lambda</text>"));
}

TEST_CASE("several branches have their branch points marked, and a difference of zeros is drawn") {
  const Folder folder;
  write_svg(folder.path / "a.svg", follow_all_branches(rod, vary(lambda, 1, 20)), y(0) - y(1),
            {.title = "A rod", .x = "load"});
  const std::string text = folder.read("a.svg");
  CHECK(occurrences(text, "<polyline") == 2);
  CHECK(occurrences(text, "width=\"8\"") == 3);
  CHECK(mentions(text, ">load</text>"));
  CHECK_FALSE(mentions(text, "fold"));
}

TEST_CASE("a diagram needs a point, and one parameter") {
  const Folder folder;
  const auto complaint = [&](const std::vector<Branch>& branches) {
    return thrown<std::invalid_argument>([&] { write_svg(folder.path / "a.svg", branches, y(0)); });
  };
  CHECK(mentions(complaint({Branch()}), "no branch has a point"));
  CHECK(mentions(complaint({two_way_slab(), follow_branch(d2(y) == k, pinned_ends, vary(k, 0, 1))}),
                 "lambda and k"));
}
