// Times eigenproblems. Prints two ratios of its own, then a line for each case that
// peers/chebyshev_eigenvalues.py compares with: name, count, microseconds and the eigenvalues.
#include <cstdio>
#include <numbers>
#include <tiba/tiba.hpp>

#include "timing.hpp"

namespace {

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

constexpr parameter<"E"> energy;
constexpr double seconds_each = 0.5;

template <class Problem>
double seconds_for_lowest(const Problem& eigenproblem, int count) {
  return best_seconds(
      [&] {
        if (std::ssize(eigenpairs(eigenproblem, lowest(count))) != count) {
          throw std::runtime_error("a list is short");
        }
      },
      seconds_each);
}

template <class Potential>
auto schroedinger(const Potential& potential, double from, double to) {
  return problem(-d2(y) + potential * y == energy * y, on(from, to), y(from) == 0, y(to) == 0);
}

template <class Problem>
void print_case(const char* name, const Problem& eigenproblem) {
  for (const int count : {10, 100}) {
    std::printf("case,%s,%d,%.1f", name, count, 1e6 * seconds_for_lowest(eigenproblem, count));
    for (const Eigenpair& pair : eigenpairs(eigenproblem, lowest(count))) {
      std::printf(",%.17g", pair.value.real());
    }
    std::printf("\n");
  }
}

void print_ratio(const char* what, double slower, double faster) {
  std::printf("%s: %.2f ms / %.2f ms = %.2f\n", what, 1e3 * slower, 1e3 * faster, slower / faster);
}

}  // namespace

int main() try {
  constexpr unknown<"u"> u;
  constexpr unknown<"v"> v;
  const auto mathieu = schroedinger(2 * cos(2 * x), 0, pi);
  print_ratio("The oscillator's lowest 20, on the line and on [-12, 12]",
              seconds_for_lowest(schroedinger(x * x, -infinity, infinity), 20),
              seconds_for_lowest(schroedinger(x * x, -12, 12), 20));
  print_ratio("Mathieu's lowest 300 and lowest 30", seconds_for_lowest(mathieu, 300),
              seconds_for_lowest(mathieu, 30));

  print_case("String", problem(-d2(y) == energy * y, on(0, pi), y(0) == 0, y(pi) == 0));
  print_case("Mathieu", mathieu);
  print_case("Paine 1", schroedinger(exp(x), 0, pi));
  print_case("Paine 2", schroedinger(1 / ((x + 0.1) * (x + 0.1)), 0, pi));
  print_case("Coffey-Evans",
             schroedinger(400 * sin(2 * x) * sin(2 * x) - 40 * cos(2 * x), -pi / 2, pi / 2));
  print_case("Lohner", schroedinger(1000 * x, 0, 1));
  print_case("Klotter",
             problem(-d2(y) + 0.75 / (x * x) * y == energy * (64 * pi * pi / 9) * pow(x, -6) * y,
                     on(8.0 / 7, 8), y(8.0 / 7) == 0, y(8) == 0));
  print_case("Drum", problem(-d2(y) - d1(y) / x == energy * y, on(0, 1), d1(y)(0) == 0, y(1) == 0));
  print_case("Periodic Mathieu", problem(-d2(y) + 2 * cos(2 * x) * y == energy * y, on(0, 2 * pi),
                                         y(0) == y(2 * pi), d1(y)(0) == d1(y)(2 * pi)));
  print_case("Two channels",
             problem(-d2(u) + x * v == energy * u, -d2(v) + x * u + 5 * v == energy * v, on(0, pi),
                     u(0) == 0, u(pi) == 0, v(0) == 0, v(pi) == 0));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
