#include "polish/mode_sensitivities.hpp"

#include "adapt/edges.hpp"
#include "curve/peak.hpp"
#include "pencil/perturbation.hpp"
#include "polish/mode_sizes.hpp"
#include "polish/mode_tails.hpp"
#include "step/size_limits.hpp"
#include "system/conversion.hpp"
#include "verdict/differentiability.hpp"
#include "verdict/sensitivity_errors.hpp"

namespace tiba::detail {
namespace {

/// A shift that is off by some share of the gap makes an error of that share. It is held this far
/// below the tolerance.
constexpr double shift_margin = 1e3;
/// After a shortfall the targets fall by this factor, at most so often.
constexpr double tightening = 1e3;
constexpr int most_attempts = 3;
/// Enough to grade the panels towards two singular ends, within this many times the mode's panels
/// and some.
constexpr int most_rounds = 100;
constexpr double most_growth = 8;
constexpr double spare_panels = 400;
/// A relative change in the pair below this, over that in the parameter, may be all rounding.
constexpr double noise_elasticity = 1e-9;
/// Grids that differ by this share agree on no digit.
constexpr double no_digit = 0.1;
/// A mode is cut off some fifty times below the tolerance. Its sensitivity may be this many times
/// larger there; and that of its eigenvalue goes by their product, unless that is this large.
constexpr double most_leak_ratio = 250;
constexpr double most_leak = 1e-3;
/// The first unknown that has about this magnitude is the one that was scaled to 1.
constexpr double scaled_magnitude = 0.9;

/// Where a mode is 1.
struct Peak {
  int unknown = 0;
  double at = 0;
};

Peak peak_of(const Profile& mode) {
  int j = 0;
  while (j + 1 < count(mode.unknowns) && magnitude(*mode.unknowns[j]) < scaled_magnitude) {
    ++j;
  }
  const auto [piece, point] = highest_place(mode.unknowns[j]->coefficients);
  const Vector& edges = mode.unknowns[j]->mesh->edges;
  return {j, std::lerp(edges[piece], edges[piece + 1], (1 + point) / 2)};
}

struct OnGrid {
  std::unique_ptr<Pencil> pencil;
  Perturbation found;
  double height = 0;  // of that mode, at the peak
};

class ModeSensitivities {
 public:
  ModeSensitivities(FiniteProblem& problem, const Scales& scales, Mode& mode, double gap)
      : problem_(problem),
        scales_(scales),
        mode_(mode),
        gap_(gap),
        peak_(peak_of(mode.real.profile)) {}

  void find(Vector edges) {
    obstacles_.resize(problem_.model.program.givens.size());
    for (auto& [given, obstacle] :
         obstacles_to_sensitivities(problem_, mode_.real.profile).reasons) {
      obstacles_[given] = std::move(obstacle);
    }
    mode_.real.sensitivities.assign(
        obstacles_.size(), {Status::inaccurate, "the eigenvalue was lost on finer panels"});
    const double most_panels = std::min(most_growth * count(edges) + spare_panels,
                                        problem_.max_unknowns / 2 / panel_unknowns(problem_.model));
    double accuracy = mode_accuracy(problem_.tolerance);
    for (int round = 0, attempts = 0; attempts < most_attempts; ++round) {
      const OnGrid coarse = solve_on(edges);
      if (coarse.found.rates.empty()) {
        return;
      }
      if (round == 0) {
        note_obstacles(coarse);
      }
      Vector finer = refined_edges(coarse, accuracy);
      const auto has_room = [&] { return count(finer) <= most_panels && round < most_rounds; };
      if (finer.size() == edges.size() || !has_room()) {
        if (confirm(coarse, solve_on(halved_edges(coarse.pencil->grid())))) {
          return;
        }
        ++attempts;
        accuracy = std::max(epsilon, accuracy / tightening);
        finer = refined_edges(coarse, accuracy);
        finer = finer.size() == edges.size()
                    ? with_room(coarse, halved_edges(coarse.pencil->grid()))
                    : finer;
      }
      if (!has_room()) {
        return;
      }
      edges = std::move(finer);
    }
  }

 private:
  OnGrid solve_on(const Vector& edges) {
    OnGrid on{std::make_unique<Pencil>(problem_, edges, scales_), {}};
    on.found = perturbation_of(*on.pencil, mode_.value, gap_, problem_.tolerance / shift_margin);
    on.height = on.found.rates.empty() ? 0.0 : at_peak(on.pencil->grid(), on.found.mode.real);
    return on;
  }

