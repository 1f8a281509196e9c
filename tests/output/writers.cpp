#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <locale>
#include <sstream>

#include "complex_support.hpp"
#include "folder.hpp"

namespace {

namespace fs = std::filesystem;

struct DecimalComma : std::numpunct<char> {
  [[nodiscard]] char do_decimal_point() const override { return ','; }
};

Solution layer() { return solve(1e-6 * d2(y) == d1(y), on(0, 1), y(0) == 0, y(1) == 1); }

Function ramp(double from = 0, double to = 1) {
  static const Solution unit = solve(d1(y) == 1, on(0, 1), y(0) == 0);
  return unit[from * (1 - y) + to * y];
}

std::string header_for(const std::vector<std::string>& labels) {
  const Folder folder;
  std::vector<Series> series;
  series.reserve(labels.size());
  for (const std::string& label : labels) {
    series.emplace_back(label, ramp());
  }
  write_csv(folder.path / "a.csv", series);
  const std::string text = folder.read("a.csv");
  return text.substr(0, text.find("\n0,"));
}

std::ptrdiff_t files_in(const Folder& folder) {
  return std::distance(fs::directory_iterator(folder.path), fs::directory_iterator());
}

/// While it lives, root is an ordinary user, whom permissions bind.
struct Unprivileged {
  static constexpr uid_t nobody = 65534;
  bool dropped = geteuid() == 0 && seteuid(nobody) == 0;
  Unprivileged() = default;
  ~Unprivileged() { CHECK((!dropped || seteuid(0) == 0)); }
  Unprivileged(const Unprivileged&) = delete;
  Unprivileged& operator=(const Unprivileged&) = delete;
};

/// Whether a write throws when, as on a full disk, no file can grow past 100 bytes.
bool fails_when_full(const fs::path& path) {
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string message = thrown<std::runtime_error>([&] { write_csv(path, ramp()); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  return mentions(message, "cannot write");
}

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

TEST_CASE("no label is a formula, and no two columns share a name") {
  CHECK(header_for({"=1+1", "@SUM(A1)", "+x", "-x", " =1", "-1+2i"}) ==
        "x,'=1+1,'@SUM(A1),'+x,'-x,' =1,'-1+2i");
  CHECK(header_for({"\t=1", "a;=1", "a-b"}) == "x,\"'\t'=1\",\"a;'=1\",a-b");
  CHECK(header_for({"-2.5e-05", "-1", "-1"}) == "x,-2.5e-05,-1,'-1 (2)");
  CHECK(header_for({"x", "=a", "'=a"}) == "x,x (2),'=a,'=a (2)");
}

TEST_CASE("invalid UTF-8 is replaced, and valid text is kept") {
  const Folder folder;
  for (const std::string bad :
       {"\xFF", "\xC0\x80", "\xE0\x80\x80", "\xF0\x80\x80\x80", "\xED\xA0\x80", "\xEF\xBF\xBE",
        "\xEF\xBF\xBF", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    std::string mended = "é€😀";
    for (std::size_t i = 0; i < bad.size(); ++i) {
      mended += "\xEF\xBF\xBD";
    }
    CHECK(header_for({"é€😀" + bad}) == "x," + mended);
    write_svg(folder.path / "a.svg", ramp(), {.title = "é€😀" + bad});
    CHECK(mentions(folder.read("a.svg"), '>' + mended + '<'));
  }
}

TEST_CASE("values at the ends of the range of doubles are plotted inside the frame") {
  const Folder folder;
  for (const auto& [from, to] :
       {std::pair{-8e307, 8e307}, {0.0, 8e307}, {8e307, 8e307}, {0.0, 1e-310}, {0.0, 2e-323}}) {
    CAPTURE(from, to);
    write_svg(folder.path / "a.svg", ramp(from, to));
    const std::string plot = folder.read("a.svg");
    CHECK_FALSE(mentions(plot, "nan"));
    CHECK_FALSE(mentions(plot, "inf"));
    std::istringstream points(plot.substr(plot.find("points=\"") + 8));
    int inside = 0;
    char comma = 0;
    for (double across = 0, down = 0; points >> across >> comma >> down; ++inside) {
      REQUIRE((down >= 0 && down <= 340));
    }
    CHECK(inside > 100);
  }
}

TEST_CASE("a file's own permissions decide whether it is written") {
  const Folder folder;
  const fs::path file = folder.path / "a.csv";
  std::ofstream(file) << "kept";
  fs::permissions(file, fs::perms{0444});
  CHECK(mentions(thrown<std::runtime_error>([&] { write_csv(file, ramp()); }), "a.csv"));
  CHECK(folder.read("a.csv") == "kept");

  fs::permissions(file, fs::perms{0666});
  fs::permissions(folder.path, fs::perms{0555});
  {
    const Unprivileged user;
    CHECK_NOTHROW(write_csv(file, ramp()));
  }
  fs::permissions(folder.path, fs::perms{0755});
  CHECK(folder.read("a.csv").starts_with("x,"));

  write_csv(folder.path / std::string(255, 'n'), ramp());
  CHECK(folder.read(std::string(255, 'n')) == folder.read("a.csv"));
  CHECK(files_in(folder) == 2);
}

TEST_CASE("a file keeps its owner and its other names, and its content if the disk is full") {
  const Folder folder;
  const fs::path file = folder.path / "a.csv";
  CHECK(fails_when_full(file));
  CHECK(files_in(folder) == 0);
  std::ofstream(file) << "kept";
  fs::permissions(file, fs::perms{0640});
  CHECK(fails_when_full(file));
  CHECK(folder.read("a.csv") == "kept");
  const uid_t owner =
      chown(file.c_str(), Unprivileged::nobody, -1) == 0 ? Unprivileged::nobody : geteuid();
  write_csv(file, ramp());
  struct stat status {};
  CHECK((stat(file.c_str(), &status) == 0 && status.st_uid == owner));
  CHECK(fs::status(file).permissions() == fs::perms{0640});
  const std::string table = folder.read("a.csv");

  fs::create_symlink(file, folder.path / "soft");
  fs::create_hard_link(file, folder.path / "hard");
  for (const char* name : {"soft", "hard"}) {
    for (const std::string& old : {std::string("kept"), std::string(2 * table.size(), 'k')}) {
      std::ofstream(file) << old;
      CHECK(fails_when_full(folder.path / name));
      CHECK(folder.read("a.csv") == old);
      write_csv(folder.path / name, ramp());
      CHECK(folder.read("a.csv") == table);
    }
  }
  CHECK(files_in(folder) == 3);
}

TEST_CASE("a report prints its fields") {
  std::ostringstream out;
  out << Report{Status::inaccurate, Path::ceres, 1.5e-3, 36, 2, 7, 0, "why"};
  CHECK(out.str() ==
        "inaccurate (ceres path, error estimate 0.0015, 36 unknowns, 2 panels, 7 iterations): why");
}

TEST_CASE("whatever is complex has a column and a curve for each part") {
  const Folder folder;
  const Solution wave = solve(d1(z) == 1i * z, on(0, pi / 2), z(0) == 1);
  write_csv(folder.path / "wave.csv", wave, wave[d1(z)], wave[2 * z], Series("g", wave[z]));
  std::istringstream table(folder.read("wave.csv"));
  std::string line;
  std::getline(table, line);
  CHECK(line == "x,real(z),imag(z),d1(real(z)),d1(imag(z)),real(f),imag(f),real(g),imag(g)");
  std::getline(table, line);
  std::replace(line.begin(), line.end(), ',', ' ');
  std::istringstream row(line);
  for (const double expected : {0, 1, 0, 0, 1, 2, 0, 1, 0}) {
    double value = -1;
    row >> value;
    CHECK_THAT(value, near(expected));
  }
  write_svg(folder.path / "wave.svg", wave[z]);
  CHECK(mentions(folder.read("wave.svg"), ">real(z)<"));
  CHECK(mentions(folder.read("wave.svg"), ">imag(z)<"));
}
