#include "branch/entries.hpp"

#include "branch/singularities.hpp"
#include "branch/stops.hpp"
#include "branch/zeros.hpp"
#include "nonlinear/start.hpp"
#include "verdict/probe.hpp"

namespace tiba::detail {
namespace {

/// The first step is at most these shares of the range and of the parameter. The range may be far
/// wider than anything that happens in it, and steps soon grow.
constexpr double first_share_of_range = 1.0 / 61;
constexpr double first_share_of_value = 0.23;
/// A start with a larger response is a branch point itself. The steps then begin this share of the
/// first step further on.
constexpr double singular_amplification = 1e10;
constexpr double hop_share = 1e-6;

/// Relative to the sizes: the step on to another branch, and the most that its solve may end up at.
constexpr double side_step = 0.02;
constexpr double longest_side_step = 0.1;
/// Of the way back to the branch point. On the first branch the tangent misses by half of that.
constexpr double most_side_bend = 0.1;
constexpr double side_step_cut = 4;
constexpr int most_side_steps = 16;
/// The amplitudes that are tried for a mode that has no size to go by, and the ratios between them.
constexpr double least_amplitude = 1e-60;
constexpr std::array amplitude_ratios{1e4, 4.0};
/// A little more than there and back, so that the branch point is inside the first step.
constexpr double side_steps_across = 2.2;
/// An unknown this far below its size on the first branch is zero on the second.
constexpr double vanished_share = 1e-9;

/// Faces the other way if `sign` is -1. The steering must hold the iterate.
std::optional<Station> facing(SteeredProblem& steered, FiniteProblem& problem,
                              const Iterate& iterate, int sign) {
  std::optional<Station> station =
      settle(steered, problem, iterate_on(iterate.grid(), iterate.dofs));
  if (station && sign < 0) {
    negate(station->tangent);
    station->orientation = -station->orientation;
  }
  return station;
}

bool is_singular(const Iterate& iterate) {
  return iterate.solver->had_zero_pivot ||
         !(iterate.norm(iterate.solve(probe_forcing(iterate, 0))) < singular_amplification);
}

/// The amplitude at which the mode changes the Jacobian as much as a side step along the first
/// branch does. Infinite if it never does, as in a linear problem.
double nonlinear_amplitude(const SteeredProblem& steered, const Junction& junction) {
  FiniteProblem& problem = *junction.ground.problem;
  const Iterate& beside = *junction.beside.iterate;
  const IteratePointer centre = iterate_on(beside.grid(), junction.at.dofs);
  const IteratePointer moved = iterate_on(beside.grid(), {});
  const auto change_along = [&](const Vector& direction, double amount) {
    moved->dofs = centre->dofs;
    add_scaled(moved->dofs, amount, direction);
    return moved->evaluate(problem, &moved->dofs)
               ? unbounded
               : beside.norm(beside.solve(
                     jacobian_change(steered.steering, *centre, *moved, junction.mode)));
  };
  if (centre->evaluate(problem, &centre->dofs)) {
    return unbounded;
  }
  const double notable = change_along(junction.at.slope, side_step);
  double amplitude = least_amplitude;
  for (const double ratio : amplitude_ratios) {
    while (change_along(junction.mode, ratio * amplitude) < notable) {
      if ((amplitude *= ratio) > 1 / least_amplitude) {
        return unbounded;
      }
    }
  }
  return amplitude;
}

/// Across the mode, and along the first branch, which such a plane then cannot meet nearby.
Normal normal_across(const Junction& junction, const Scales& sizes) {
  const Iterate& beside = *junction.beside.iterate;
  const Grid& grid = beside.grid();
  const Vector& slope = junction.at.slope;
  Normal normal = normal_along(beside, junction.mode, sizes);
  const Normal along = normal_along(beside, slope, sizes);
  const double share = height_along(grid, normal, slope) / height_along(grid, along, slope);
  add_scaled(normal.weights, -share, along.weights);
  add_scaled(normal.by_parameter.data(), -share, along.by_parameter.data(),
             count(along.by_parameter));
  return normal;
}

/// Whether the station is on a branch that leads straight to the branch point, and meets no end on
/// the way. The first branch may reach the same plane too, but only by bending.
bool leads_to(const SteeredProblem& steered, const Junction& junction, const Station& side,
              const Scales& sizes) {
  const FiniteProblem& problem = *junction.ground.problem;
  const Grid& grid = side.grid();
  Vector way = junction.at.dofs;
  add_scaled(way, -1, side.dofs());
  Vector bend = way;
  add_scaled(bend, -height_along(grid, steered.steering.normal, way), side.tangent);
  const double value = side.dofs()[steered.varied_dof(grid)];
  bool leads = value > steered.low && value < steered.high &&
               length_of(grid, way, junction.sizes) < longest_side_step &&
               length_of(grid, bend, sizes) < most_side_bend * length_of(grid, way, sizes);
  for (int stop = 0; stop < count(steered.model.stops) && leads; ++stop) {
    const double there = stop_value(problem, stop, grid, junction.at.dofs);
    leads = !(there * stop_value(problem, stop, grid, side.dofs()) < 0) ||
            std::abs(there) <= stop_noise(problem, stop, grid, side.dofs());
  }
  return leads;
}

/// A point of the other branch, at this amplitude of the mode. It leaves the steering there, facing
/// the branch point.
std::optional<Station> side_station(SteeredProblem& steered, const Junction& junction,
                                    double amplitude) {
  FiniteProblem& problem = *junction.ground.problem;
  const Grid& grid = junction.beside.grid();
  const IteratePointer predicted = iterate_on(grid, junction.at.dofs);
  add_scaled(predicted->dofs, amplitude, junction.mode);
  if (predicted->evaluate(problem, &predicted->dofs)) {
    return std::nullopt;
  }
  predicted->measure();
  Scales sizes = sizes_of(*predicted);
  for (int j = 0; j < count(sizes); ++j) {
    sizes[j] = junction.sizes[j] > 0 ? junction.sizes[j] : sizes[j];
  }
  Normal normal = normal_across(junction, sizes);
  if (amplitude > 0) {
    negate(normal.weights);
    std::transform(normal.by_parameter.begin(), normal.by_parameter.end(),
                   normal.by_parameter.begin(), std::negate{});
  }
  steered.steering.turn_to(std::move(normal));
  std::optional<Station> station =
      settle_through(steered, problem, grid, std::move(predicted->dofs));
  if (!station || !leads_to(steered, junction, *station, sizes)) {
    return std::nullopt;
  }
  snap_to_zero(grid, station->iterate->dofs, junction.sizes, vanished_share);
  return station;
}

}  // namespace

Entrance enter_at(SteeredProblem& steered, Outcome first, double heading) {
  const double value = first.profile.parameters[steered.varied];
  const double scale =
      std::isfinite(steered.range()) ? steered.range() : std::max(1.0, std::abs(value));
  const double stride = std::min(first_share_of_range * scale,
                                 value != 0 ? first_share_of_value * std::abs(value) : unbounded);
  const Ground ground = steered.ground_for(first.profile);
  FiniteProblem& problem = *ground.problem;
  steered.least_scales.assign(steered.model.unknowns.size() + steered.model.parameters.size(), 0.0);
  steered.least_scales[steered.varied_scale()] = stride;
  steered.steer_to_value(value, heading);
  const IteratePointer iterate = iterate_near(problem, first.profile);
  if (!iterate->evaluate(problem, &iterate->dofs)) {
    keep_to_its_side(problem, *iterate);
  }
  Entrance entrance{std::move(first)};
  for (const int sign : {1, -1}) {
    if (value == (sign * heading > 0 ? steered.high : steered.low)) {
      continue;
    }
    steered.steer_to_value(value, heading);
    std::optional<Station> station = facing(steered, problem, *iterate, sign);
    if (!station || is_singular(*station->iterate)) {
      const double beside = value + sign * heading * hop_share * stride;
      steered.steer_to_value(beside, heading);
      iterate->dofs[steered.varied_dof(iterate->grid())] = beside;
      station = facing(steered, problem, *iterate, sign);
    }
    if (!station) {
      return {{Status::not_converged,
               "the solution there is a fold, or one of a family; start at another value"}};
    }
    entrance.entries.push_back({ground, *std::move(station), stride});
  }
  return entrance;
}

Entrance enter_across(SteeredProblem& steered, const Junction& junction) {
  FiniteProblem& problem = *junction.ground.problem;
  const Grid& grid = junction.beside.grid();
  steered.least_scales = junction.least_scales;
  double amplitude = std::min(nonlinear_amplitude(steered, junction),
                              side_step / length_of(grid, junction.mode, junction.sizes));
  amplitude = std::isfinite(amplitude) && amplitude < 1 / least_amplitude ? amplitude : 1.0;
  for (int attempt = 0; attempt < most_side_steps; ++attempt, amplitude /= side_step_cut) {
    std::optional<Station> side = side_station(steered, junction, -amplitude);
    side = side ? std::move(side) : side_station(steered, junction, amplitude);
    if (!side) {
      continue;
    }
    const double stride =
        side_steps_across *
        (height_along(grid, steered.steering.normal, junction.at.dofs) - steered.steering.height);
    Entrance entrance{steered.confirm(junction.ground, side->iterate,
                                      [&steered](FiniteProblem& on, IteratePointer& near) {
                                        return solve_and_judge(steered, on, near);
                                      })};
    for (const int sign : {1, -1}) {
      if (std::optional<Station> station = entrance.start.status == Status::solved
                                               ? facing(steered, problem, *side->iterate, sign)
                                               : std::nullopt) {
        entrance.entries.push_back({junction.ground, *std::move(station), stride, junction.sizes});
      }
    }
    if (count(entrance.entries) == 2) {
      return entrance;
    }
  }
  return {{Status::not_converged, "no solution was found beside it that is in the range"}};
}

}  // namespace tiba::detail
