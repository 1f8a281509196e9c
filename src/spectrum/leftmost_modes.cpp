#include "spectrum/leftmost_modes.hpp"

#include <numbers>
#include <optional>

#include "spectrum/activity.hpp"
#include "spectrum/census.hpp"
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
constexpr Ray whole_real_ray{{-1, 0}, 1e20, 4, 0.7};
/// Rounding makes false eigenvalues at some 1e15 e-folds across the interval; or, where solutions
/// do not speed up with the eigenvalue, at as many natural sizes. The ray stops well short.
constexpr double clear_of_rounding = 1e11;
constexpr double least_speeding_up = 10;
constexpr auto upper_rays =
    std::to_array<Ray>({{{-diagonal, diagonal}, 1e8, 2.5, 0.6}, {{0, 1}, 1e8, 2.5, 0.6}});
/// In place of the imaginary axis, where a branch on or beside it fills that with waves. It looks
/// short of such a branch.
constexpr Ray slanting_ray{{-0.4067, 0.9135}, 1e8, 1.4, 0.35};
/// A glance places an eigenvalue to this share of its distance from zero.
constexpr double glance_error = 0.1;
/// An eigenvalue is plainly right of the listed ones by these shares of its distance from a glance,
/// and of that from zero. Nearer the ray, too many glances would be needed to get past its branch.
constexpr double plainly_right = 0.25;
constexpr double least_clearance = 0.03;
/// A list that shows no trend is doubled this often.
constexpr int most_doublings = 2;

/// A complex problem's spectrum is not symmetric, so it needs their mirror images too.
Small<Ray> rays_off_the_axis(const Model& model) {
  Small<Ray> rays(upper_rays.begin(), upper_rays.end());
  for (int k = 0; k < count(upper_rays) && model.is_complex; ++k) {
    rays.emplace_back(upper_rays[k]).direction = std::conj(upper_rays[k].direction);
  }
  return rays;
}

class LeftmostSearch {
 public:
  LeftmostSearch(FiniteProblem& problem, const Search& wanted, double unit)
      : problem_(problem),
        wanted_(wanted),
        unit_(unit),
        listed_(2 * wanted.count + least_for_trend) {}

  Listing run() {
    if (has_waves_along(whole_real_ray)) {
      return {{}, no_left_end("the modes go on gaining waves as the eigenvalue falls")};
    }
    const Ray real_ray = clear_part_of(whole_real_ray);
    const std::optional<Complex> sighted = farthest_sighting(real_ray);
    const double start = sighted ? sighted->real() * (1 + glance_error) : -unit_;
    if (-start * integer_power(real_ray.ratio, 2) > real_ray.farthest * unit_) {
      Ending ending = no_left_end("it seems to reach as far as double precision can look");
      ending.status = Status::inaccurate;
      return {{}, ending};
    }
    list_near(start);
    if (!std::isfinite(floor_)) {
      return close(std::move(modes_));
    }
    const double extent = wanted_.extent ? *wanted_.extent : extent_off_the_axis();
    Listing listing =
        extent > 0 && !is_broken_off_ ? search_within(extent) : close(std::move(modes_));
    listing.extent = extent;
    return listing;
  }

 private:
  [[nodiscard]] double extent_off_the_axis() const {
    double extent = 0;
    for (Ray ray : rays_off_the_axis(problem_.model)) {
      if (ray.direction.real() == 0 && has_waves_along(ray)) {
        const bool is_lower = ray.direction.imag() < 0;
        ray = slanting_ray;
        ray.direction = is_lower ? std::conj(ray.direction) : ray.direction;
      }
      // Waves along a ray are a branch of the spectrum that runs up it, which the trend has seen.
      if (!has_waves_along(ray)) {
        extent = std::max(extent, ray.ratio * std::abs(farthest_sighting(ray).value_or(0)));
      }
    }
    return extent;
  }

  Listing search_within(double extent) {
    Listing listing = leftmost_within(problem_, wanted_, unit_, extent, floor_, std::move(modes_));
    return listing.complete_to < floor_ ? listing : close(std::move(listing.modes));
  }

