#include "branch/bridge.hpp"

#include "adapt/straddling.hpp"
#include "branch/metric.hpp"
#include "branch/singularities.hpp"
#include "branch/span.hpp"
#include "branch/zeros.hpp"
#include "system/conversion.hpp"
#include "system/regrid.hpp"
#include "verdict/estimate.hpp"
#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

// Shares of the step, whose length is a good part of the scale on which the branch bends.
/// A pair of points this far to each side places the branch point to far less than the next share.
constexpr double scouting_share = 1.0 / 12;
/// The spacings of the piers, in turn. Near ones magnify rounding, and far ones interpolate worse.
constexpr std::array pier_shares{1.0 / 128, 1.0 / 20};
constexpr int most_moves = 4;
/// The branch point must lie in this middle part of a pair.
constexpr double middle_share = 0.6;

/// A smaller pole stands for an imperfection of about 1e-12, which a problem's data cannot mean.
constexpr double least_gap = 2e-10;
/// The rounding of the data makes one too, of up to this many times the error of a pier.
constexpr double rounding_spread = 20;
/// A pole that halving the panels changes by less than this share is the problem's own.
constexpr double lasting_share = 0.25;
/// The noise on one grid is a single sample. That on the coarser is a second, with its own error in
/// it.
constexpr double coarse_noise_share = 0.2;
/// Noise seldom repeats to this share.
constexpr double smooth_share = 0.02;
constexpr int most_halvings = 3;
/// A point whose slope is further than this from that expected is on the other branch.
constexpr double most_deflection = 0.2;
/// Singular places closer than this are one multiple branch point.
constexpr double least_separation = 1e-7;

/// A shorter step would only make it worse.
Outcome noisy_outcome() {
  return {Status::inaccurate,
          "a branch point there is too ill-conditioned to be located to the tolerance, as where "
          "branches cross at a narrow angle; loosen the tolerance"};
}

class Bridge {
 public:
  Bridge(SteeredProblem& steered, FiniteProblem& problem, const Scales& sizes, Arc step,
         double centre, std::array<int, 2> orientations)
      : steered_(steered),
        problem_(problem),
        sizes_(sizes),
        orientations_(orientations),
        length_(step.length()),
        guide_(std::move(step)),
        centre_(centre) {}

  /// `grid` is that of the step.
  Outcome build(const Grid& grid) {
    if (!scout(grid)) {
      return {};
    }
    const Arc scouted = guide_;
    Outcome outcome;
    for (const double share : pier_shares) {
      guide_ = scouted;
      spacing_ = share * length_;
      Outcome again = build_with_spacing(grid);
      const bool may_be_noise = again.status == Status::inaccurate;
      if (outcome.message.empty() || again.status == Status::solved || is_near_miss_) {
        outcome = std::move(again);
      }
      if (!may_be_noise) {
        break;
      }
    }
    return outcome;
  }

  [[nodiscard]] bool is_near_miss() const { return is_near_miss_; }

  /// After a success.
  Junction junction(const Ground& ground) {
    Span& span = spans_.front();
    Knot at{centre_, span.dofs_at(span.root), Vector(span.mode.size())};
    add_scaled(at.slope, 1 / spacing_, span.slope_at(span.root));
    return {ground, std::move(span.piers.back()), std::move(at), std::move(span.mode),
            sizes_, steered_.least_scales,        is_multiple()};
  }

 private:
  [[nodiscard]] bool is_multiple() const { return orientations_[0] == orientations_[1]; }

