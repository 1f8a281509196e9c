#include <filesystem>
#include <fstream>
#include <locale>
#include <random>
#include <sstream>

#include "support.hpp"

namespace {

namespace fs = std::filesystem;

struct Folder {
  fs::path path =
      fs::temp_directory_path() / ("tiba-test-" + std::to_string(std::random_device{}()));
  Folder() { fs::create_directory(path); }
  ~Folder() { fs::remove_all(path); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(path / name).rdbuf();
    return text.str();
  }
};

struct DecimalComma : std::numpunct<char> {
  [[nodiscard]] char do_decimal_point() const override { return ','; }
};

Solution layer() { return solve(1e-6 * d2(y) == d1(y), on(0, 1), y(0) == 0, y(1) == 1); }

}  // namespace

TEST_CASE("a table round-trips under any locale, and shows a thin layer") {
  const Folder folder;
  const Solution sol = layer();
  const std::locale before = std::locale::global(std::locale(std::locale(), new DecimalComma));
  write_csv(folder.path / "a.csv", sol);
  std::locale::global(before);
  std::istringstream lines(folder.read("a.csv"));
  std::string line;
  std::getline(lines, line);
  CHECK(line == "x,y");
  int inside_layer = 0;
  while (std::getline(lines, line)) {
    char* rest = nullptr;
    const double at = std::strtod(line.c_str(), &rest);
    const double value = std::strtod(rest + 1, nullptr);
    REQUIRE(value == sol(at));
    inside_layer += value > 0.05 && value < 0.95 ? 1 : 0;
  }
  CHECK(inside_layer > 10);
}

TEST_CASE("several series go together, with their labels quoted or escaped") {
  const Folder folder;
  const Solution pair = solve(d1(u) == v, d1(v) == -u, on(0, 2), u(0) == 0, v(0) == 1);
  write_csv(folder.path / "a.csv", {pair, {"a, \"b\"", layer()}, pair[u]});
  CHECK(folder.read("a.csv").starts_with("x,u,v,\"a, \"\"b\"\"\",u (2)\n"));
  CHECK(mentions(folder.read("a.csv"), ",,"));
  write_csv(folder.path / "a.csv", layer(), layer());
  CHECK(folder.read("a.csv").starts_with("x,y,y (2)\n"));

  write_svg(folder.path / "a.svg", {pair, {"<a & b>\x01", pair[u * u]}},
            {.title = "T", .x = "time"});
  const std::string plot = folder.read("a.svg");
  for (const char* part : {">&lt;a &amp; b&gt; </text>", ">time</text>", ">T</text>", ">v</text>",
                           ">-0.5</text>", ">1.5</text>"}) {
    CHECK(mentions(plot, part));
  }
}

TEST_CASE("a constant is plotted without dividing by zero") {
  const Folder folder;
  write_svg(folder.path / "a.svg", solve(d1(y) == 0, on(0, 1), y(0) == 0));
  CHECK(mentions(folder.read("a.svg"), "<polyline"));
  CHECK_FALSE(mentions(folder.read("a.svg"), "nan"));
}

TEST_CASE("a failed write names the path and loses nothing") {
  const Folder folder;
  CHECK(mentions(
      thrown<std::runtime_error>([&] { write_svg(folder.path / "missing" / "a.svg", layer()); }),
      "missing/a.svg"));
  CHECK_THROWS_AS(write_csv(folder.path, layer()), std::runtime_error);
  std::ofstream(folder.path / "a.csv") << "kept";
  CHECK_THROWS_AS(write_csv(folder.path / "a.csv", Solution()), SolveError);
  CHECK(folder.read("a.csv") == "kept");
}

TEST_CASE("a report prints its fields") {
  std::ostringstream out;
  out << Report{Status::inaccurate, Path::ceres, 1.5e-3, 36, 2, 7, 0, "why"};
  CHECK(out.str() ==
        "inaccurate (ceres path, error estimate 0.0015, 36 unknowns, 2 panels, 7 iterations): why");
}
