#include "verdict/branches.hpp"

#include "numeric/text.hpp"
#include "system/frozen.hpp"

namespace tiba::detail {
namespace {

/// A series whose last terms are this large beside its variation may hold a jump or a fold.
constexpr double rough_tail = 1e-6;
/// Where the equations are tried between two states. A cubic has a third root half-way.
constexpr std::array fractions_between{0.21, 0.47, 0.83};
/// A residual this small beside the terms of its equation may be their rounding.
constexpr double residual_noise = 1e-13;
/// Two states closer than this share of their size are one root.
constexpr double same_root = 1e-6;
/// An unknown that is within the promise on both sides of an edge jumps far less than this many
/// tolerances there.
constexpr double unexplained_jump = 100;
/// Newton's method at one node gets this many steps, in which even a double root gains twelve
/// digits.
constexpr int most_local_steps = 20;
/// It has found a root once the residual is this small beside the largest terms on any panel.
constexpr double root_residual = 1e-11;
/// Towards a fold the slope of an equation falls like a square root, by at least this over a panel.
constexpr double fold_variation = 2;

using SlotValues = Small<double>;

/// Whether the highest derivatives of `from` and of `to` are separate roots of the equations at x:
/// some equation is further from holding on the way between them than at the two together.
bool are_separate_roots(const Confirmation& confirmation, double x, const SlotValues& from,
                        const SlotValues& to) {
  const Iterate& fine = confirmation.fine;
  const Layout& layout = fine.layout();
  bool differ = false;
  for (int j = 0; j < layout.unknowns; ++j) {
    const int index = layout.slot(j, layout.order(j));
    differ = differ || std::abs(to[index] - from[index]) >
                           same_root * std::max(std::abs(from[index]),
                                                std::abs(from[layout.twin_slot(index)]));
  }
  if (!differ) {
    return false;
  }
  const auto equations = [&](double fraction) {
    SlotValues values = from;
    for (int j = 0; j < layout.unknowns; ++j) {
      const int index = layout.slot(j, layout.order(j));
      values[index] += fraction * (to[index] - from[index]);
    }
    return equations_at(fine.system, x, values);
  };
  const Pointwise first = equations(0);
  const Pointwise last = equations(1);
  if (first.partials == last.partials && first.partials == equations(generic_fraction).partials) {
    return false;
  }
  for (const double fraction : fractions_between) {
    const Pointwise between = equations(fraction);
    for (int i = 0; i < layout.unknowns; ++i) {
      double explained = std::abs(first.residuals[i]) + std::abs(last.residuals[i]);
      for (int index = 0; index < count(from); ++index) {
        explained += residual_noise * std::abs(first.partials[i * count(from) + index]) *
                     std::max(std::abs(from[index]), std::abs(from[layout.twin_slot(index)]));
      }
      if (std::abs(between.residuals[i]) > 2 * explained) {
        return true;
      }
    }
  }
  return false;
}

bool is_rough(const Iterate& iterate, int p) {
  for (int j = 0; j < iterate.layout().unknowns; ++j) {
    Series24 series;
    iterate.grid().cells[p].basis->as_series(0, &iterate.dofs[iterate.grid().offset(p, j)], 1,
                                             series.data());
    const double* const twin = iterate.grid().twin_dofs(p, j, iterate.dofs);
    const double level =
        std::max(std::abs(series[0]), twin != nullptr ? largest(twin, panel_nodes) : 0.0);
    if (largest(&series[tail_degree], 2) >
        rough_tail * largest(&series[1], series_terms - 1) + residual_noise * level) {
      return true;
    }
  }
  return false;
}

/// Whether an unknown that is never differentiated jumps at the left edge of panel p, though the
/// data does not.
bool jumps_unprompted(const Confirmation& confirmation, int p) {
  const Iterate& fine = confirmation.fine;
  const Layout& layout = fine.layout();
  const Vector& corners = confirmation.problem.features.corners;
  if (layout.has_moving_corner ||
      std::binary_search(corners.begin(), corners.end(), fine.grid().cells[p].left)) {
    return false;
  }
  for (int j = 0; j < layout.unknowns; ++j) {
    const int index = layout.slot(j, 0);
    if (layout.order(j) == 0 &&
        std::abs(fine.grid().slots_at(p, -1, fine.dofs)[index] -
                 fine.grid().slots_at(p - 1, 1, fine.dofs)[index]) >
            unexplained_jump * confirmation.problem.tolerance * fine.scales[j]) {
      return true;
    }
  }
  return false;
}

/// Whether the slopes of the equations in the highest derivatives change with those, on panel p.
bool is_curved_on(const Iterate& iterate, int p) {
  const Layout& layout = iterate.layout();
  SlotValues values = iterate.grid().slots_at(p, 1, iterate.dofs);
  const auto slopes = [&] {
    const Partials all =
        equations_at(iterate.system, iterate.grid().cells[p].point(generic_fraction), values)
            .partials;
    Partials highest;
    for (int k = 0; k < count(all); ++k) {
      highest.push_back(layout.slots[k % count(values)].depth == 0 ? all[k] : 0.0);
    }
    return highest;
  };
  const Partials before = slopes();
  for (int j = 0; j < layout.unknowns; ++j) {
    double& value = values[layout.slot(j, layout.order(j))];
    value = -generic_fraction * value + generic_fraction * iterate.scales[j] /
                                            integer_power(iterate.grid().length(), layout.order(j));
  }
  return slopes() != before;
}

/// Equations that are affine in the highest derivatives have one root. Their form changes only at
/// a corner, so one panel after each tells.
bool may_have_branches(const Confirmation& confirmation) {
  const Iterate& coarse = confirmation.coarse;
  const Layout& layout = coarse.layout();
  const Vector& corners = confirmation.problem.features.corners;
  return !layout.model.linear && !layout.has_integrals &&
         (layout.has_moving_corner || is_curved_on(coarse, 0) ||
          std::any_of(corners.begin(), corners.end(), [&coarse](double at) {
            return is_curved_on(coarse, coarse.grid().locate(at));
          }));
}

/// Whether the slope of some equation in a highest derivative varies on panel p, and does so with
/// the highest derivatives themselves.
bool may_fold(const Iterate& iterate, int p) {
  const Layout& layout = iterate.layout();
  for (int k = 0; k < layout.unknowns * layout.unknowns; ++k) {
    const int index = layout.slot(k % layout.unknowns, layout.order(k % layout.unknowns));
    const double* const slopes = iterate.system.partial(p, k / layout.unknowns, index);
    const auto [low, high] = range_of(slopes, panel_nodes);
    if (high - low > std::max(high, -low) / fold_variation) {
      return is_curved_on(iterate, p);
    }
  }
  return false;
}

/// The size of an equation's terms, where they are largest. That of the leading slot counts from
/// its first value, since a far branch of a sine is no reason to allow a larger residual.
double largest_terms(const Iterate& iterate, int equation, int leading) {
  const double level = iterate.grid().slots_at(0, -1, iterate.dofs)[leading];
  double most = 0;
  for (int p = 0; p < iterate.grid().cell_count(); ++p) {
    SlotValues values = iterate.grid().slots_at(p, 1, iterate.dofs);
    values[leading] -= level;
    for (int index = 0; index < count(values); ++index) {
      most = std::max(most, std::abs(iterate.system.partial(p, equation, index)[panel_nodes - 1] *
                                     values[index]));
    }
  }
  return most;
}

/// Whether Newton's method in one slot takes an equation's residual at a node down to `allowed`.
bool has_root(const Iterate& iterate, int p, int node, int equation, int slot, double allowed) {
  SlotValues values =
      iterate.grid().slots_at(p, iterate.grid().cells[p].basis->nodes[node], iterate.dofs);
  for (int step = 0; step < most_local_steps; ++step) {
    const Pointwise here = equations_at(iterate.system, iterate.system.points(p)[node], values);
    const double change = here.residuals[equation] / here.partials[equation * values.size() + slot];
    if (!(std::abs(here.residuals[equation]) > allowed) ||
        std::abs(change) <= residual_noise * std::abs(values[slot])) {
      return true;
    }
    values[slot] -= change;
  }
  return false;
}

/// A narrow panel past a fold hardly moves the unknown, so the solve may pass for converged though
/// an equation has no root there.
std::optional<double> place_without_root(const Iterate& iterate) {
  for (int i = 0; i < iterate.layout().unknowns; ++i) {
    const int slot = iterate.layout().leading_slot(i);
    const double allowed = slot < 0 ? 0.0 : root_residual * largest_terms(iterate, i, slot);
    for (int p = 0; p < iterate.grid().cell_count() && allowed > 0; ++p) {
      if (!is_rough(iterate, p) && !may_fold(iterate, p)) {
        continue;
      }
      for (const int node : {0, panel_nodes / 2, panel_nodes - 1}) {
        if (!has_root(iterate, p, node, i, slot, allowed)) {
          return iterate.system.points(p)[node];
        }
      }
    }
  }
  return std::nullopt;
}

/// Tries each edge, and each pair of neighbouring nodes where a panel is rough.
std::optional<double> place_of_jump(const Confirmation& confirmation) {
  const Iterate& fine = confirmation.fine;
  const Grid& grid = fine.grid();
  const std::vector<Cut>& cuts = fine.layout().cuts;
  bool was_rough = false;
  for (int p = 0; p < grid.cell_count(); ++p) {
    const Cell& cell = grid.cells[p];
    const Vector& nodes = cell.basis->nodes;
    const bool rough = is_rough(fine, p);
    if (p > 0 && !std::binary_search(cuts.begin(), cuts.end(), Cut{cell.left},
                                     [](const Cut& a, const Cut& b) { return a.at < b.at; })) {
      // A rough panel holds its equations only at its nodes.
      const double before = was_rough ? grid.cells[p - 1].basis->nodes.back() : 1.0;
      const double x = rough ? cell.point(nodes.front()) : nudged(cell.left, Side::right);
      if (jumps_unprompted(confirmation, p) ||
          are_separate_roots(confirmation, x,
                             grid.slots_at(p, rough ? nodes.front() : -1.0, fine.dofs),
                             grid.slots_at(p - 1, before, fine.dofs))) {
        return cell.left;
      }
    }
    for (int node = 0; node + 1 < panel_nodes && rough; ++node) {
      if (are_separate_roots(confirmation, cell.point(nodes[node]),
                             grid.slots_at(p, nodes[node], fine.dofs),
                             grid.slots_at(p, nodes[node + 1], fine.dofs))) {
        return cell.point(nodes[node]);
      }
    }
    was_rough = rough;
  }
  return fine.layout().has_moving_corner ? std::nullopt : place_without_root(fine);
}

}  // namespace

Finding solution_keeps_to_one_branch(const Confirmation& confirmation) {
  const std::optional<double> at =
      may_have_branches(confirmation) ? place_of_jump(confirmation) : std::nullopt;
  if (!at) {
    return no_objection;
  }
  return refusal_without_estimate(
      confirmation.candidate,
      "the solution jumps near x = " + place(*at) +
          " from one root of a constraint, or of an equation for a highest derivative, "
          "to another; a branch may end at a fold, so shorten the interval or give a "
          "guess on the branch that you want");
}

Finding folds_are_resolved(const Confirmation& confirmation) {
  const Iterate& coarse = confirmation.coarse;
  const Grid& grid = coarse.grid();
  if (coarse.layout().model.linear || coarse.layout().has_integrals) {
    return no_objection;
  }
  Excess excess(grid.cells.size());
  for (int p = 0; p < grid.cell_count(); ++p) {
    // The solution may end exactly at a fold, and a gap within the tolerance cannot be told from
    // that.
    const bool is_wide =
        grid.cells[p].half_width() > confirmation.problem.tolerance * grid.length();
    excess[p] = is_wide && may_fold(coarse, p) && is_rough(coarse, p) ? plain_miss : 0;
  }
  return misses_anywhere(excess) && may_have_branches(confirmation) ? split_marked(excess, true)
                                                                    : no_objection;
}

}  // namespace tiba::detail