  [[nodiscard]] double at_peak(const Grid& grid, const Vector& dofs) const {
    return grid.slot_at(problem_.layout.slots[problem_.layout.slot(peak_.unknown, 0)], peak_.at,
                        Side::right, dofs);
  }

  /// Those that only a solve shows. A source that a parameter of zero multiplies leaves no
  /// eigenproblem at other values.
  void note_obstacles(const OnGrid& on) {
    const std::vector<Field> rows = on.pencil->given_rows_of({Vector(on.found.mode.size()), {}});
    for (int g = 0; g < count(rows); ++g) {
      if (!std::isfinite(std::abs(on.found.rates[g].of_value))) {
        obstacles_[g] = not_finite_sensitivity;
      } else if (largest(rows[g].real) != 0) {
        obstacles_[g] = "the problem is not homogeneous at other values of it";
      }
    }
  }

  [[nodiscard]] double rate_of_pair(const PairRate& rate) const {
    return std::max(rate.mode_rate, std::abs(rate.of_value) / gap_);
  }

  [[nodiscard]] double given_size(int given) const {
    return std::abs(*problem_.model.program.givens[given].value);
  }

  [[nodiscard]] bool may_be_noise(const PairRate& rate, int given) const {
    return given_size(given) > 0 && rate_of_pair(rate) * given_size(given) < noise_elasticity;
  }

  [[nodiscard]] Vector with_room(const OnGrid& on, Vector edges) const {
    return clear_of_corners(problem_, on.pencil->grid(), std::move(edges), 1);
  }

  [[nodiscard]] Vector refined_edges(const OnGrid& on, double accuracy) const {
    ModeTails tails(*on.pencil, targets_for(accuracy));
    for (int g = 0; g < count(obstacles_); ++g) {
      if (const PairRate& rate = on.found.rates[g];
          obstacles_[g].empty() && !may_be_noise(rate, g)) {
        // A little of the mode gives a size to a sensitivity that vanishes.
        Field shown = rate.of_mode;
        add_scaled(shown, least_share_of_natural * rate_of_pair(rate), on.found.mode);
        if (rate_of_pair(rate) > 0) {
          tails.include(shown);
        }
      }
    }
    Vector edges = tails.refined_edges(problem_);
    return count(edges) == on.pencil->grid().cell_count() + 1 ? edges
                                                              : with_room(on, std::move(edges));
  }

  /// Returns whether finer panels could add nothing.
  bool confirm(const OnGrid& coarse, const OnGrid& fine) {
    bool is_settled = true;
    for (int g = 0; g < count(fine.found.rates); ++g) {
      Outcome own = obstacles_[g].empty() ? judge(coarse, fine, g, is_settled)
                                          : Outcome{Status::inaccurate, obstacles_[g]};
      const auto worth = [](const Outcome& one) {
        return one.profile.parameters.size() + one.profile.unknowns.size();
      };
      if (Outcome& kept = mode_.real.sensitivities[g]; worth(own) >= worth(kept)) {
        kept = std::move(own);
      }
    }
    return is_settled;
  }

  Outcome judge(const OnGrid& coarse, const OnGrid& fine, int given, bool& is_settled) const {
    const double tolerance = problem_.tolerance;
    const PairRate& rate = fine.found.rates[given];
    const PairRate& before = coarse.found.rates[given];
    const double difference = std::abs(rate.of_value - before.of_value);
    const bool is_noise = may_be_noise(rate, given) &&
                          std::max(difference / gap_, std::abs(rate.mode_rate - before.mode_rate)) >
                              no_digit * no_digit * rate_of_pair(rate);
    const double natural = is_noise ? 1 / given_size(given) : rate_of_pair(rate);
    const double leak = is_noise ? 0.0 : leak_of(fine, rate.of_mode, natural);
    const bool leaks =
        leak > most_leak_ratio * std::max(tolerance, leak_of(fine, fine.found.mode, 0));
    const char* const leak_text = "it has not faded where the mode has";
    if (leaks && leak > most_leak) {
      return {Status::inaccurate, leak_text};
    }
    const SensitivityErrors of_value{{std::abs(rate.of_value)}, {difference}, {}, {natural * gap_}};
    Outcome outcome = sensitivity_outcome({}, of_value, tolerance);
    is_settled = is_settled && of_value.is_settled(tolerance);
    if (outcome.status != Status::solved) {
      return outcome;
    }
    if (problem_.model.is_complex || mode_.value.imag() != 0) {
      outcome.message = "a complex mode has none, though its eigenvalue has";
    } else if (leaks) {
      outcome.message = leak_text;
    } else {
      Profile finer = curves_on(fine, given);
      SensitivityErrors errors =
          compare_sensitivities(problem_.model, finer, curves_on(coarse, given));
      Scales sizes;
      for (const CurvePointer& curve : mode_.real.profile.unknowns) {
        sizes.push_back(std::max(magnitude(*curve), least_share_in_mode));
      }
      errors.set_naturals(sizes, natural);
      is_settled = is_settled && errors.is_settled(tolerance);
      Outcome of_mode = sensitivity_outcome(std::move(finer), errors, tolerance);
      outcome.profile = std::move(of_mode.profile);
      outcome.message = std::move(of_mode.message);
      outcome.error = of_mode.status == Status::solved ? of_mode.error : outcome.error;
    }
    outcome.profile.parameters = {rate.of_value.real(), rate.of_value.imag()};
    return outcome;
  }

