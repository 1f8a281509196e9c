#include "sturm/mode_edges.hpp"

#include "verdict/modes.hpp"

namespace tiba::detail {
namespace {

/// A panel's error goes with this power of the radians, or e-folds, across it.
constexpr double error_power = 16;
/// So many give the mode eight digits.
constexpr double usual_radians = 8.5;
constexpr double usual_tolerance = 1e-8;

constexpr int significant_bits = 4;
/// Beside a singular end, panels hold powers of the distance up to this without help.
constexpr double held_power = 2;
/// A learned edge stays while the panel beside it has less than this share of its radians.
constexpr double kept_share = 0.5;
/// Where the mode falls this many e-folds further, its faded part gets a panel of its own.
constexpr double long_fade = 10;

/// The first and the last edge of the slices on which the mode has not faded.
Core unfaded(const Slicing& slicing) {
  const auto lives = [&slicing](double depth) { return depth < slicing.faded_depth; };
  const Vector& depths = slicing.depths;
  const int first =
      static_cast<int>(std::find_if(depths.begin(), depths.end(), lives) - depths.begin());
  const int last =
      static_cast<int>(depths.rend() - std::find_if(depths.rbegin(), depths.rend(), lives));
  if ((first == 0 && slicing.is_infinite(0)) || (last == count(depths) && slicing.is_infinite(1))) {
    throw CannotCount{};
  }
  return {std::max(first - 1, 0), std::min(last, count(depths) - 1)};
}

double edge_of(const Slicing& slicing, int index) {
  return index == 0 ? slicing.slices.front().left : slicing.slices[index - 1].right;
}

/// The radians that a panel has to follow across a slice. Those of a mode that has fallen count
/// for less.
double radians_across(const Slicing& slicing, int s, double lambda) {
  const double depth = std::min(slicing.depths[s], slicing.depths[s + 1]);
  if (depth >= slicing.faded_depth) {
    return 0;
  }
  const Slice& slice = slicing.slices[s];
  const Parabola q(slice.q(lambda));
  const double lean = std::abs(slice.drift[1]) / 2;
  const double size = std::abs(q.mean) + std::abs(q.tilt) / 2;
  double square = q.mean > 0 ? integer_power(std::sqrt(size) + lean, 2) : size + lean * lean;
  for (const int end : {0, 1}) {
    if (slicing.is_singular(end)) {
      const double distance = slice.point(0) - edge_of(slicing, end * count(slicing.slices));
      square -= integer_power(held_power / distance, 2);
    }
  }
  return 2 * slice.half_width() * std::sqrt(std::max(square, 0.0)) *
         (depth > 0 ? std::exp(-depth / (error_power + 2)) : 1.0);
}

/// To a number with few significant bits, so that a run of modes can share its panels.
int rounded_up(double pieces) {
  const double step =
      std::exp2(std::max(0, std::ilogb(std::max(pieces, 1.0)) - significant_bits + 1));
  return static_cast<int>(step * std::ceil(pieces / step));
}

/// The radians up to each point, and the inverse of that.
class Progression {
 public:
  Progression(const Slicing& slicing, Core part, double lambda)
      : places_{edge_of(slicing, part.first)}, totals_{0.0} {
    for (int s = part.first; s < part.last; ++s) {
      places_.push_back(slicing.slices[s].right);
      totals_.push_back(totals_.back() + radians_across(slicing, s, lambda));
    }
  }
  [[nodiscard]] double up_to(double at) const { return interpolate(places_, totals_, at); }
  [[nodiscard]] double place_of(double total) const { return interpolate(totals_, places_, total); }

 private:
  static double interpolate(const Vector& from, const Vector& to, double at) {
    const auto k = std::upper_bound(from.begin(), from.end(), at) - from.begin();
    if (k == 0 || k == count(from)) {
      return k == 0 ? to.front() : to.back();
    }
    return to[k - 1] + (to[k] - to[k - 1]) * ((at - from[k - 1]) / (from[k] - from[k - 1]));
  }

  Vector places_;
  Vector totals_;
};

/// Adds the edge at which each long stretch begins or ends on which the mode has faded.
void add_fade_edges(const Slicing& slicing, Vector& edges) {
  const Vector& depths = slicing.depths;
  for (int s = 0; s < count(depths); ++s) {
    for (const int step : {-1, 1}) {
      if (s - step < 0 || s - step >= count(depths) || depths[s] < slicing.faded_depth ||
          depths[s - step] >= slicing.faded_depth) {
        continue;
      }
      int k = s;
      while (k >= 0 && k < count(depths) && depths[k] >= slicing.faded_depth &&
             depths[k] < slicing.faded_depth + long_fade) {
        k += step;
      }
      if (k >= 0 && k < count(depths) && depths[k] >= slicing.faded_depth) {
        edges.push_back(edge_of(slicing, s));
      }
    }
  }
}

}  // namespace

Interval habitat(const Slicing& slicing) {
  const auto [first, last] = unfaded(slicing);
  return {edge_of(slicing, slicing.is_infinite(0) ? first : 0),
          edge_of(slicing, slicing.is_infinite(1) ? last : count(slicing.slices))};
}

ModePanels mode_panels(const FiniteProblem& problem, const Slicing& slicing, double lambda,
                       const Vector& learned) {
  const Core part = unfaded(slicing);
  const Interval domain = habitat(slicing);
  const Progression radians(slicing, part, lambda);
  const double allowed =
      usual_radians * std::pow(mode_accuracy(problem.tolerance) / usual_tolerance, 1 / error_power);
  Vector fixed = problem.first_edges;
  add_fade_edges(slicing, fixed);
  for (int i = 1; i < count(learned); ++i) {
    const double from = radians.up_to(learned[i - 1]);
    const double to = radians.up_to(learned[i]);
    if (to - from < kept_share * allowed) {
      fixed.insert(fixed.end(), {learned[i - 1], learned[i]});
    }
  }
  std::erase_if(fixed, [domain](double at) { return at <= domain.from || at >= domain.to; });
  fixed.push_back(domain.to);
  sort_distinct(fixed);
  ModePanels panels;
  if (2 * radians.up_to(domain.to) / allowed * (panel_nodes + 2) > problem.max_unknowns) {
    return panels;
  }
  panels.edges = {domain.from};
  for (const double next : fixed) {
    const double from = radians.up_to(panels.edges.back());
    const double across = radians.up_to(next) - from;
    const int pieces = rounded_up(across / allowed);
    for (int k = 1; k < pieces; ++k) {
      panels.edges.push_back(radians.place_of(from + across * k / pieces));
    }
    panels.edges.push_back(next);
  }
  for (const int end : {0, 1}) {
    const Slice& slice = slicing.slices[end == 0 ? part.first : part.last - 1];
    if (slicing.is_infinite(end)) {
      panels.decay_rates[end] = std::sqrt(std::abs(slice.q(lambda)[1]));
    }
  }
  return panels;
}

}  // namespace tiba::detail
