#include "branch/bridge.hpp"

#include "adapt/straddling.hpp"
#include "branch/metric.hpp"
#include "branch/singularities.hpp"
#include "branch/zeros.hpp"
#include "factor/scaling.hpp"
#include "system/conversion.hpp"
#include "verdict/estimate.hpp"
#include "verdict/probe.hpp"

namespace tiba::detail {
namespace {

// Shares of the step, whose length is a good part of the scale on which the branch bends.
/// A pair of points this far to each side places the branch point to far less than the next share.
constexpr double scouting_share = 1.0 / 12;
/// The inner piers stand this far to each side. Nearer ones would magnify errors more, and farther
/// ones would interpolate worse.
constexpr double pier_share = 1.0 / 128;
constexpr int most_moves = 4;
/// The branch point must lie in this middle part of a pair.
constexpr double middle_share = 0.6;

constexpr int piers = 6;
using PerPier = std::array<double, piers>;
constexpr PerPier pier_places{-5, -3, -1, 1, 3, 5};
/// What the cubic through the inner four misses in the middle, which bounds the quintic's error.
constexpr PerPier even_remainder{3.0 / 256, -9.0 / 256, 6.0 / 256,
                                 6.0 / 256, -9.0 / 256, 3.0 / 256};
/// The fifth difference, scaled to give the value at an inner pier of a pole in the middle. Two
/// branches that only come close leave such a pole.
constexpr PerPier odd_remainder{-15.0 / 256, 75.0 / 256,  -150.0 / 256,
                                150.0 / 256, -75.0 / 256, 15.0 / 256};

/// A smaller pole stands for an imperfection of about 1e-12, which a problem's data cannot mean.
constexpr double least_gap = 2e-10;
/// A pole that halving the panels divides by more than this was their own.
constexpr double discretization_fall = 4;
constexpr int most_halvings = 3;
/// A point whose slope is further than this from that expected is on the other branch.
constexpr double most_deflection = 0.2;
/// Each gains about two digits.
constexpr int inverse_iterations = 3;
/// An unknown that the last of them still cuts to this share has no part in the mode.
constexpr double fading_share = 0.3;
/// Singular places closer than this, or than the tolerance allows, are one multiple branch point.
constexpr double least_separation = 1e-7;

/// The weights of the interpolant through the piers, and of its derivative.
std::pair<PerPier, PerPier> weights_at(double place) {
  PerPier values;
  PerPier slopes{};
  for (int k = 0; k < piers; ++k) {
    values[k] = 1;
    for (int other = 0; other < piers; ++other) {
      if (other != k) {
        const double span = pier_places[k] - pier_places[other];
        slopes[k] = (slopes[k] * (place - pier_places[other]) + values[k]) / span;
        values[k] *= (place - pier_places[other]) / span;
      }
    }
  }
  return {values, slopes};
}

/// The piers on one grid, and the branch point between them.
struct Span {
  /// For weights that add up to zero. Differences keep the sum exact where nothing changes.
  [[nodiscard]] Vector difference(const PerPier& weights) const {
    Vector sum(stations.front().dofs().size());
    for (int k = 0; k < piers; ++k) {
      for (int dof = 0; dof < count(sum); ++dof) {
        sum[dof] += weights[k] * (stations[k].dofs()[dof] - inner().dofs()[dof]);
      }
    }
    return sum;
  }
  [[nodiscard]] Vector dofs_at(double place) const {
    Vector dofs = difference(weights_at(place).first);
    add_scaled(dofs, 1, inner().dofs());
    return dofs;
  }
  [[nodiscard]] const Station& inner() const { return stations[piers / 2]; }
  [[nodiscard]] const Grid& grid() const { return inner().grid(); }

  std::vector<Station> stations;
  Vector mode{};
  Vector forcing{};  // its response is about the mode over the distance from the branch point
  double root = 0;   // in the units of pier_places
};

class Bridge {
 public:
  Bridge(SteeredProblem& steered, FiniteProblem& problem, const Scales& sizes, Arc step,
         double centre, std::array<int, 2> orientations)
      : steered_(steered),
        problem_(problem),
        sizes_(sizes),
        orientations_(orientations),
        is_multiple_(orientations[0] == orientations[1]),
        length_(step.length()),
        spacing_(pier_share * length_),
        guide_(std::move(step)),
        centre_(centre) {}

  /// `grid` is that of the step.
  Outcome build(const Grid& grid) {
    if (!scout(grid)) {
      return {};
    }
    IteratePointer pier = iterate_at(grid, centre_ + spacing_);
    if (Outcome beside = solve_and_judge(steered_, problem_, pier);
        beside.status != Status::solved) {
      return beside;
    } else {
      allowed_gap_ = std::max(least_gap, std::min(beside.error, default_tolerance));
    }
    guide_ = carried(guide_, grid, pier->grid());
    coarse_ = span_on(pier->grid());
    for (int halvings = 0; coarse_ && halvings < most_halvings; ++halvings) {
      const Grid halved =
          copied_to(*coarse_->inner().iterate, straddling_halves(coarse_->inner().iterate->system))
              ->grid();
      guide_ = carried(guide_, coarse_->grid(), halved);
      const double coarse_centre = centre_;
      std::optional<Span> fine =
          halved.size() <= problem_.max_unknowns ? span_on(halved) : std::nullopt;
      if (!fine || is_near_miss(*coarse_, *fine)) {
        break;
      }
      if (Outcome outcome = compare(*coarse_, *fine); outcome.status == Status::solved) {
        centre_ = coarse_centre;
        return outcome;
      }
      coarse_ = std::move(fine);
    }
    return {};
  }

