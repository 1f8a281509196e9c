#include "system/block_jacobian.hpp"

#include "system/jacobian.hpp"

namespace tiba::detail {
namespace {

/// A row fills the normal equations between all its cells, so one with more gets a running sum.
constexpr int most_cells_in_row = 4;
/// On the root of the number of links: together they then give way a tenth as much as their row.
constexpr double link_firmness = 3;

/// The unknowns that a row may depend on, whatever its values are at present. A complex flux at a
/// singular end brings in the twin.
Small<int> unknowns_of(const Layout& layout, int kernel) {
  Small<int> unknowns;
  const auto add = [&](const auto& self, const Kernel& own) -> void {
    for (int i = 0; i < own.input_count; ++i) {
      if (const int operand = layout.program.inputs_of(own)[i].operand; operand >= 0) {
        self(self, layout.kernel(operand));
      } else if (const Source& source = layout.sources_of(own)[i];
                 source.kind == Source::Kind::slot) {
        unknowns.insert(unknowns.end(), {layout.slots[source.index].unknown,
                                         layout.twin(layout.slots[source.index].unknown)});
      }
    }
  };
  add(add, layout.kernel(kernel));
  std::sort(unknowns.begin(), unknowns.end());
  unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
  return unknowns;
}

}  // namespace

BlockJacobian::BlockJacobian(const System& system, bool dense) : system_(system), dense_(dense) {
  const Grid& grid = system.grid;
  if (dense) {
    groups_.push_back({0, system.size()});
  }
  for (int first = 0; first < system.size() && !dense; first += groups_.back().size) {
    const int unknown = count(groups_) % system.layout().unknowns;
    groups_.push_back(
        {first, first < grid.function_dofs() ? grid.nodes + system.layout().order(unknown) : 1});
  }
  update();
}

BlockJacobian::Band& BlockJacobian::next_band(Range rows) {
  if (bands_used_ == count(bands_)) {
    bands_.push_back({rows, {}, {}});
  }
  Band& band = bands_[bands_used_++];
  for (Vector& entries : band.entries) {
    std::fill(entries.begin(), entries.end(), 0.0);
  }
  return band;
}

double* BlockJacobian::entries_for(Band& band, int group) const {
  const int place = place_among(band.groups, group);
  if (place == count(band.groups)) {
    band.groups.push_back(group);
    band.entries.emplace_back(static_cast<std::size_t>(band.rows.size) * groups_[group].size);
  }
  return band.entries[place].data();
}

BlockJacobian::Band& BlockJacobian::define_auxiliary() {
  const Range own{system_.size() + auxiliaries_, 1};
  const int group = first_scalar_group() + system_.layout().free_parameters + auxiliaries_++;
  if (group == count(groups_)) {
    groups_.push_back(own);
  }
  Band& band = next_band(own);
  *entries_for(band, group) = -1;
  return band;
}

void BlockJacobian::add_weights(Band& band, const Row& row, int i,
                                const Small<int>& unknowns) const {
  const Grid& grid = system_.grid;
  for (const int j : unknowns) {
    const int group = group_of(row.cells[i], j);
    double* const entries = entries_for(band, group);
    if (const double* const weights = row.weights_of(grid, i, j)) {
      std::copy_n(weights, groups_[group].size, entries);
    }
  }
}

int BlockJacobian::add_running_sum(const Row& row, const Small<int>& unknowns) {
  int sum = -1;
  for (int i = 0; count(row.cells) > most_cells_in_row && i + 1 < count(row.cells); ++i) {
    Band& link = define_auxiliary();
    add_weights(link, row, i, unknowns);
    if (sum >= 0) {
      *entries_for(link, sum) = 1;
    }
    sum = link.groups.front();
  }
  return sum;
}

void BlockJacobian::add_gradient(Band& band, const Row& row, const Small<int>& unknowns,
                                 int running_sum) const {
  if (running_sum >= 0) {
    *entries_for(band, running_sum) = 1;
  }
  for (int i = running_sum >= 0 ? count(row.cells) - 1 : 0; i < count(row.cells); ++i) {
    add_weights(band, row, i, unknowns);
  }
  for (int p = 0; p < count(row.by_parameter); ++p) {
    *entries_for(band, first_scalar_group() + p) = row.by_parameter[p];
  }
}

void BlockJacobian::add_equation(int cell, int equation, std::span<const int> shared_groups) {
  const Layout& layout = system_.layout();
  Band& band = next_band({system_.equation_row(cell, equation), system_.grid.nodes});
  for (const int index : layout.partials_read(equation)) {
    if (index < count(layout.slots)) {
      const int group = group_of(cell, layout.slots[index].unknown);
      add_slot_jacobian(system_, cell, equation, index, entries_for(band, group), band.rows.size);
    } else {
      std::copy_n(system_.partial(cell, equation, index), system_.grid.nodes,
                  entries_for(band, shared_groups[index - count(layout.slots)]));
    }
  }
}

void BlockJacobian::update() {
  const Layout& layout = system_.layout();
  const Grid& grid = system_.grid;
  bands_used_ = auxiliaries_ = 0;
  if (dense_) {
    add_dense_jacobian(system_, entries_for(next_band({0, system_.size()}), 0));
    return;
  }
  Small<int> shared_groups;
  for (const int scalar : layout.shared) {
    if (scalar < layout.parameters) {
      shared_groups.push_back(first_scalar_group() + scalar);
      continue;
    }
    const Small<int> unknowns = unknowns_of(
        layout, layout.program.inputs[layout.functionals[scalar - layout.parameters]].operand);
    const int sum = add_running_sum(system_.scalars.gradients[scalar], unknowns);
    Band& definition = define_auxiliary();
    add_gradient(definition, system_.scalars.gradients[scalar], unknowns, sum);
    shared_groups.push_back(definition.groups.front());
  }
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int i = 0; i < layout.unknowns; ++i) {
      add_equation(p, i, {shared_groups.data(), shared_groups.size()});
    }
  }
  system_.for_each_joint([&](int p, const Slot& slot) {
    Band& band = next_band({system_.joint_row(p, slot), 1});
    for (const int side : {0, 1}) {
      write_joint_weights(grid, p, slot, side, entries_for(band, group_of(p + side, slot.unknown)),
                          1);
    }
  });
  for (int c = 0; c < count(system_.scalars.conditions); ++c) {
    const Row& row = system_.scalars.conditions[c];
    const Small<int> unknowns = unknowns_of(layout, layout.model.conditions[c]);
    const int sum = add_running_sum(row, unknowns);
    add_gradient(next_band({system_.condition_row(c), 1}), row, unknowns, sum);
  }
}