  Outcome build_with_spacing(const Grid& grid) {
    IteratePointer pier = iterate_at(grid, centre_ + spacing_);
    Outcome beside = solve_and_judge(steered_, problem_, pier);
    if (beside.status != Status::solved) {
      return beside;
    }
    const double allowed_gap = std::max(least_gap, rounding_spread * rounding_error(*pier, 0));
    guide_ = carried(guide_, grid, pier->grid());
    spans_.clear();
    if (!add_span(pier->grid())) {
      return {};
    }
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      const System& coarser = spans_.front().inner().iterate->system;
      const Grid halved = regrid(coarser, straddling_halves(coarser), nullptr);
      guide_ = carried(guide_, coarser.grid, halved);
      if (halved.size() > problem_.max_unknowns || !add_span(halved)) {
        return {};
      }
      const Span& coarse = spans_.front();
      const Span& fine = spans_.back();
      const Iterate& inner = *fine.inner().iterate;
      Vector pole = fine.odd_remainder();
      const double gap = inner.norm(pole);
      add_scaled(pole, -1, carried(coarse.odd_remainder(), coarse.grid(), halved));
      is_near_miss_ = gap > allowed_gap && inner.norm(pole) < lasting_share * gap;
      if (is_near_miss_ || is_too_wide(coarse, fine, gap) ||
          (is_multiple() && !keeps_its_sign(fine))) {
        return {};
      }
      if (Outcome outcome = gap <= allowed_gap ? compare(coarse, fine, gap) : Outcome{};
          outcome.status == Status::solved) {
        return outcome;
      }
      spans_.erase(spans_.begin());
    }
    return is_multiple() ? Outcome{} : noisy_outcome();
  }

  /// Whether the interpolation itself is too rough, which a shorter step would mend.
  [[nodiscard]] bool is_too_wide(const Span& coarse, const Span& fine, double gap) const {
    const Iterate& inner = *fine.inner().iterate;
    const double wobble = std::abs(fine.root_wobble);
    return inner.norm(fine.even_remainder()) > std::max(problem_.tolerance / 2, gap) ||
           (wobble * inner.norm(fine.slope_at(fine.root)) > problem_.tolerance &&
            std::abs(fine.root_wobble - coarse.root_wobble) < smooth_share * wobble);
  }

  IteratePointer iterate_at(const Grid& grid, double height) {
    steered_.steering.height = height;
    return iterate_on(grid, guide_.dofs_at(height));
  }

  /// Empty if the solve fails at any, or slips on to the other branch.
  std::vector<Station> stations_at(const Grid& grid, std::span<const double> places, double unit) {
    std::vector<Station> stations;
    for (const double place : places) {
      const double height = centre_ + place * unit;
      std::optional<Station> station = settle(steered_, problem_, iterate_at(grid, height));
      if (!station) {
        return {};
      }
      Vector deflection = guide_.knot_at(height).slope;
      add_scaled(deflection, -1, station->tangent);
      if (length_of(grid, deflection, sizes_) > most_deflection) {
        return {};
      }
      stations.push_back(*std::move(station));
    }
    return stations;
  }

  void guide_by(const std::vector<Station>& stations) {
    guide_ = {stations.front().knot(steered_.steering), stations.back().knot(steered_.steering)};
  }

  bool scout(const Grid& grid) {
    const double reach = scouting_share * length_;
    for (int move = 0; move < most_moves; ++move) {
      const std::vector<Station> pair = stations_at(grid, std::array{-1.0, 1.0}, reach);
      if (pair.empty()) {
        return false;
      }
      double nearest = unbounded;
      for (const auto place :
           singular_places(steered_.steering, *pair[0].iterate, *pair[1].iterate)) {
        nearest = std::min(nearest, 2 * place.real() - 1,
                           [](double a, double b) { return std::abs(a) < std::abs(b); });
      }
      if (!std::isfinite(nearest)) {
        return false;
      }
      centre_ += nearest * reach;
      if (std::abs(nearest) < middle_share) {
        const bool is_inside = centre_ > guide_.from.height && centre_ < guide_.to.height;
        guide_by(pair);
        return is_inside && pair[0].orientation == orientations_[0] &&
               pair[1].orientation == orientations_[1];
      }
    }
    return false;
  }

  /// Moves the centre to the branch point. Returns false if there is none near.
  bool add_span(const Grid& grid) {
    for (int move = 0; move < most_moves; ++move) {
      std::vector<Station> piers = stations_at(grid, pier_places, spacing_);
      if (piers.empty()) {
        break;
      }
      guide_by(piers);
      Span span(steered_.steering, std::move(piers));
      const double root = span.root;
      if (!(std::abs(root) * spacing_ < scouting_share * length_)) {
        break;
      }
      centre_ += root * spacing_;
      if (std::abs(root) < middle_share) {
        spans_.push_back(std::move(span));
        return true;
      }
    }
    return false;
  }

  /// Null if the equations cannot be evaluated there.
  IteratePointer factorized_at(const Span& span, double place) {
    IteratePointer iterate = iterate_on(span.grid(), span.dofs_at(place));
    iterate->scales = span.inner().iterate->scales;
    if (iterate->evaluate(problem_, &iterate->dofs)) {
      return nullptr;
    }
    iterate->factor();
    return iterate;
  }

  /// Two branch points that are merely close would have changed the sign between these.
  bool keeps_its_sign(const Span& span) {
    const double reach = std::min(1.0, least_separation / spacing_);
    const auto keeps = [&](double place) {
      const IteratePointer beside = factorized_at(span, place);
      return beside && beside->solver->determinant_sign() == span.inner().orientation;
    };
    return keeps(span.root - reach) && keeps(span.root + reach);
  }

  Outcome compare(const Span& coarse, const Span& fine, double gap) {
    const IteratePointer at = factorized_at(fine, fine.root);
    if (!at) {
      return {};
    }
    const double way_to_singular =
        at->solver->had_zero_pivot ? 0.0 : 2 / at->norm(at->solve(fine.forcing));
    // What both grids share of the wobble is the smooth part, which the way to a singular Jacobian
    // shows.
    const double shift =
        way_to_singular +
        std::min(std::abs(fine.root_wobble - coarse.root_wobble),
                 std::abs(fine.root_wobble) + coarse_noise_share * std::abs(coarse.root_wobble));
    const double error =
        relative_difference(*at, to_profile(fine.grid(), at->dofs, false),
                            to_profile(coarse.grid(), coarse.dofs_at(coarse.root), false))
            .size +
        at->norm(fine.even_remainder()) + gap + shift * at->norm(fine.slope_at(fine.root)) +
        epsilon;
    if (!(error <= problem_.tolerance)) {
      return {};
    }
    snap_to_zero(fine.grid(), at->dofs, at->scales, error);
    Outcome outcome = outcome_of(problem_, *at, Status::solved,
                                 is_multiple() ? "a multiple branch point" : "", error);
    outcome.parameter_error = error;
    return outcome;
  }

  SteeredProblem& steered_;
  FiniteProblem& problem_;
  const Scales& sizes_;
  std::array<int, 2> orientations_;  // at the ends of the step; the other branch has the opposite
  double length_;
  Arc guide_;  // predicts the points, on the latest grid
  double centre_;
  double spacing_ = 0;
  std::vector<Span> spans_;  // the coarser, then the finer
  bool is_near_miss_ = false;
};

}  // namespace

