// Follows the sensitivities through a refinement: says which panels they need, and keeps the
// confirmed solution that has the most of them.
#pragma once

#include "verdict/sensitivity_estimate.hpp"

namespace tiba::detail {

class SensitivityWatch {
 public:
  explicit SensitivityWatch(FiniteProblem& problem);

  /// Call it whenever the coarse panels change.
  void forget_grid() { coarse_.reset(); }

  /// Keeps for each panel the worst of its tail and those of the sensitivities that are still
  /// sought.
  void add_tails(Iterate& coarse, Tails& tails);

  /// Takes the candidate, and says what its sensitivities still need: nothing, more edges, or finer
  /// panels to lower some errors. `wider` is null, or the uncrowded iterate.
  using Need = std::variant<std::monostate, Vector, TightenTargets>;
  Need judge(Confirmation& confirmation, Iterate& coarse, Iterate& fine, Iterate* wider,
             double amplification);
  /// Takes the candidate with no sensitivities, since the panels have yet to be probed for them.
  void postpone(Outcome candidate);

  [[nodiscard]] bool has_solution() const { return best_.status == Status::solved; }
  /// `last` is how refinement ended, which may say why a sensitivity is missing.
  Outcome result(const Outcome& last);

 private:
  struct Followed {
    std::string obstacle{};
    bool is_sought = true;
    double least_difference = unbounded;
    int stalls = 0;
    Scales references{};  // once it has been judged on its own
  };

  const GridSensitivities& on_coarse(Iterate& coarse);
  [[nodiscard]] Tails tails_of_given(const GridSensitivities& on, int given) const;
  [[nodiscard]] bool has_rough_tail(const GridSensitivities& on, int given) const;
  [[nodiscard]] bool wants_polish() const;
  [[nodiscard]] bool is_any_possible() const;
  /// Raises `wish` to its errors, if it is still sought.
  Outcome judge_alone(const SensitivityEvidence& evidence, int given, TightenTargets& wish);
  /// Notes the obstacles, and gives the edges that steep steps need.
  Vector look_for_obstacles(const Profile& solution);
  void keep_without_any(Outcome candidate, const char* reason);
  void keep_if_best(Outcome candidate);

  FiniteProblem& problem_;
  std::optional<GridSensitivities> coarse_;
  Small<Followed> followed_;  // for each given parameter
  bool was_judged_ = false;
  bool may_hide_steps_ = true;
  int steep_rounds_ = 0;
  int corner_rounds_ = 0;
  Outcome best_;
};

}  // namespace tiba::detail