Vector BlockJacobian::variable_scales(Vector of_dofs) const {
  Vector scales = std::move(of_dofs);
  scales.resize(system_.size() + auxiliaries_);
  // The links of one sum follow each other, and share the scale of the largest of its terms.
  for (int pass = 0; pass < 2; ++pass) {
    for (int b = 0; b < count(bands_); ++b) {
      const Band& band = bands_[pass == 0 ? b : count(bands_) - 1 - b];
      for (int g = 1; g < count(band.groups) && band.rows.first >= system_.size(); ++g) {
        const Range& read = groups_[band.groups[g]];
        double& own = scales[band.rows.first];
        for (int c = 0; c < read.size && pass == 0; ++c) {
          own = std::max(own, std::abs(band.entries[g][c]) * scales[read.first + c]);
        }
        if (pass == 1 && read.first >= system_.size()) {
          scales[read.first] = own;
        }
      }
    }
  }
  std::replace(scales.begin(), scales.end(), 0.0, 1.0);
  return scales;
}

Vector BlockJacobian::row_factors(const Vector& variable_scales) const {
  Vector factors(variable_scales.size());
  for (const Band& band : bands_) {
    for (int g = 0; g < count(band.groups); ++g) {
      const Range& read = groups_[band.groups[g]];
      const double* entry = band.entries[g].data();
      double* __restrict const own = &factors[band.rows.first];
      for (int c = read.first; c < read.first + read.size; ++c, entry += band.rows.size) {
        for (int r = 0; r < band.rows.size; ++r) {
          own[r] = std::max(own[r], std::abs(entry[r] * variable_scales[c]));
        }
      }
    }
  }
  const double firmness = link_firmness * std::sqrt(system_.grid.cell_count());
  for (int r = 0; r < count(factors); ++r) {
    factors[r] = (factors[r] > near_underflow ? 1 / factors[r] : 1.0) *
                 (r < system_.size() ? 1.0 : firmness);
  }
  return factors;
}

}  // namespace tiba::detail
