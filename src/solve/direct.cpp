// The direct path, for linear problems.
#include "solve/drivers.hpp"

namespace tiba::detail {
namespace {

Outcome direct_on_panels(Job& job, const Profile* start) {
  Vector edges = job.first_edges;
  if (start != nullptr) {
    edges = edges_from({edges, start->unknowns[0]->mesh->landmarks}, edges.front(), edges.back());
  }
  auto iterate = std::make_unique<Iterate>(Grid(job.layout, edges));
  if (job.layout.has_integrals && iterate->system.size() > job.max_unknowns) {
    return {Status::inaccurate, "the data alone needs more panels than max_unknowns = " +
                                    place(job.max_unknowns) + " allows; raise it"};
  }
  const Corrector corrector = [&job](Iterate& on, double accuracy) {
    return solve_linear(job, on, accuracy < 1e-12);
  };
  if (const Fault fault = corrector(*iterate, 0.03 * job.tolerance).fault) {
    return fault_outcome(job, fault);
  }
  if (auto refusal = degenerate_outcome(job, *iterate)) {
    return *std::move(refusal);
  }
  return Refiner(job, iterate, corrector).run();
}

Correction direct_on_grid(Job& job, Iterate& iterate, const Profile* /*start*/) {
  return solve_linear(job, iterate, true);
}

}  // namespace

Solution solve_direct(Model& model) {
  return solve_model(model, {direct_on_panels, direct_on_grid});
}

}  // namespace tiba::detail
