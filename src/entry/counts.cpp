#include "entry/counts.hpp"

#include "entry/validate.hpp"
#include "kernel/incidence.hpp"
#include "numeric/matching.hpp"
#include "numeric/parts.hpp"
#include "tiba/detail/composite.hpp"
#include "tiba/dsl/arrays.hpp"

namespace tiba::detail {
namespace {

/// More would bury the sentence.
constexpr int most_names_in_message = 3;

/// Zero if the problem reads no element of it.
int size_of_array(const Program& program, const Symbol& array) {
  int size = 0;
  for (const ArrayNames& names : program.arrays) {
    if (names.array == array.name) {
      if (size > 0) {
        reject("two arrays named " + written_name(array) + " have the sizes " +
               std::to_string(size) + " and " + std::to_string(names.elements->size()) +
               "; give each a name of its own");
      }
      size = count(*names.elements);
    }
  }
  return size;
}

std::string counts_text(const Model& model, const char* what, int needed, int given) {
  return joined({"wrong number of ", what, ": this problem needs ", std::to_string(needed),
                 " but has ", std::to_string(given),
                 model.is_complex ? ", where a complex one counts as two" : ""});
}

/// The unknowns that each kernel reads, the one of the highest order first.
std::vector<std::vector<int>> unknowns_read(const Model& model, const std::vector<int>& kernels) {
  const SymbolIndex place_of(model.unknowns);
  std::vector<std::vector<int>> all;
  for (const int kernel : kernels) {
    std::vector<int>& own = all.emplace_back();
    int highest = -1;
    for_each_unknown_read(model.program, kernel, [&](const Input& input) {
      own.push_back(place_of(input.name));
      if (input.order > highest) {
        highest = input.order;
        std::swap(own.front(), own.back());
      }
    });
  }
  return all;
}

void require_an_equation_each(const Model& model) {
  const int unknowns = count(model.unknowns);
  const std::vector<std::vector<int>> read = unknowns_read(model, model.equations);
  const std::vector<int> matched = maximum_matching(read, unknowns);
  std::vector<bool> has_one(unknowns);
  for (const int unknown : matched) {
    if (unknown >= 0) {
      has_one[unknown] = true;
    }
  }
  const std::string counts =
      count(read) == unknowns ? "" : counts_text(model, "equations", unknowns, count(read)) + "; ";
  if (const auto lacking = std::find(has_one.begin(), has_one.end(), false);
      lacking != has_one.end()) {
    reject(counts + written_name(model.unknowns[lacking - has_one.begin()]) +
           " has no equation of its own");
  }
  if (const auto spare = std::find(matched.begin(), matched.end(), -1); spare != matched.end()) {
    const std::vector<int>& own = read[spare - matched.begin()];
    reject(counts + (own.empty()
                         ? "one of them has no unknown"
                         : written_name(model.unknowns[own.front()]) + " has more than one"));
  }
}

/// Names the unknowns that are in fewer conditions than their order, or else in more.
std::string suspects(const Model& model, bool are_too_few) {
  std::vector<int> mentions(model.unknowns.size());
  for (std::vector<int>& own : unknowns_read(model, model.conditions)) {
    std::sort(own.begin(), own.end());
    std::for_each(own.begin(), std::unique(own.begin(), own.end()),
                  [&mentions](int j) { ++mentions[j]; });
  }
  std::string text;
  for (int j = 0, named = 0; j < count(mentions) && named < most_names_in_message; ++j) {
    const Symbol& unknown = model.unknowns[j];
    if (unknown.part != Part::imaginary &&
        (are_too_few ? mentions[j] < unknown.order : mentions[j] > unknown.order)) {
      text += joined({named++ == 0 ? ". " : "; ", written_name(unknown), " has order ",
                      std::to_string(unknown.order), " and is in ", std::to_string(mentions[j]),
                      " of them"});
    }
  }
  return text;
}

void require_enough_conditions(const Model& model) {
  const SymbolIndex place_of(model.unknowns);
  bool has_interface = false;
  for (const int condition : model.conditions) {
    for_each_unknown_read(model.program, condition, [&](const Input& input) {
      if (const Symbol& unknown = model.unknowns[place_of(input.name)];
          input.order > unknown.order) {
        reject("a condition uses " + derivative_text(input.order, written_name(unknown)) +
               ", which is higher than any derivative of " + written_name(unknown) +
               " in the equations; check that it has an equation");
      }
    });
    for (const Input& input : model.program.inputs_of(model.program.kernels[condition])) {
      has_interface = has_interface || input.side != Side::both;
    }
  }
  const int needed = total_order(model.unknowns) +
                     (model.eigenvalue_degree > 0 ? 0 : count(model.parameters)) -
                     (model.variation ? 1 : 0);
  // The layout counts those of interfaces.
  if (const int given = count(model.conditions);
      given < needed || (given > needed && !has_interface)) {
    reject(counts_text(model, "conditions", needed, given) +
           "; give one for each order of each unknown, and one for each parameter that is not "
           "given, estimated, varied or an eigenvalue" +
           suspects(model, given < needed));
  }
}

}  // namespace

std::vector<Symbol> list_unknowns(Program& program, const Model& model,
                                  std::span<const Symbol> kinds) {
  std::vector<Symbol> all;
  for (auto kind = kinds.begin(); kind != kinds.end();) {
    const std::span<const Symbol> parts(kind, kind->part == Part::real ? 2 : 1);
    const int size = kind->is_array ? size_of_array(program, *kind) : 1;
    for (int index = 0; index < size; ++index) {
      for (const Symbol& part : parts) {
        // A complex array of which only one part is read has the name of that part.
        const Part spelt = part.name.ends_with(')') ? Part::real : Part::none;
        all.push_back({.name = part.is_array
                                   ? element_name(program, part.name, spelt, {index, size})
                                   : part.name,
                       .order = -1,
                       .part = part.part});
      }
    }
    kind += count(parts);
  }
  if (count(all) > most_unknown_functions) {
    reject("a problem may have at most " + std::to_string(most_unknown_functions) +
           " unknown functions, where a complex one counts as two");
  }
  const SymbolIndex place_of(all);
  for (const int equation : model.equations) {
    for_each_unknown_read(program, equation, [&](const Input& input) {
      int& order = all[place_of(input.name)].order;
      order = std::max(order, input.order);
    });
  }
  for (const Symbol& unknown : all) {
    if (unknown.order < 0) {
      reject(written_name(unknown) +
             " is in no equation; each unknown, and each element of an array, needs one");
    }
  }
  if (all.empty()) {
    reject("there is no equation with an unknown; check the ranges of for_all and sum_over");
  }
  return all;
}

void require_right_counts(const Model& model) {
  require_an_equation_each(model);
  require_enough_conditions(model);
}

}  // namespace tiba::detail
