#include "spectrum/finite_spectrum.hpp"

#include "adapt/edges.hpp"
#include "adapt/splitting.hpp"
#include "spectrum/shift_search.hpp"
#include "step/inner_product.hpp"
#include "step/size_limits.hpp"
#include "verdict/checklist.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

/// The first panels hold this many modes each: about three half-waves.
constexpr int modes_per_panel = 3;
/// Rougher modes would not show which eigenvalues are the nearest.
constexpr double loosest_accuracy = 1e-6;
/// An eigenvalue averages the errors that the panels pass on, so those may be this much larger.
constexpr double lasting_allowance = 100;
/// An unknown this small beside the largest has no part in a mode, and its tail is noise.
constexpr double absent_share = 1e-9;

/// If the finer grid does not confirm enough, the modes are resolved three digits further, down to
/// rounding. The last attempt halves every panel.
constexpr int most_attempts = 3;
constexpr double tightening = 1000;
constexpr double finest_accuracy = 1e-15;
/// Enough to grade the panels towards a singular end.
constexpr int most_rounds = 60;

/// The shift brings this many of its own roundings into an eigenvalue.
constexpr double shift_rounding = 16 * epsilon;
/// Relative to their size. Eigenvalues this close are one, since Arnoldi's method cannot part them.
constexpr double repeated_distance = 1e-10;
/// An eigenvalue counts as zero beside a neighbour this many times further off, unless the two
/// differ only by a share of the shift's distance that rounding could explain.
constexpr double zero_ratio = 1e4;
constexpr double split_by_rounding = 1e-6;
/// It is then measured against this share of the gap.
constexpr double gap_share = 1e-3;

/// Eigenvalues pile up if the nearest moves by more than this share, more than this many times in
/// a row. One that converges stops sooner.
constexpr double unsettled_change = 1e-3;
constexpr int most_unsettled_rounds = 4;

/// The modes of a tight cluster are noisy, and refining for them would not end. A search that is
/// not persistent gets so many panels for each first edge and each mode, and some to spare.
constexpr double panels_per_edge = 2;
constexpr double panels_per_mode = 4;
constexpr double spare_panels = 60;

/// An eigenvalue of zero is measured against the distance to its neighbours.
double size_of(std::complex<double> value, const std::vector<RitzPair>& all, double shift) {
  double gap = unbounded;
  for (const RitzPair& other : all) {
    const double distance = std::abs(other.value - value);
    if (distance > zero_ratio * std::abs(value) &&
        distance > split_by_rounding * std::abs(value - shift)) {
      gap = std::min(gap, distance);
    }
  }
  return std::max(std::abs(value),
                  gap_share * (std::isfinite(gap) ? gap : std::abs(value - shift)));
}

/// Gives each unknown its size in the modes, in case the units differ widely.
void balance(Iterate& iterate, const std::vector<RitzPair>& pairs) {
  Scales sizes(iterate.scales.size());
  for (const RitzPair& pair : pairs) {
    const Scales own = magnitudes(iterate.grid(), pair.real);
    for (int j = 0; j < count(own); ++j) {
      sizes[j] = std::max(sizes[j], own[j] / largest(own.data(), count(own)));
    }
  }
  if (std::find(sizes.begin(), sizes.end(), 0.0) == sizes.end()) {
    iterate.scales = sizes;
  }
}

/// Makes pair k orthogonal to the earlier modes of the same real eigenvalue.
void orthogonalise(const Iterate& fine, std::vector<RitzPair>& pairs, int k, double size) {
  RitzPair& pair = pairs[k];
  for (int j = 0; j < k && pair.imaginary.empty(); ++j) {
    if (std::abs(pairs[j].value - pair.value) <= repeated_distance * size) {
      const Vector earlier = weighted_samples(fine.grid(), pairs[j].real, fine.scales);
      const Vector own = weighted_samples(fine.grid(), pair.real, fine.scales);
      add_scaled(pair.real, -dot(own, earlier) / dot(earlier, earlier), pairs[j].real);
    }
  }
}

class ModeRefiner {
 public:
  ModeRefiner(FiniteProblem& problem, Spectrum wanted, bool persistent)
      : problem_(problem),
        search_(problem, wanted, persistent),
        wanted_(static_cast<int>(wanted.count)) {}

  std::vector<Mode> run() {
    auto coarse = std::make_unique<Iterate>(Grid(problem_.layout, first_edges()));
    double accuracy = std::min(problem_.tolerance / mode_margin, loosest_accuracy);
    std::vector<Mode> best;
    for (int attempt = 0, round = 0; attempt < most_attempts && round < most_rounds; ++round) {
      const std::vector<RitzPair> pairs = search_.pairs_on(*coarse);
      if (!problem_.proceed(coarse->grid(), unbounded)) {
        throw SolveError({.status = Status::inaccurate, .message = stopped_message});
      }
      watch_for_piling_up(pairs);
      Vector edges = refined_edges(*coarse, pairs, accuracy);
      const bool room = 2.0 * count(edges) * coarse->grid().cell_dofs <= problem_.max_unknowns &&
                        round + 1 < most_rounds;
      if (edges.size() == coarse->grid().cells.size() + 1 || !room) {
        Iterate fine(Grid(problem_.layout, halved_edges(coarse->grid())));
        fine.scales = coarse->scales;
        std::vector<Mode> modes = confirmed(*coarse, pairs, fine, search_.pairs_on(fine));
        best = modes.size() >= best.size() ? std::move(modes) : std::move(best);
        if (count(best) >= std::min(wanted_, count(pairs)) &&
            (attempt > 0 || count(best) == wanted_)) {
          break;
        }
        attempt += room ? 1 : most_attempts;
        balance(*coarse, pairs);
        accuracy = std::max(accuracy / tightening, finest_accuracy);
        edges = attempt == 1 ? refined_edges(*coarse, pairs, accuracy) : fine.grid().edges();
      }
      const Scales scales = coarse->scales;
      coarse = std::make_unique<Iterate>(Grid(problem_.layout, edges));
      coarse->scales = scales;
    }
    return best;
  }

