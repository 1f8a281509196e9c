#include "polish/grid_change.hpp"

#include "pencil/halving.hpp"
#include "polish/mode.hpp"
#include "polish/mode_sizes.hpp"

namespace tiba::detail {
namespace {

/// A shift almost on one member of a group would drown the others in rounding. So it stands off by
/// this share of the clearance, which costs a step or two.
constexpr double stand_off = 0.01;
/// Eigenvalues within so many of their roundings leave their modes all but undetermined.
constexpr double tie_roundings = 30;

/// A coarse mode that adds less than this to the span of the others is one of them again.
constexpr double repeated_mode = 1e-4;

void factor_beside(Pencil& pencil, const Lane& lane, Complex expected) {
  const double offset = std::max(2 * lane.radius, stand_off * lane.clearance);
  pencil.factor(lane.members == 1 ? expected : lane.centre + offset, lane.clearance);
}

std::vector<Field> generic_states(const Pencil& pencil, int members) {
  std::vector<Field> states(members);
  for (int seed = 0; seed < members; ++seed) {
    states[seed] = pencil.generic_state(seed);
  }
  return states;
}

/// Rounding can turn a repeated real eigenvalue into a conjugate pair, whose parts are its modes.
void keep_real(const Pencil& pencil, GridPair& pair, double rounding) {
  if (pencil.is_real() && pencil.shift().imag() == 0 && pair.dofs.is_complex() &&
      2 * std::abs(pair.value.imag()) <= tie_roundings * rounding) {
    turn_towards_real(pencil.grid(), pencil.scales(), pair.dofs);
    pair.dofs = {std::move(pair.value.imag() < 0 ? pair.dofs.imaginary : pair.dofs.real), {}};
    pair.value = pair.value.real();
  }
}

/// For each fine pair, the nearest coarse one that no earlier pair has taken.
std::vector<int> match(const std::vector<GridPair>& fine, const std::vector<GridPair>& coarse) {
  std::vector<int> matches;
  for (const GridPair& pair : fine) {
    int best = -1;
    for (int k = 0; k < count(coarse); ++k) {
      const bool is_free = std::find(matches.begin(), matches.end(), k) == matches.end();
      if (is_free && (best < 0 || std::abs(coarse[k].value - pair.value) <
                                      std::abs(coarse[best].value - pair.value))) {
        best = k;
      }
    }
    matches.push_back(best);
  }
  return matches;
}

/// The largest part of a mode that lies outside the span of some states.
double distance_from_span(const Pencil& pencil, const Field& dofs, std::vector<Field> span) {
  Field rest = pencil.state_of(dofs, pencil.shift());
  std::vector<Field> basis;
  Small<Complex> unused(span.size());
  for (Field& state : span) {
    const double before = pencil.norm(state);
    pencil.orthogonalise(state, basis, unused.data());
    if (const double after = pencil.norm(state); after > repeated_mode * before) {
      scale(state, 1 / after);
      add_scaled(rest, -pencil.inner(state, rest), state);
      basis.push_back(std::move(state));
    }
  }
  const Scales sizes = sizes_in_mode(pencil, dofs);
  const Scales gaps = largest_of_parts(pencil.grid(), pencil.dofs_of(rest));
  double worst = 0;
  for (int j = 0; j < count(sizes); ++j) {
    worst = std::max(worst, gaps[j] / sizes[j]);
  }
  return worst;
}

}  // namespace

bool LaneSolution::are_tied(int a, int b) const {
  return std::abs(pairs[a].value - pairs[b].value) <=
         tie_roundings * (roundings[a] + roundings[b]) / 2;
}

LaneSolution solve_lane(Pencil& pencil, const Lane& lane, Complex expected) {
  factor_beside(pencil, lane, expected);
  Eigenspace space =
      nearest_eigenspace(pencil, generic_states(pencil, lane.members), lane.clearance);
  LaneSolution solution{&pencil, std::move(space.pairs), space.residual, {}};
  for (GridPair& pair : solution.pairs) {
    solution.roundings.push_back(pair.sensitivity * pencil.rounding_of(pair.dofs, pair.offset));
    keep_real(pencil, pair, solution.roundings.back());
  }
  return solution;
}

Halving solve_on_halved_panels(Pencil& fine, const Lane& lane, const LaneSolution& coarse) {
  Halving halving;
  if (lane.members > 1) {
    halving.fine = solve_lane(fine, lane, lane.centre);
  } else {
    factor_beside(fine, lane, coarse.pairs.front().value);
  }
  std::vector<Field> carried;
  for (const GridPair& pair : coarse.pairs) {
    carried.push_back(fine.state_of(on_halved_panels(coarse.pencil->grid(), pair.dofs, fine.grid()),
                                    fine.shift()));
  }
  if (lane.members == 1) {
    Eigenspace space = nearest_eigenspace(fine, carried, lane.clearance);
    halving.fine = {&fine, std::move(space.pairs), space.residual, coarse.roundings};
  }
  const std::vector<GridPair>& pairs = halving.fine.pairs;
  const std::vector<int> matches = match(pairs, coarse.pairs);
  for (int k = 0; k < count(pairs); ++k) {
    std::vector<Field> span;
    for (int other = 0; other < count(pairs); ++other) {
      if (halving.fine.are_tied(k, other)) {
        span.push_back(carried[matches[other]]);
      }
    }
    halving.changes.push_back({std::abs(pairs[k].value - coarse.pairs[matches[k]].value),
                               distance_from_span(fine, pairs[k].dofs, std::move(span))});
  }
  return halving;
}

}  // namespace tiba::detail
