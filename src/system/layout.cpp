#include "system/layout.hpp"

#include <numeric>
#include <string>

#include "kernel/inputs.hpp"

namespace tiba::detail {
namespace {

constexpr std::array zero_level{0.0};

bool lies_before(const Cut& cut, double at) { return cut.at < at; }

}  // namespace

void Layout::resolve(const Kernel& kernel) {
  for (int index = kernel.first_input; index < kernel.first_input + kernel.input_count; ++index) {
    const Input& input = program.inputs[index];
    if (input.role == Role::unknown) {
      sources[index] = {input.at_t ? Source::Kind::slot_at_t : Source::Kind::slot,
                        slot(unknown_named_(input.name), input.order)};
    } else if (input.role == Role::parameter) {
      sources[index] = {Source::Kind::scalar, SymbolIndex(model.parameters)(input.name)};
    } else if (resolve(program.kernels[input.operand]); is_integral_in_t(input.role)) {
      sources[index] = {Source::Kind::integral, 0};
      has_integrals = true;
      has_rounded_kernel = has_rounded_kernel || !program.kernels[input.operand].exact_offset;
    } else {
      sources[index] = {Source::Kind::scalar, parameters + count(functionals)};
      functionals.push_back(index);
    }
  }
}

/// Visits what an equation reads at x, itself or through its integrands.
template <class Visit>
void Layout::for_each_direct_source(const Kernel& kernel, const Visit& visit) const {
  for (int index = kernel.first_input; index < kernel.first_input + kernel.input_count; ++index) {
    if (sources[index].kind == Source::Kind::integral) {
      for_each_direct_source(program.kernels[program.inputs[index].operand], visit);
    } else if (sources[index].kind != Source::Kind::slot_at_t) {
      visit(sources[index]);
    }
  }
}

void Layout::note_switch(int index, std::span<const double> levels) {
  const std::span<const Input> inputs = program.inputs_of(kernel(index));
  if (std::all_of(inputs.begin(), inputs.end(),
                  [](const Input& input) { return input.operand < 0; })) {
    resolve(kernel(index));
    switches.push_back({index, levels});
  }
}

void Layout::note_cuts(const Kernel& kernel) {
  for (const Input& input : program.inputs_of(kernel)) {
    if (input.side == Side::both || input.from <= model.interval.from ||
        input.from >= model.interval.to) {
      continue;
    }
    auto cut = std::lower_bound(cuts.begin(), cuts.end(), input.from, lies_before);
    if (cut == cuts.end() || cut->at != input.from) {
      cut = cuts.insert(cut, {input.from, std::vector<bool>(unknowns)});
    }
    for (const Source& source : sources_of(program.kernels[input.operand])) {
      if (source.kind == Source::Kind::slot) {
        cut->frees[slots[source.index].unknown] = true;
      }
    }
  }
}

void Layout::find_cuts(std::span<const double> seams) {
  for (const int condition : model.conditions) {
    note_cuts(kernel(condition));
  }
  const auto needed = [this] {
    int total = states + free_parameters;
    for (const Cut& cut : cuts) {
      total += freed_states(cut);
    }
    return total;
  };
  // An interface frees the unknowns that its conditions name; failing that, all of them.
  for (const bool everywhere : {false, true}) {
    for (Cut& cut : cuts) {
      if (everywhere || std::binary_search(seams.begin(), seams.end(), cut.at)) {
        cut.frees.assign(unknowns, true);
      }
    }
    if (needed() == count(model.conditions)) {
      return;
    }
  }
  throw std::invalid_argument(
      "tiba: conditions with left and right replace the continuity conditions at their point, so "
      "this problem needs " +
      std::to_string(needed()) + " conditions but has " + std::to_string(model.conditions.size()) +
      (model.is_complex ? ", where a complex one counts as two" : ""));
}

int Layout::cut_at(double at) const {
  const auto cut = std::lower_bound(cuts.begin(), cuts.end(), at, lies_before);
  return cut != cuts.end() && cut->at == at ? static_cast<int>(cut - cuts.begin()) : -1;
}

int Layout::freed_states(const Cut& cut) const {
  int freed = 0;
  for (int j = 0; j < unknowns; ++j) {
    freed += cut.frees[j] ? order(j) : 0;
  }
  return freed;
}

int Layout::leading_slot(int equation, bool with_twin) const {
  int found = -1;
  for (const int highest : slots_read(equation)) {
    if (slots[highest].depth == 0) {
      if (found >= 0 && !(with_twin && twin_slot(found) == highest)) {
        return -1;
      }
      found = found >= 0 ? found : highest;
    }
  }
  return found;
}

void Layout::number_slots() {
  for (int j = 0; j < unknowns; ++j) {
    first_state.push_back(states);
    states += order(j);
    for (int k = 0; k <= order(j); ++k) {
      slots.push_back({j, k, order(j) - k});
    }
  }
}

Layout::Layout(const Model& doubled, const Layout& single)
    : model(doubled),
      program(doubled.program),
      unknowns(count(doubled.unknowns)),
      parameters(0),
      free_parameters(0),
      has_integrals(single.has_integrals),
      cuts(single.cuts),
      unknown_named_({}) {
  number_slots();
  shared.resize(2 * single.shared.size());
  std::iota(shared.begin(), shared.end(), 0);
  set_pattern([&single, own_slots = count(single.slots)](int equation, int partial) {
    return single.reads(equation % single.unknowns,
                        partial < 2 * own_slots
                            ? partial % own_slots
                            : own_slots + (partial - 2 * own_slots) % count(single.shared));
  });
  for (Cut& cut : cuts) {
    const std::vector<bool> once = cut.frees;
    cut.frees.insert(cut.frees.end(), once.begin(), once.end());
  }
}

Layout::Layout(const Model& of, bool eigenproblem, std::span<const double> seams)
    : model(of),
      program(of.program),
      unknowns(count(of.unknowns)),
      parameters(count(of.parameters)),
      free_parameters(eigenproblem ? 0 : parameters),
      sources(of.program.inputs.size()),
      unknown_named_(of.unknowns) {
  number_slots();
  for (int p = 0; p < free_parameters; ++p) {
    shared.push_back(p);
  }
  for (const int index : model.equations) {
    resolve(kernel(index));
    knowns += kernel(index).knowns;
    has_moving_corner = has_moving_corner || kernel(index).moving_corner;
    for_each_direct_source(kernel(index), [this](const Source& source) {
      if (source.kind == Source::Kind::scalar && source.index >= parameters) {
        shared.push_back(source.index);
      }
    });
  }
  for (const int index : model.conditions) {
    resolve(kernel(index));
  }
  for (const int index : program.moving_switches) {
    note_switch(index, zero_level);
  }
  for (const MovingKnots& data : program.moving_knots) {
    note_switch(data.argument, data.knots);
  }
  find_pattern();
  find_cuts(seams);
}

void Layout::find_pattern() {
  Small<char, 32> read(static_cast<std::size_t>(unknowns) * partials());
  for (int i = 0; i < unknowns; ++i) {
    for_each_direct_source(equation(i), [&](const Source& source) {
      if (const int partial = partial_index(source); partial < partials()) {
        read[i * partials() + partial] = 1;
      }
    });
  }
  set_pattern(
      [&read, width = partials()](int i, int partial) { return read[i * width + partial] != 0; });
}

}  // namespace tiba::detail