 private:
  /// A mode that lives in a thin layer is not found at all unless the panels resolve that layer.
  [[nodiscard]] Vector first_edges() const {
    const Model& model = problem_.model;
    if (const auto refused =
            refusal_if_too_large(model, count(problem_.first_edges) - 1, first_size_limit(model))) {
      throw_refusal(*refused);
    }
    System system(
        Grid(problem_.layout, subdivided(problem_.first_edges, 1 + wanted_ / modes_per_panel)));
    require_within_ceiling(system.grid.cell_count());
    evaluate_pencil(problem_, system, search_.shift());
    Vector edges = search_.shift() == 0 ? system.grid.edges() : edges_with_layers(problem_, system);
    require_within_ceiling(count(edges) - 1);
    return edges;
  }

  void require_within_ceiling(double panels) const {
    const Model& model = problem_.model;
    if (panels * panel_unknowns(model) > size_ceiling(model)) {
      throw_refusal({Status::inaccurate, "these modes would pass " +
                                             limit_and_advice(model, size_ceiling(model)) +
                                             "ask for fewer or lower eigenvalues"});
    }
  }

  /// An integral operator has eigenvalues that tend to a limit, and each grid finds nearer ones.
  void watch_for_piling_up(const std::vector<RitzPair>& pairs) {
    if (problem_.layout.has_integrals && problem_.layout.states == 0 && !pairs.empty()) {
      const double distance = std::abs(pairs.front().value - search_.target());
      const bool moved = std::abs(distance - std::exchange(nearest_distance_, distance)) >
                         unsettled_change * distance;
      unsettled_rounds_ = moved && search_.target() == 0.0 ? unsettled_rounds_ + 1 : 0;
    }
    if (unsettled_rounds_ > most_unsettled_rounds) {
      throw_piling_up();
    }
  }

  [[nodiscard]] Vector refined_edges(const Iterate& iterate, const std::vector<RitzPair>& pairs,
                                     double accuracy) const {
    const Grid& grid = iterate.grid();
    Tails worst(grid.cells.size());
    Excess excess(grid.cells.size());
    for (int k = 0; k < std::min(wanted_ + 1, count(pairs)); ++k) {
      Scales sizes = magnitudes(grid, pairs[k].real);
      const double overall = largest(sizes.data(), count(sizes));
      for (double& size : sizes) {
        size = size > absent_share * overall ? size : overall;
      }
      for (const Vector* const part : {&pairs[k].real, &pairs[k].imaginary}) {
        if (!part->empty()) {
          mark_worst(excess, worst, tails_of(grid, *part, sizes), accuracy,
                     lasting_allowance * accuracy);
        }
      }
    }
    return split_edges(problem_, iterate.system, worst, excess);
  }

  /// The finer grid's pairs that pass the checks, each beside the nearest of the `rough` ones.
  [[nodiscard]] std::vector<Mode> confirmed(const Iterate& coarse, std::vector<RitzPair> rough,
                                            const Iterate& fine,
                                            std::vector<RitzPair> pairs) const {
    std::vector<Mode> modes;
    for (int k = 0; k < std::min(wanted_, count(pairs)) && !rough.empty(); ++k) {
      const std::complex<double> value = pairs[k].value;
      const auto match =
          std::min_element(rough.begin(), rough.end(), [value](const auto& a, const auto& b) {
            return std::abs(a.value - value) < std::abs(b.value - value);
          });
      const double size = size_of(value, pairs, search_.shift());
      const double error =
          (std::abs(match->value - value) + shift_rounding * std::abs(search_.shift())) / size;
      if (first_objection(eigenvalue_checks, EigenvalueCandidate{error, problem_.tolerance})) {
        continue;
      }
      orthogonalise(fine, pairs, k, size);
      Mode mode = make_mode(problem_, coarse.grid(), fine, pairs[k], size, error);
      const ModeCandidate candidate{problem_, mode.real};
      if (const Finding objection = first_objection(mode_checks, candidate)) {
        throw_refusal(objection->refusal());
      }
      if (count(modes) < k) {
        mode.real.message = "a nearer candidate was dropped, since a finer grid did not confirm it";
      }
      modes.push_back(std::move(mode));
      rough.erase(match);
    }
    return modes;
  }

  FiniteProblem& problem_;
  ShiftSearch search_;
  int wanted_;
  double nearest_distance_ = 0;
  int unsettled_rounds_ = 0;
};

}  // namespace

void throw_piling_up() {
  throw SolveError(
      {.status = Status::inaccurate,
       .message = "eigenvalues pile up at the shift, which is 0 for lowest(n), so none is "
                  "the nearest; use nearest(shift, n) with a shift beyond the ones that you want, "
                  "such as one below the ground state"});
}

std::vector<Mode> modes_on(const Model& model, Interval domain, const Vector& stages,
                           Spectrum wanted, bool persistent) {
  Model copy = model;
  Effort effort;
  FiniteProblem problem(copy, domain, effort, true, stages);
  if (!persistent) {
    const double panels = panels_per_edge * count(problem.first_edges) +
                          panels_per_mode * wanted.count + spare_panels;
    problem.max_unknowns =
        std::min(problem.max_unknowns,
                 2 * panels * (problem.layout.unknowns * panel_nodes + problem.layout.states));
  }
  return ModeRefiner(problem, wanted, persistent).run();
}

}  // namespace tiba::detail
