#include "spectrum/outermost_modes.hpp"

#include <numbers>

#include "spectrum/census.hpp"
#include "spectrum/nearest_modes.hpp"
#include "spectrum/rate_edges.hpp"
#include "spectrum/trend.hpp"

namespace tiba::detail {
namespace {

/// Shifts at `farthest` natural sizes from zero and at each `ratio` nearer. A glance from one sees
/// any eigenvalue within `sight` of that distance. Together the three cover the upper left
/// quadrant.
struct Ray {
  Complex direction;
  double farthest;
  double ratio;
  double sight;
};
constexpr double diagonal = std::numbers::sqrt2 / 2;
constexpr Ray real_ray{{-1, 0}, 1e20, 4, 0.7};
constexpr auto complex_rays =
    std::to_array<Ray>({{{-diagonal, diagonal}, 1e8, 2.5, 0.6}, {{0, 1}, 1e8, 2.5, 0.6}});
/// A glance places an eigenvalue to this share of its distance from zero.
constexpr double glance_error = 0.1;
/// A list that shows no trend is doubled this often.
constexpr int most_doublings = 2;

/// Works as for the left flank. For the right one it sees the plane in a mirror.
class FlankSearch {
 public:
  FlankSearch(FiniteProblem& problem, const Spectrum& wanted, double unit, Flank flank)
      : problem_(problem), wanted_(wanted), unit_(unit), flank_(flank) {}

  Listing run() {
    if (has_waves_along(real_ray)) {
      return {{}, no_left_end("the modes go on gaining waves as the eigenvalue falls")};
    }
    const std::vector<Complex> on_axis = sightings(real_ray, true);
    const double start = on_axis.empty() ? -unit_ : on_axis[0].real() * (1 + glance_error);
    if (-start * integer_power(real_ray.ratio, 2) > real_ray.farthest * unit_) {
      return {{}, no_left_end("there are eigenvalues as far to the left as it was searched")};
    }
    list_near(start, Resolve::follow_real_axis);
    for (const Ray& ray : complex_rays) {
      // Waves along a ray are a branch of the spectrum that runs up it, which the trend has seen.
      if (std::isinf(floor_) || has_waves_along(ray)) {
        continue;
      }
      for (const Complex seen : sightings(ray, false)) {
        const double error = glance_error * std::abs(seen);
        if (seen.real() - error < floor_ && may_be_wanted(seen.real() - error) &&
            !is_searched(seen, error)) {
          list_near(seen - error, Resolve::persist);
        }
      }
    }
    Listing listing = close_list(wanted_, std::move(modes_), least_rank_from(floor_), ending_);
    listing.ending.is_refusal =
        listing.ending.is_refusal && (is_broken_off_ || listing.modes.empty());
    return listing;
  }

 private:
  [[nodiscard]] Complex view(Complex value) const {
    return flank_ == Flank::left ? value : -std::conj(value);
  }

  /// Of any eigenvalue with at least this real part.
  [[nodiscard]] double least_rank_from(double real_part) const {
    const double origin = view(wanted_.shift).real();
    return wanted_.from_left || std::isinf(real_part)
               ? real_part
               : rank_of(wanted_, view({std::max(real_part, origin), wanted_.shift.imag()}));
  }

  [[nodiscard]] bool may_be_wanted(double real_part) const {
    return least_rank_from(real_part) < last_rank(wanted_, modes_);
  }

  [[nodiscard]] bool has_waves_along(const Ray& ray) const {
    Pencil pencil(problem_, problem_.first_edges, Scales(problem_.layout.unknowns, 1.0));
    pencil.evaluate(view(ray.farthest * unit_ * ray.direction), ray.farthest * unit_);
    return has_waves(pencil.system());
  }

  /// Where the glances along a ray see an eigenvalue, the farthest first.
  [[nodiscard]] std::vector<Complex> sightings(const Ray& ray, bool first_only) const {
    std::vector<Complex> seen;
    for (double distance = ray.farthest * unit_;
         distance >= unit_ && !(first_only && !seen.empty()); distance /= ray.ratio) {
      const Complex shift = view(distance * ray.direction);
      const Census census =
          take_census(problem_, {.shift = shift, .patience = Patience::glance, .unit = unit_});
      if (census.is_too_large) {
        seen.push_back(view(shift));
      } else if (!census.values.empty() &&
                 std::abs(census.values[0] - shift) < ray.sight * distance) {
        seen.push_back(view(census.values[0]));
      }
    }
    return seen;
  }

  [[nodiscard]] bool is_searched(Complex value, double error) const {
    return std::any_of(discs_.begin(), discs_.end(), [&](const auto& disc) {
      return std::abs(value - disc.first) + error < disc.second;
    });
  }

  /// Adds what is new, with its conjugate, and reads the trend.
  Trend take(const Listing& listing, Complex shift) {
    std::vector<Mode> mirrored;
    std::vector<Complex> values;
    for (const Mode& mode : listing.modes) {
      values.push_back(view(mode.value));
      if (mode.value.imag() != 0) {
        mirrored.push_back(conjugate_of(mode));
      }
    }
    merge_modes(modes_, listing.modes, same_eigenvalue(problem_.tolerance));
    merge_modes(modes_, mirrored, same_eigenvalue(problem_.tolerance));
    if (listing.ending.status == Status::no_solution) {
      return {unbounded};
    }
    if (values.empty()) {
      return {};
    }
    discs_.emplace_back(shift, std::abs(values.back() - shift));
    return trend_of(values, shift, same_eigenvalue(problem_.tolerance) * listing.modes.back().size);
  }

  void list_near(Complex shift, Resolve resolve) {
    Trend trend;
    Ending ending;
    Search near{{view(shift), 2 * wanted_.count + least_for_trend}, resolve};
    for (int doublings = 0; doublings <= most_doublings && ending.status == Status::solved &&
                            may_be_wanted(trend.floor);
         ++doublings, near.count *= 2) {
      const Listing listing = nearest_modes(problem_, near, unit_);
      trend = take(listing, shift);
      ending = listing.ending;
    }
    if (trend.floor >= floor_ && ending_.status != Status::solved) {
      return;
    }
    floor_ = std::min(floor_, trend.floor);
    is_broken_off_ = ending.is_refusal;
    if (trend.falls_for_ever) {
      ending_ = no_left_end("the real parts go on falling as the modes gain waves");
    } else if (ending.status != Status::solved) {
      ending_ = ending;
    } else {
      ending_ = {Status::inaccurate,
                 "the spectrum has no left end beyond those listed: the real parts crowd towards a "
                 "limit as the modes gain waves; use lowest(n) or nearest(shift, n)",
                 true};
    }
  }

  FiniteProblem& problem_;
  const Spectrum& wanted_;
  double unit_;
  Flank flank_;
  std::vector<Mode> modes_;
  std::vector<std::pair<Complex, double>> discs_;  // that have been listed
  double floor_ = unbounded;                       // of the real parts of the rest
  Ending ending_;
  bool is_broken_off_ = false;
};

}  // namespace

Listing outermost_modes(FiniteProblem& problem, const Spectrum& wanted, double unit, Flank flank) {
  return FlankSearch(problem, wanted, unit, flank).run();
}

}  // namespace tiba::detail