  /// After a success.
  Junction junction(const Ground& ground) {
    Span span = std::move(coarse_).value_or(Span{});
    Knot at{centre_ + span.root * spacing_, span.dofs_at(span.root), Vector(span.mode.size())};
    add_scaled(at.slope, 1 / spacing_, span.difference(weights_at(span.root).second));
    return {ground, std::move(span.stations.back()), std::move(at), std::move(span.mode),
            sizes_, steered_.least_scales,           is_multiple_};
  }

 private:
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

  void find_mode(Span& span) const {
    const Iterate& inner = *span.inner().iterate;
    span.mode = inner.solve(probe_forcing(inner, 0));
    for (int pass = 0; pass <= inverse_iterations; ++pass) {
      const Scales before = magnitudes(span.grid(), span.mode);
      if (pass > 0) {
        span.mode = inner.solve(span.forcing);
      }
      const double norm = inner.norm(span.mode);
      std::transform(span.mode.begin(), span.mode.end(), span.mode.begin(),
                     [norm](double dof) { return dof / norm; });
      if (pass == inverse_iterations) {
        snap_to_zero(span.grid(), span.mode, before, fading_share);
      }
      span.forcing = jacobian_change(steered_.steering, *span.stations[piers / 2 - 1].iterate,
                                     inner, span.mode);
    }
  }

  /// The zero of the inverse of the mode's share in the response, which is nearly straight.
  static double root_of(const Span& span) {
    Vector weights = column_scales(span.grid(), span.inner().iterate->scales);
    for (int dof = 0; dof < count(weights); ++dof) {
      weights[dof] = span.mode[dof] / weights[dof] / weights[dof];
    }
    PerPier distances;
    for (int k = 0; k < piers; ++k) {
      distances[k] = 1 / dot(weights, span.stations[k].iterate->solve(span.forcing));
    }
    double root = 0;
    for (int pass = 0; pass < 2 * most_moves; ++pass) {
      const auto [values, slopes] = weights_at(root);
      root -=
          dot(values.data(), distances.data(), piers) / dot(slopes.data(), distances.data(), piers);
    }
    return root;
  }

  std::optional<Span> span_on(const Grid& grid) {
    for (int move = 0; move < most_moves; ++move) {
      Span span{stations_at(grid, pier_places, spacing_)};
      if (span.stations.empty()) {
        break;
      }
      guide_by(span.stations);
      find_mode(span);
      span.root = root_of(span);
      if (std::abs(span.root) < middle_share) {
        return span;
      }
      if (!(std::abs(span.root) * pier_share < scouting_share)) {
        break;
      }
      centre_ += span.root * spacing_;
    }
    return std::nullopt;
  }

  [[nodiscard]] double gap_of(const Span& span) const {
    return span.inner().iterate->norm(span.difference(odd_remainder));
  }

  [[nodiscard]] bool is_near_miss(const Span& coarse, const Span& fine) const {
    return gap_of(fine) > std::max(allowed_gap_, gap_of(coarse) / discretization_fall);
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

  Outcome compare(const Span& coarse, const Span& fine) {
    const IteratePointer at = factorized_at(fine, fine.root);
    if (!at || gap_of(fine) > allowed_gap_ || (is_multiple_ && !keeps_its_sign(fine))) {
      return {};
    }
    // The forcing is a change over two spacings, so this is the distance to a singular Jacobian.
    const double miss = at->solver->had_zero_pivot ? 0.0 : 2 / at->norm(at->solve(fine.forcing));
    const double error =
        relative_difference(*at, to_profile(fine.grid(), at->dofs, false),
                            to_profile(coarse.grid(), coarse.dofs_at(coarse.root), false))
            .size +
        at->norm(fine.difference(even_remainder)) + gap_of(fine) +
        miss * spacing_ * at->norm(fine.inner().tangent) + epsilon;
    if (!(error <= problem_.tolerance)) {
      return {};
    }
    snap_to_zero(fine.grid(), at->dofs, at->scales, std::max(error, least_gap));
    Outcome outcome = outcome_of(problem_, *at, Status::solved,
                                 is_multiple_ ? "a multiple branch point" : "", error);
    outcome.parameter_error = error;
    return outcome;
  }

  SteeredProblem& steered_;
  FiniteProblem& problem_;
  const Scales& sizes_;
  std::array<int, 2>
      orientations_;  // at the ends of the step. The other branch has the opposite ones
  bool is_multiple_;
  double length_;
  double spacing_;
  Arc guide_;  // predicts the points, on the latest grid
  double centre_;
  double allowed_gap_ = least_gap;
  std::optional<Span> coarse_;
};

}  // namespace

Crossing find_crossing(SteeredProblem& steered, const Ground& ground, const Station& from,
                       const Station& to, double place, const Scales& sizes) {
  const Row height = height_row(to.grid(), steered.steering.normal);
  const Arc step{from.knot(height), to.knot(height)};

  double centre = step.from.height + place * step.length();
  Crossing crossing;
  const Locator locate = [&](FiniteProblem& problem, IteratePointer& /*near*/) {
    if (&problem == ground.problem) {
      Bridge bridge(steered, problem, sizes, step, centre, {from.orientation, to.orientation});
      Outcome outcome = bridge.build(to.grid());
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
  const Scales least = std::exchange(steered.least_scales, least_scales_for_event(steered, sizes));
  IteratePointer unused;
  crossing.outcome = steered.confirm(ground, unused, locate);
  steered.least_scales = least;
  return crossing;
}

}  // namespace tiba::detail
