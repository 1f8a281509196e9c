#include "step/couplings.hpp"

#include "system/jacobian.hpp"
#include "system/steering.hpp"

namespace tiba::detail {
namespace {

/// The size of each unknown on each panel in turn, each followed by those of the parameters.
Vector panel_sizes(const Grid& grid, const Vector& dofs) {
  const Layout& layout = *grid.layout;
  Vector sizes;
  sizes.reserve(grid.cells.size() * (layout.unknowns + layout.free_parameters));
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int j = 0; j < layout.unknowns; ++j) {
      const int order = layout.order(j);
      sizes.push_back(simd().largest_product(grid.cells[p].panel().node_matrix(order),
                                             panel_nodes + order, &dofs[grid.offset(p, j)]));
    }
    for (int k = grid.function_dofs(); k < grid.size(); ++k) {
      sizes.push_back(std::abs(dofs[k]));
    }
    const int each = layout.unknowns + layout.free_parameters;
    share_sizes(layout.model, &sizes[sizes.size() - each], each);
  }
  return sizes;
}

}  // namespace

void Couplings::add_term(int unknown, double strength, double size) {
  if (strength != 0) {
    terms_.push_back({unknown, strength, size, count(relations_),
                      std::exchange(last_terms_[unknown], count(terms_))});
  }
}

void Couplings::end_relation(double source) {
  relations_.push_back(
      {relations_.empty() ? 0 : relations_.back().end_term, count(terms_), source});
}

void Couplings::add_equation_terms(const System& system, int equation, const Scales& sizes,
                                   const Vector& local) {
  const Grid& grid = system.grid;
  const Layout& layout = system.layout();
  const auto slot_of = [&layout](int index) {
    return index < count(layout.slots) ? layout.slots[index]
                                       : Slot{layout.unknowns + index - count(layout.slots), 0, 0};
  };
  const std::span<const int> read = layout.partials_read(equation);
  double total = 0;
  double size = 0;
  for (int k = 0; k < count(read) && slot_of(read[k]).unknown < count(sizes); ++k) {
    const Slot slot = slot_of(read[k]);
    // The factors of a highest derivative add like conductances in series: the weakest layer limits
    // the flux that rounding can drive.
    double resistance = 0;
    for (int p = 0; p < grid.cell_count(); ++p) {
      const double share = 2 * grid.cells[p].half_width() / grid.length();
      const double strength = share * largest(system.partial(p, equation, read[k]), grid.nodes) /
                              integer_power(grid.length(), slot.order);
      total += strength;
      if (slot.depth == 0 && slot.order > 0) {
        resistance += share * share / strength;
      } else {
        size += strength * local[p * sizes.size() + slot.unknown];
      }
    }
    size += resistance > 0 ? sizes[slot.unknown] / resistance : 0.0;
    if (k + 1 == count(read) || slot_of(read[k + 1]).unknown != slot.unknown) {
      add_term(slot.unknown, std::exchange(total, 0), std::exchange(size, 0));
    }
  }
}

Couplings::Couplings(const System& system, const Vector& dofs, const Scales& sizes)
    : last_terms_(sizes.size(), -1) {
  const Grid& grid = system.grid;
  const int unknowns = system.layout().unknowns;
  Vector linear_part(system.size());
  if (!system.at_zero) {
    add_relation_terms(system, dofs, {}, linear_part);
  }
  add_scaled(linear_part, -1, system.residual);
  const Vector local = panel_sizes(grid, dofs);
  for (int i = 0; i < unknowns; ++i) {
    add_equation_terms(system, i, sizes, local);
    double source = 0;
    for (int p = 0; p < grid.cell_count(); ++p) {
      source += 2 * grid.cells[p].half_width() / grid.length() *
                largest(&linear_part[system.equation_row(p, i)], grid.nodes);
    }
    end_relation(source);
  }
  for (int c = 0; c < count(system.scalars.conditions); ++c) {
    if (is_steering(system.layout().model, c)) {
      continue;
    }
    const Row& row = system.scalars.conditions[c];
    for (int j = 0; j < count(sizes); ++j) {
      const double strength =
          j < unknowns ? row.reach[j] : std::abs(row.by_parameter[j - unknowns]);
      add_term(j, strength, strength * sizes[j]);
    }
    end_relation(std::abs(linear_part[system.condition_row(c)]));
  }
}

double Couplings::natural_size(int j, const Scales& assigned,
                               const Small<bool, 4>& vanishes) const {
  double natural = unbounded;
  for (int own = last_terms_[j]; own >= 0; own = terms_[own].previous) {
    const Relation& relation = relations_[terms_[own].relation];
    double others = relation.source;
    for (int k = relation.first_term; k < relation.end_term; ++k) {
      const Term& term = terms_[k];
      others += vanishes[term.unknown] ? 0.0 : term.size + term.strength * assigned[term.unknown];
    }
    if (others > 0 && terms_[own].strength > 0) {
      natural = std::min(natural, others / terms_[own].strength);
    }
  }
  return natural;
}

}  // namespace tiba::detail
