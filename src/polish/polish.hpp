// From a lane of estimates to confirmed eigenpairs: refines the panels for its modes alone, and
// solves again on panels half as wide.
#pragma once

#include "polish/ending.hpp"
#include "polish/mode_errors.hpp"

namespace tiba::detail {

struct Polished {
  std::vector<Mode> modes;  // one for each member, or none
  Ending failure{};
  bool strayed = false;  // the failure may be the estimates' fault
  Vector edges{};        // the last coarse ones
};

/// Keeps its latest grids, since the next lane often has the same.
class Polisher {
 public:
  Polisher(FiniteProblem& problem, Scales scales) : problem_(problem), scales_(std::move(scales)) {}

  /// Throws Refused for a fault of the problem.
  Polished polish(const Lane& lane, const ModeTraits& traits, Vector edges);

 private:
  Pencil& pencil_on(const Vector& edges, std::unique_ptr<Pencil>& kept);
  [[nodiscard]] Vector with_room_to_halve(Vector edges) const;
  [[nodiscard]] bool has_room(const Vector& edges) const;
  /// Also gives the largest shortfall of the lane's pairs.
  std::pair<Polished, double> confirm(const Lane& lane, const ModeTraits& traits,
                                      const LaneSolution& coarse, bool has_singularity);

  FiniteProblem& problem_;
  Scales scales_;
  std::unique_ptr<Pencil> coarse_;
  std::unique_ptr<Pencil> fine_;
  double panel_budget_ = 0;
  bool is_budget_firm_ = false;
};

}  // namespace tiba::detail
