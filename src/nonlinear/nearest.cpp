#include "nonlinear/nearest.hpp"

#include "adapt/edges.hpp"
#include "adapt/refine.hpp"
#include "descent/cold_solve.hpp"
#include "descent/least_squares.hpp"
#include "nonlinear/guesses.hpp"
#include "step/newton.hpp"
#include "verdict/families.hpp"

namespace tiba::detail {
namespace {

/// The first descent may have far to go, and later ones only the error of the coarser panels.
constexpr int first_steps = 40;
constexpr int later_steps = 15;
/// Panels that do not resolve the solution may leave this residual. A larger one has no solution
/// beside it.
constexpr double coarse_residual = 1e-2;
/// The tails must be this small, for what the panels leave of a symmetry to be lost in rounding.
constexpr double symmetric_tails = 1e-10;
/// Refinement that multiplies the unknowns by more than this, and some, has lost the solution.
constexpr double most_growth = 20;
constexpr double spare_unknowns = 2000;
/// Relative to the scales: a move along a valley that Ceres can undo the bend of, and a step so
/// short that Newton's method needs no such help.
constexpr double longest_move = 0.25;
constexpr double straight_step = 1e-4;
constexpr int most_moves = 40;
/// Of the work that is left for fallbacks, so that continuation gets some too.
constexpr double work_share = 0.6;
/// The panels of a guess hold four digits of it, too few to keep a pulse in its place, so they are
/// halved. More than this many are the data's, and finer than it needs.
constexpr int most_halved_panels = 256;

class NearestSolve {
 public:
  NearestSolve(FiniteProblem& problem, const Start& start)
      : problem_(problem),
        is_guess_(start.is_guess),
        current_(iterate_from(problem, start.profile,
                              start.warm || count(start.edges) > most_halved_panels
                                  ? start.edges
                                  : halved_edges(Grid(problem.layout, start.edges)))),
        max_unknowns_(
            std::min(problem.max_unknowns, most_growth * current_->system.size() + spare_unknowns)),
        budget_(problem.effort.work + work_share * problem.spare_work()) {}

  std::optional<Outcome> run() {
    if (!settle(first_steps)) {
      return std::nullopt;
    }
    if (std::optional<Outcome> member = as_member()) {
      return member;
    }
    if (!follow_valley() ||
        !newton_solver(problem_)(*current_, solve_target(problem_.tolerance)).converged) {
      return std::nullopt;
    }
    Outcome outcome =
        refine_until_judged(problem_, current_, rescuing_solver(problem_), problem_.max_unknowns);
    return outcome.status == Status::not_converged ? std::nullopt
                                                   : std::optional(std::move(outcome));
  }

 private:
  bool descend(Iterate& on, int steps) {
    residual_ = minimise_residual(problem_, on,
                                  {0, steps, budget_ - problem_.effort.work, Stride::cautious})
                    .residual;
    return residual_ <= coarse_residual;
  }

  /// Goes down to a solution, or to the floor of a valley, on panels that resolve it.
  bool settle(int steps) {
    const GridSolver by_ceres = [this](Iterate& on, double /*accuracy*/) {
      return GridResult{.converged = descend(on, later_steps)};
    };
    return descend(*current_, steps) &&
           refine_to_target(problem_, current_, by_ceres, max_unknowns_, symmetric_tails);
  }

  std::optional<Outcome> as_member() {
    if (!is_guess_ && has_gone_flat(*current_)) {
      return std::nullopt;
    }
    // On so many panels a second descent is dear, and the tails stand in for its difference.
    if (current_->grid().cell_count() > most_halved_panels) {
      std::optional<Outcome> member = family_member(problem_, *current_, *current_, residual_);
      if (member) {
        member->error += symmetric_tails;
      }
      return member;
    }
    const IteratePointer fine = copied_to(*current_, halved_edges(current_->grid()));
    return descend(*fine, later_steps) ? family_member(problem_, *current_, *fine, residual_)
                                       : std::nullopt;
  }

  /// Where a wall or a pulse is held in place only weakly, the residual has a long, bent valley.
  /// Ceres crawls along that, and Newton's steps leave it. So each of those is cut short, and Ceres
  /// goes back down. Returns whether Newton's method can go on alone.
  bool follow_valley() {
    for (int move = 0; move < most_moves; ++move) {
      if (current_->evaluate(problem_, &current_->dofs)) {
        return false;
      }
      current_->factor();
      const Vector step = current_->solve(current_->system.residual);
      const double size = current_->norm(step);
      if (size < straight_step || !std::isfinite(size)) {
        return size < straight_step;
      }
      ++problem_.effort.iterations;
      add_scaled(current_->dofs, -std::min(1.0, longest_move / size), step);
      if (!settle(later_steps)) {
        return false;
      }
    }
    return false;
  }

  FiniteProblem& problem_;
  bool is_guess_;
  IteratePointer current_;
  double max_unknowns_;
  double budget_;
  double residual_ = unbounded;  // after the latest descent
};

}  // namespace

double distance_from_guess(const FiniteProblem& problem, const Start& start, const Profile& found) {
  double farthest = 0;
  const Grid grid(problem.layout, start.edges);
  const Vector& weights = gauss_rule().weights;
  double size = 0;
  double distance = 0;
  for (int j = 0; j < problem.layout.unknowns; ++j) {
    if (!guessed_function(problem.model, problem.model.unknowns[j].name)) {
      continue;
    }
    const int other = partner(problem.model.unknowns, j);
    const double unit = 1 / (std::max(largest(start.profile.unknowns[j]->coefficients),
                                      largest(start.profile.unknowns[other]->coefficients)) +
                             near_underflow);
    for (const Cell& cell : grid.cells) {
      std::array<double, panel_nodes> guessed;
      std::array<double, panel_nodes> values;
      sample(*start.profile.unknowns[j], cell.left, cell.right, gauss_rule().nodes.data(),
             guessed.data());
      sample(*found.unknowns[j], cell.left, cell.right, gauss_rule().nodes.data(), values.data());
      for (int i = 0; i < panel_nodes; ++i) {
        size += cell.half_width() * weights[i] * integer_power(unit * guessed[i], 2);
        distance +=
            cell.half_width() * weights[i] * integer_power(unit * (values[i] - guessed[i]), 2);
      }
    }
    // The sums of a real part go on over its imaginary part.
    if (other <= j) {
      farthest = std::max(farthest, size > 0 ? std::sqrt(distance / size) : 0.0);
      size = distance = 0;
    }
  }
  return farthest;
}

std::optional<Outcome> solve_nearest(FiniteProblem& problem, const Start& start) {
  return NearestSolve(problem, start).run();
}

}  // namespace tiba::detail
