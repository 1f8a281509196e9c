// The paper's tables, with its figures beside ours.
#include <cstdio>

#include "baselines/baselines.hpp"

namespace {

void print_pair(double paper, double ours) {
  if (paper > 0) {
    std::printf(" %.1e | %.1e |", paper, ours);
  } else {
    std::printf(" | %.1e |", ours);
  }
}

}  // namespace

int main() {
  std::puts("| Largest error | TIBA, paper | ours | TIBO, paper | ours | RK4, paper | ours |");
  std::puts("|---|---|---|---|---|---|---|");
  for (const zou::TableRow& row : zou::table_rows()) {
    std::printf("| %s |", row.label.c_str());
    print_pair(row.tiba, zou::grid_error(row.problem, zou::tiba_values(row.problem, row.cells)));
    print_pair(row.tibo, zou::grid_error(row.problem, baselines::tibo(row.problem, row.cells)));
    print_pair(row.rk4, zou::grid_error(row.problem, baselines::shooting(row.problem, row.cells)));
    std::puts("");
  }
  std::puts("\n| Conditions | Factor on beta | Status |\n|---|---|---|");
  for (const zou::ConditionKind& kind : zou::condition_kinds) {
    for (const double factor : {1.0, 1.1}) {
      zou::Problem problem = zou::homogeneous(kind);
      problem.beta_factor = factor;
      const auto solution =
          tiba::try_solve(problem.whole(), tiba::uniform_grid{.intervals = 128, .margin = 1.0});
      std::printf("| %s | %.1f | %s |\n", kind.name, factor, to_string(solution.status()).c_str());
    }
  }
}
