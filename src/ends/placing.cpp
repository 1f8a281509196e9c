#include "ends/placing.hpp"

#include <optional>

#include "curve/notes.hpp"
#include "nonlinear/guesses.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// On the distance from each unknown end to the nearest point that is known. Newton's method seldom
/// finds an end from more than a few times too near or too far.
constexpr std::array length_factors{1.0,  3.0, 0.3,  10.0, 0.1,  40.0, 0.025, 200.0,
                                    5e-3, 2e3, 5e-4, 1e5,  1e-5, 1e8,  1e-8};

/// An end that heads for x = 0 starts this share of the way there, since the equations may be
/// singular at it.
constexpr double share_towards_origin = 0.5;

/// That of an earlier solution whose end was fixed, if it lies beyond the model's other end.
std::optional<double> earlier_end(const Model& model, int side) {
  const CurvePointer curve = earlier_curve(model, model.unknowns.front().name);
  if (!curve) {
    return std::nullopt;
  }
  const double end = curve->mesh->ends()[side];
  const bool is_in_order = !model.unknown_ends[1 - side].empty() ||
                           (side == 0 ? end < model.interval.to : end > model.interval.from);
  return std::isfinite(end) && is_in_order ? std::optional(end) : std::nullopt;
}

std::optional<double> guessed_end(const Model& model, int side) {
  const std::string_view name = model.unknown_ends[side];
  if (name.empty()) {
    return std::nullopt;
  }
  const std::optional<double> value = guessed_parameter(model, name);
  if (value && !std::isfinite(*value)) {
    throw std::invalid_argument(joined(
        {"tiba: the guess for the end ", name, " must be finite, but is ", exact_text(*value)}));
  }
  return value ? value : earlier_end(model, side);
}

/// Each unknown end starts at its base plus its gap.
struct Layoff {
  std::array<double, 2> bases{};
  std::array<double, 2> gaps{};
};

double default_gap(int side, double base, double span) {
  const double outwards = side == 0 ? -1 : 1;
  const double gap = span > 0 ? span : (base != 0 ? std::abs(base) : 1.0);
  return outwards *
         (base * outwards < 0 ? std::min(gap, share_towards_origin * std::abs(base)) : gap);
}

Layoff first_layoff(const Model& model) {
  const std::array guesses{guessed_end(model, 0), guessed_end(model, 1)};
  const std::array given{model.interval.from, model.interval.to};
  std::array<double, 2> limits{};
  Vector known = fixed_points(model);
  for (const int side : {0, 1}) {
    limits[side] =
        model.unknown_ends[side].empty() ? given[side] : guesses[side].value_or(not_a_number);
    known.insert(known.end(), model.unknown_ends[side].empty() ? 1 : 0, given[side]);
  }
  if (limits[0] >= limits[1] && (guesses[0] || guesses[1])) {
    throw std::invalid_argument(joined(
        {"tiba: the guess makes the interval [", exact_text(limits[0]), ", ", exact_text(limits[1]),
         "], which is empty or reversed; its left end must be less than its right end"}));
  }
  std::erase_if(known, [](double at) { return !std::isfinite(at); });
  if (known.empty() && (std::isinf(given[0]) || std::isinf(given[1]))) {
    // Beside an infinite end alone, the other may lie anywhere, and x = 0 is only its measure.
    const int side = model.unknown_ends[0].empty() ? 1 : 0;
    Layoff layoff;
    layoff.gaps[side] = guesses[side].value_or(1.0);
    return layoff;
  }
  if (known.empty()) {
    known.push_back(guesses[0] && guesses[1]
                        ? (limits[0] + limits[1]) / 2
                        : (guesses[0]
                               ? limits[0] - default_gap(0, limits[0], 0)
                               : (guesses[1] ? limits[1] - default_gap(1, limits[1], 0) : 0.0)));
  }
  const auto [low, high] = std::minmax_element(known.begin(), known.end());
  Layoff layoff{{*low, *high}, {}};
  for (const int side : {0, 1}) {
    const double guessed = limits[side] - layoff.bases[side];
    layoff.gaps[side] = (side == 0 ? guessed < 0 : guessed > 0)
                            ? guessed
                            : default_gap(side, layoff.bases[side], *high - *low);
  }
  return layoff;
}

}  // namespace

Model placed_on(Model model, Interval interval) {
  model.interval = interval;
  for (Input& input : model.program.inputs) {
    for (const int which : {0, 1}) {
      const std::string_view name = input.places[which];
      if (name.empty()) {
        continue;
      }
      if (name != model.unknown_ends[0] && name != model.unknown_ends[1]) {
        throw std::invalid_argument(joined({"tiba: an unknown is evaluated at the parameter ", name,
                                            ", which is not an end of the interval"}));
      }
      (which == 0 ? input.from : input.to) =
          name == model.unknown_ends[0] ? interval.from : interval.to;
    }
  }
  std::erase_if(model.breakpoints, [&](double at) {
    return (!model.unknown_ends[0].empty() && at <= interval.from) ||
           (!model.unknown_ends[1].empty() && at >= interval.to);
  });
  return model;
}

Vector fixed_points(const Model& model) {
  Vector points = model.program.point_sources;
  for (const Input& input : model.program.inputs) {
    if ((input.role == Role::point || !input.whole) && input.places[0].empty()) {
      points.push_back(input.from);
    }
    if (!input.whole && input.places[1].empty()) {
      points.push_back(input.to);
    }
  }
  return points;
}

bool has_guessed_end(const Model& model) { return guessed_end(model, 0) || guessed_end(model, 1); }

std::vector<Interval> starting_intervals(const Model& model) {
  const Layoff layoff = first_layoff(model);
  std::vector<Interval> all;
  for (const double factor : length_factors) {
    Interval interval = model.interval;
    for (const int side : {0, 1}) {
      if (model.unknown_ends[side].empty()) {
        continue;
      }
      double& end = side == 0 ? interval.from : interval.to;
      end = layoff.bases[side] + factor * layoff.gaps[side];
      for (const auto& [from, to] : model.program.data_ranges) {
        end = side == 0 ? std::max(end, from) : std::min(end, to);
      }
    }
    if (std::none_of(all.begin(), all.end(), [interval](Interval other) {
          return other.from == interval.from && other.to == interval.to;
        })) {
      all.push_back(interval);
    }
  }
  return all;
}

}  // namespace tiba::detail