BranchCrossing find_crossing(SteeredProblem& steered, const Ground& ground, const Station& from,
                             const Station& to, double place, const Scales& sizes) {
  const Row height = height_row(to.grid(), steered.steering.normal);
  const Arc step{from.knot(height), to.knot(height)};

  double centre = step.from.height + place * step.length();
  BranchCrossing crossing;
  const Locator locate = [&](FiniteProblem& problem, IteratePointer& /*near*/) {
    if (&problem == ground.problem) {
      Bridge bridge(steered, problem, sizes, step, centre, {from.orientation, to.orientation});
      Outcome outcome = bridge.build(to.grid());
      crossing.is_near_miss = bridge.is_near_miss();
      if (outcome.status == Status::solved) {
        crossing.junction = std::make_shared<const Junction>(bridge.junction(ground));
        crossing.knot = carried(crossing.junction->at, crossing.junction->beside.grid(), to.grid());
        centre = crossing.knot.height;
      }
      return outcome;
    }
    const IteratePointer start = iterate_near(problem, *from.iterate);
    const IteratePointer end = iterate_near(problem, *to.iterate);
    const std::optional<Station> first =
        settle_through(steered, problem, start->grid(), start->dofs);
    const std::optional<Station> last = settle_through(steered, problem, end->grid(), end->dofs);
    Outcome outcome = first && last
                          ? Bridge(steered, problem, sizes,
                                   {first->knot(steered.steering), last->knot(steered.steering)},
                                   centre, {first->orientation, last->orientation})
                                .build(end->grid())
                          : Outcome{};
    outcome.message = outcome.status == Status::not_converged
                          ? "a branch point moves away, as one in a continuous spectrum does"
                          : outcome.message;
    return outcome;
  };
  IteratePointer unused;
  crossing.outcome = steered.confirm_event(ground, unused, locate, sizes);
  return crossing;
}

}  // namespace tiba::detail