  /// The relative size of some dofs near the ends of a truncation. Their own size counts as at
  /// least a share of `natural` times the mode's.
  [[nodiscard]] double leak_of(const OnGrid& on, const Field& dofs, double natural) const {
    const Grid& grid = on.pencil->grid();
    const Interval whole = problem_.model.interval;
    if (grid.domain.from == whole.from && grid.domain.to == whole.to) {
      return 0;
    }
    const Scales own = sizes_in_mode(*on.pencil, dofs);
    const Scales of_mode = sizes_in_mode(*on.pencil, on.found.mode);
    double leak = 0;
    for (const int end : {0, 1}) {
      const bool is_cut = end == 0 ? grid.domain.from != whole.from : grid.domain.to != whole.to;
      for (int j = 0; j < count(own) && is_cut; ++j) {
        const double value =
            grid.slots_at(grid.end_cell(end), end - 0.5, dofs.real)[problem_.layout.slot(j, 0)];
        leak = std::max(leak, std::abs(value) /
                                  std::max(own[j], least_share_of_natural * natural * of_mode[j]));
      }
    }
    return leak;
  }

  /// Of the mode as it is published, whose peak stays at 1.
  [[nodiscard]] Profile curves_on(const OnGrid& on, int given) const {
    const Grid& grid = on.pencil->grid();
    const Vector& mode = on.found.mode.real;
    const Vector& change = on.found.rates[given].of_mode.real;
    const Model& model = problem_.model;
    const std::string_view name = model.program.givens[given].name;
    const bool peak_moves = (peak_.at == model.interval.from && name == model.given_ends[0]) ||
                            (peak_.at == model.interval.to && name == model.given_ends[1]);
    const double slide =
        peak_moves ? value_at(*mode_.real.profile.unknowns[peak_.unknown], peak_.at, 1) : 0.0;
    Vector dofs(mode.size());
    add_scaled(dofs, 1 / on.height, change);
    add_scaled(dofs, -(at_peak(grid, dofs) + slide) / on.height, mode);
    return to_profile(grid, dofs, true, problem_.mesh(grid));
  }

  FiniteProblem& problem_;
  const Scales& scales_;
  Mode& mode_;
  double gap_;
  Peak peak_;
  std::vector<std::string> obstacles_;
};

}  // namespace

void add_sensitivities(FiniteProblem& problem, const Scales& scales, const Lane& lane,
                       const Vector& edges, std::vector<Mode>& modes) {
  for (Mode& mode : modes) {
    double gap = lane.clearance;
    for (const Mode& other : modes) {
      gap = &other == &mode ? gap : std::min(gap, std::abs(other.value - mode.value));
    }
    const char* const lack = copies_among(mode, modes) > 1
                                 ? "its eigenvalue is repeated, or too close to another to be told "
                                   "from it, so it has none"
                                 : (mode.real.status != Status::solved
                                        ? "the mode misses the tolerance, as its report says"
                                        : nullptr);
    if (lack != nullptr) {
      mode.real.sensitivities.assign(problem.model.program.givens.size(),
                                     {Status::inaccurate, lack});
    } else {
      ModeSensitivities(problem, scales, mode, gap).find(edges);
    }
  }
}

}  // namespace tiba::detail
