// What a complex linear problem costs beside a real one on the same panels.
#include <cstdio>
#include <tiba/tiba.hpp>
#include <vector>

#include "timing.hpp"

namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr complex_unknown<"u"> u;

/// `make(unknown, factor)` states the problem. Its breakpoints are close enough that neither kind
/// needs more panels.
template <class Make>
void compare(const char* name, int panels, const Make& make) {
  std::vector<double> points(panels - 1);
  for (int i = 1; i < panels; ++i) {
    points[i - 1] = 1.0 * i / panels;
  }
  const auto setting = problem(on(0, 1), breakpoints(points));
  const auto solve_real = [&] { return solve(make(y, 1.0), setting); };
  const auto solve_complex = [&] { return solve(make(u, 1.0 + 0.1i), setting); };
  const auto [real, complex] = seconds_of_both(solve_real, solve_complex);
  std::printf("| %s | %zu | %zu | %.0f | %.1f |\n", name, solve_real().report().panels,
              solve_complex().report().panels, 1e6 * real, complex / real);
}

}  // namespace

int main() {
  std::puts(
      "| Problem | Real panels | Complex panels | Real, microseconds | Complex / real "
      "|\n|---|---|---|---|---|");
  for (const int panels : {1, 16, 256, 4096}) {
    const double k = 2.0 * panels;
    compare("Waves in a graded medium", panels, [k](auto w, auto factor) {
      return problem(d2(w) + k * k * (factor + x) * w == 0, w(0) == 1, d1(w)(1) == factor * w(1));
    });
  }
  for (const int panels : {1, 16, 256}) {
    compare("Reaction and drift", panels, [](auto w, auto factor) {
      return problem(d2(w) + factor * d1(w) - factor * (2 + x) * w == sin(x), w(0) == 1, w(1) == 0);
    });
  }
  compare("Skin effect", 16, [](auto w, auto factor) {
    return problem(d2(w) + d1(w) / x == 100.0 * factor * w, d1(w)(0) == 0, w(1) == 1);
  });
  compare("First order", 16,
          [](auto w, auto factor) { return problem(d1(w) == factor * x * w, w(0) == 1); });
  compare("Beam on a foundation", 16, [](auto w, auto factor) {
    return problem(d4(w) + factor * (100 + x) * w == 1, w(0) == 0, w(1) == 0, d1(w)(0) == 0,
                   d1(w)(1) == 0);
  });
  for (const int panels : {1, 8}) {
    compare("Fredholm term", panels, [](auto w, auto factor) {
      return problem(d2(w) + factor * fredholm(exp(x * t) * w(t)) == 1, w(0) == 0, w(1) == 0);
    });
  }
}
