#include "tiba/solve.hpp"

#include "entry/all_solutions.hpp"
#include "entry/branches.hpp"
#include "entry/capacity.hpp"
#include "entry/direct_path.hpp"
#include "entry/one_solution.hpp"
#include "entry/publish.hpp"
#include "entry/validate.hpp"
#include "nonlinear/ceres_path.hpp"
#include "paper/interpolate.hpp"
#include "result/access.hpp"
#include "spectrum/spectrum.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// For the calls that have no status to return.
template <class Work>
auto within_memory_or_throw(const Work& work) {
  return within_memory(work,
                       [](const Outcome& refused) -> decltype(work()) { throw_refusal(refused); });
}

void admit_or_throw(Model& model) {
  if (const std::optional<Outcome> refused = admit(model)) {
    throw_refusal(*refused);
  }
}

/// Also says whether the list's report is a refusal.
std::pair<EigenpairList, bool> eigenpairs_of(Model& model) {
  validate_for_eigenpairs(model);
  const auto publish = [&model](Listing listing) {
    const bool is_refusal = listing.ending.is_refusal;
    return std::pair(make_eigenpair_list(model, std::move(listing)), is_refusal);
  };
  const auto refuse = [&](const Outcome& refused) {
    return publish({{}, {refused.status, refused.message, true}});
  };
  return within_memory(
      [&] {
        const std::optional<Outcome> refused = admit(model);
        return refused ? refuse(*refused) : publish(list_modes(model));
      },
      refuse);
}

}  // namespace

Solution solve_direct(Model& model) {
  Effort effort;
  return solution_along(direct_path, model, effort);
}

Solution solve_with_ceres(Model& model) {
  Effort effort;
  return solution_along(ceres_path, model, effort);
}

std::vector<Solution> solve_all_with_ceres(Model& model) {
  validate_for_solve_all(model);
  return within_memory_or_throw([&] {
    admit_or_throw(model);
    Effort effort;
    std::vector<Solution> solutions;
    for (Outcome& outcome : find_all_solutions(model, effort)) {
      solutions.push_back(make_solution(model, effort, std::move(outcome)));
    }
    return solutions;
  });
}

std::vector<Eigenpair> find_eigenpairs(Model& model) {
  auto [list, is_refusal] = eigenpairs_of(model);
  if (is_refusal) {
    throw SolveError(list.report);
  }
  return std::move(list.pairs);
}

EigenpairList list_eigenpairs(Model& model) { return eigenpairs_of(model).first; }

std::vector<Branch> find_branches(Model& model, bool with_crossing_ones) {
  return followed_branches(model, with_crossing_ones);
}

Function interpolate_kernel(const Program& program, int index, Interval interval,
                            const uniform_grid& grid) {
  validate(interval);
  return within_memory_or_throw([&] {
    return Access::function(interpolate_on_uniform_grid(program, index, interval, grid));
  });
}

}  // namespace tiba::detail