  [[nodiscard]] Listing close(std::vector<Mode> modes) const {
    Listing listing = close_list(wanted_, std::move(modes), floor_, ending_);
    listing.ending.is_refusal =
        listing.ending.is_refusal && (is_broken_off_ || listing.modes.empty());
    return listing;
  }

  [[nodiscard]] Ray clear_part_of(Ray ray) const {
    const auto e_folds_at = [&](double distance) {
      return activity_at(problem_, distance * unit_ * ray.direction).e_folds;
    };
    if (e_folds_at(ray.farthest) <= e_folds_at(1) * least_speeding_up) {
      ray.farthest = clear_of_rounding;
    }
    while (ray.farthest > clear_of_rounding && e_folds_at(ray.farthest) > clear_of_rounding) {
      ray.farthest /= ray.ratio;
    }
    return ray;
  }

  [[nodiscard]] bool has_waves_along(const Ray& ray) const {
    return activity_at(problem_, ray.farthest * unit_ * ray.direction).half_waves >
           static_cast<double>(least_for_trend);
  }

  [[nodiscard]] std::optional<Complex> farthest_sighting(const Ray& ray) const {
    double step = ray.ratio;
    for (double distance = ray.farthest * unit_; distance >= unit_; distance /= step) {
      step = ray.ratio;
      // A branch that runs off to the right shortens the view, so further glances step away from
      // it.
      for (Complex shift = distance * ray.direction; true;) {
        const Census census =
            take_census(problem_, {.shift = shift, .patience = Patience::glance, .unit = unit_});
        if (census.is_too_large) {
          return shift;
        }
        const double gap = census.values.empty() ? unbounded : std::abs(census.values[0] - shift);
        if (!(gap < ray.sight * distance)) {
          break;
        }
        if (!std::isfinite(floor_) || gap < least_clearance * distance ||
            census.values[0].real() - floor_ < plainly_right * gap) {
          return census.values[0];
        }
        step = std::min(step, 1 + gap / distance);
        shift -= gap;
      }
    }
    return std::nullopt;
  }

  /// Adds what is new, with its conjugate, and reads the trend.
  Trend take(const Listing& listing, Complex shift) {
    merge_modes(modes_, listing.modes);
    merge_modes(modes_, conjugates_of(listing.modes));
    if (listing.ending.status == Status::no_solution) {
      return {unbounded};
    }
    std::vector<Complex> values(listing.modes.size());
    std::transform(listing.modes.begin(), listing.modes.end(), values.begin(),
                   std::mem_fn(&Mode::value));
    return values.empty() ? Trend{} : trend_of(values, shift, blur_of(listing.modes.back()));
  }

  void list_near(Complex shift) {
    Trend trend;
    for (int doublings = 0; doublings <= most_doublings && ending_.status == Status::solved &&
                            trend.floor < last_rank(wanted_, modes_);
         ++doublings) {
      const double before = problem_.effort.work;
      const Listing listing = nearest_modes(problem_, {{shift, listed_ << doublings}}, unit_);
      problem_.effort.work = before;  // each search has the whole limit
      trend = take(listing, shift);
      ending_ = listing.ending;
    }
    floor_ = trend.floor;
    is_broken_off_ = ending_.is_refusal;
    if (trend.falls_for_ever) {
      ending_ = no_left_end("the real parts go on falling as the modes gain waves");
    } else if (ending_.status == Status::solved) {
      ending_ = {Status::inaccurate,
                 "from here on the spectrum has no left end: the real parts stay level, or crowd "
                 "towards a limit, as the modes gain waves; use lowest(n) or nearest(shift, n)",
                 true};
    }
  }

  FiniteProblem& problem_;
  const Search& wanted_;
  double unit_;
  long long listed_;  // at first, for a trend
  std::vector<Mode> modes_;
  double floor_ = -unbounded;  // of the real parts of the rest, by that trend
  Ending ending_;
  bool is_broken_off_ = false;
};

}  // namespace

Listing leftmost_modes(FiniteProblem& problem, const Search& wanted, double unit) {
  return LeftmostSearch(problem, wanted, unit).run();
}

}  // namespace tiba::detail
