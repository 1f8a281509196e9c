#include "numeric/outer_eigenvalues.hpp"

#include "support.hpp"

using namespace tiba::detail;

TEST_CASE("the rim of a spectrum shows a slow wave among fast layers, in any units") {
  // y'' = K y, where K is the second difference on n lines, less a shift.
  for (const int n : {1, 6, 60}) {
    const double shift = 0.5 + (n == 1 ? 2 : 0);
    const auto unit = [](int state) { return std::pow(10.0, state % 7 - 3); };
    SparseMatrix matrix{2 * n, {}};
    const auto add = [&](int row, int column, double value) {
      matrix.entries.push_back({row, column, value * unit(row) / unit(column)});
    };
    for (int i = 0; i < n; ++i) {
      add(2 * i, 2 * i + 1, 1);
      for (int j = std::max(0, i - 1); j < std::min(n, i + 2); ++j) {
        add(2 * i + 1, 2 * j, i == j ? 2 - shift : -1);
      }
    }
    double fastest_growth = 0;
    double fastest_wave = 0;
    for (const auto& [value, is_sharp] : outer_eigenvalues(matrix, 0.01)) {
      fastest_growth = std::max(fastest_growth, value.real());
      fastest_wave = std::max(fastest_wave, is_sharp ? std::abs(value.imag()) : 0.0);
    }
    const double spread = 2 * std::cos(pi / (n + 1));
    CHECK_THAT(fastest_growth, near(std::sqrt(std::max(0.0, 2 + spread - shift)), 0.03));
    CHECK_THAT(fastest_wave, near(std::sqrt(shift + spread - 2), 0.1));
    CHECK(outer_eigenvalues(matrix, 100).empty());
  }
}
