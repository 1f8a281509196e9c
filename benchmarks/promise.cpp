// The accuracy promise on many random problems. Usage: promise [cases [first seed [family]]]
#include <cstdio>
#include <future>
#include <string>
#include <vector>

#include "cases/manufactured.hpp"

int main(int argc, char** argv) {
  using namespace manufactured;
  const int total = argc > 1 ? std::stoi(argv[1]) : 100'000;
  const std::uint64_t first_seed = argc > 2 ? std::stoull(argv[2]) : 1000;
  constexpr std::array percent{45, 20, 15, 5, 15};
  std::vector<std::future<Tally>> runs;
  for (std::size_t f = 0; f < families.size(); ++f) {
    const bool chosen = argc <= 3 || std::stoul(argv[3]) == f;
    const int cases = argc > 3 ? total : total / 100 * percent.at(f);
    runs.push_back(
        std::async(std::launch::async, run_many, families.at(f), first_seed, chosen ? cases : 0));
  }
  bool kept = true;
  std::puts(
      "| Family | Cases | Broken promises | Worst error / tolerance | Refused | Well-conditioned | "
      "Of those refused |");
  std::puts("|---|---|---|---|---|---|---|");
  std::string failures;
  for (std::size_t f = 0; f < families.size(); ++f) {
    const Tally tally = runs[f].get();
    std::printf("| %s | %d | %d | %.2g | %d | %d | %d |\n", family_names.at(f), tally.cases,
                tally.broken, tally.worst_ratio, tally.refused, tally.well_conditioned,
                tally.well_conditioned_refused);
    kept =
        kept && tally.broken == 0 && 100 * tally.well_conditioned_refused <= tally.well_conditioned;
    failures += tally.failures.empty()
                    ? ""
                    : std::string("\n") + family_names.at(f) + ":\n" + tally.failures;
  }
  std::fputs(failures.c_str(), stdout);
  return kept ? 0 : 1;
}
