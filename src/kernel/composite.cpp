#include "tiba/detail/composite.hpp"

#include <bit>
#include <map>
#include <tuple>

#include "numeric/basics.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// Room on the stack for the rows of a kernel with a dozen inputs.
constexpr int usual_scratch = 256;

/// A piece, and where its inputs and its knowns lie among those of the whole.
struct Wired {
  Kernel kernel;
  int first_known = 0;
  Small<int> places;  // of each input; -1 for a series
  std::vector<std::vector<Wired>> series;
};

struct Composite {
  Wired root;
  int inputs = 0;
};

class Wiring {
 public:
  Wired wire(const Piece& piece) {
    Wired wired{piece.kernel, knowns, {}, {}};
    constexpr int bits = std::numeric_limits<std::uint64_t>::digits;
    imaginary_knowns |= knowns < bits ? piece.kernel.imaginary_knowns << knowns : 0;
    knowns += piece.kernel.knowns;
    for (const Input& input : piece.inputs) {
      wired.places.push_back(input.role == Role::series ? -1 : place_of(input));
    }
    for (const std::vector<Piece>& terms : piece.series) {
      std::vector<Wired>& own = wired.series.emplace_back();
      for (const Piece& term : terms) {
        own.push_back(wire(term));
      }
    }
    return wired;
  }

  std::vector<Input> inputs;
  int knowns = 0;
  std::uint64_t imaginary_knowns = 0;

 private:
  int place_of(const Input& input) {
    const int place =
        input.operand >= 0
            ? count(inputs)
            : symbols_.try_emplace({input.name, input.role, input.order, input.at_t}, count(inputs))
                  .first->second;
    if (place == count(inputs)) {
      inputs.push_back(input);
    }
    return place;
  }

  std::map<std::tuple<std::string_view, Role, int, bool>, int> symbols_;
};

void prepare_piece(const Wired& piece, const Batch& whole) {
  if (piece.kernel.knowns > 0) {
    Batch own = whole;
    own.knowns += piece.first_known * whole.count;
    piece.kernel.prepare(piece.kernel.expression, own);
  }
  for (const std::vector<Wired>& terms : piece.series) {
    for (const Wired& term : terms) {
      prepare_piece(term, whole);
    }
  }
}

/// The counts of negative denominators that two kernels may have together, as in Batch::pole_sides.
unsigned added_sides(unsigned a, unsigned b) {
  unsigned both = 0;
  for (; b != 0; b &= b - 1) {
    both |= std::rotl(a, std::countr_zero(b));
  }
  return both;
}

/// Evaluates each piece, and then passes the partials back from the root to the terms.
class Sweep {
 public:
  explicit Sweep(const Batch& whole) : whole_(whole) {}

  /// Writes the value, and keeps the partials for `spread`.
  void evaluate(const Wired& piece, double* values, double* moduli) {
    const int size = whole_.count;
    const int inputs = count(piece.places);
    const std::size_t first_partial = tape_.size();
    tape_.resize(first_partial + (piece.kernel.has_partials ? inputs * size : 0),
                 boost::container::default_init);
    Small<double, usual_scratch> sums(piece.series.empty() ? 0 : (piece.series.size() + 1) * size);
    Small<const double*, 16> arguments;
    for (int i = 0, next = 0; i < inputs; ++i) {
      if (piece.places[i] >= 0) {
        arguments.push_back(whole_.inputs[piece.places[i]]);
        continue;
      }
      double* const sum = &sums[(next + 1) * size];
      for (const Wired& term : piece.series[next++]) {
        evaluate(term, sums.data(), nullptr);
        add_scaled(sum, 1, sums.data(), size);
      }
      arguments.push_back(sum);
    }
    Small<double*, 16> partials;
    for (int i = 0; i < inputs && piece.kernel.has_partials; ++i) {
      partials.push_back(&tape_[first_partial + i * size]);
    }
    unsigned own_sides = 0;
    Batch own = whole_;
    own.knowns += piece.first_known * size;
    own.inputs = arguments.data();
    own.values = values;
    own.partials = partials.data();
    own.pole_sides = &own_sides;
    own.moduli = moduli;
    piece.kernel.evaluate(piece.kernel.expression, own);
    pole_sides = added_sides(pole_sides, own_sides);
  }

  /// Adds the piece's partials to those of the whole, times `weights` unless that is null. A weight
  /// of zero marks a branch not taken, whose terms may be NaN.
  void spread(const Wired& piece, const double* weights) {
    const int size = whole_.count;
    double* row = tape_.data() + spread_;
    spread_ += piece.places.size() * size;
    for (int i = 0, next = 0; i < count(piece.places); ++i, row += size) {
      for (int k = 0; k < size && weights != nullptr; ++k) {
        row[k] = weights[k] != 0 ? weights[k] * row[k] : 0.0;
      }
      if (piece.places[i] >= 0) {
        add_scaled(whole_.partials[piece.places[i]], 1, row, size);
        continue;
      }
      for (const Wired& term : piece.series[next++]) {
        spread(term, row);
      }
    }
  }

  unsigned pole_sides = 1;

 private:
  const Batch& whole_;
  Small<double, usual_scratch> tape_;  // the partials of each piece, before those of its terms
  std::size_t spread_ = 0;
};

void prepare_composite(const void* expression, const Batch& batch) {
  prepare_piece(static_cast<const Composite*>(expression)->root, batch);
}

void evaluate_composite(const void* expression, const Batch& batch) {
  const Composite& composite = *static_cast<const Composite*>(expression);
  Sweep sweep(batch);
  sweep.evaluate(composite.root, batch.values, batch.moduli);
  if (batch.pole_sides != nullptr) {
    *batch.pole_sides |= sweep.pole_sides;
  }
  if (composite.root.kernel.has_partials && !batch.ignores_partials) {
    for (int i = 0; i < composite.inputs; ++i) {
      std::fill_n(batch.partials[i], batch.count, 0.0);
    }
    sweep.spread(composite.root, nullptr);
  }
}

}  // namespace

int add_composite(Program& program, const Piece& whole) {
  if (whole.series.empty() && whole.inputs.size() == 1) {
    return program.add(whole.kernel, whole.inputs);
  }
  Wiring wiring;
  Wired root = wiring.wire(whole);
  Kernel kernel = whole.kernel;
  if (!whole.series.empty() || wiring.inputs.size() < whole.inputs.size()) {
    kernel.expression = &program.keep(Composite{std::move(root), count(wiring.inputs)});
    kernel.prepare = prepare_composite;
    kernel.evaluate = evaluate_composite;
    kernel.knowns = wiring.knowns;
    kernel.imaginary_knowns = wiring.imaginary_knowns;
  }
  return program.add(kernel, wiring.inputs);
}

std::string_view element_name(Program& program, std::string_view array, Part part,
                              Element element) {
  auto names =
      std::find_if(program.arrays.begin(), program.arrays.end(), [&](const ArrayNames& each) {
        return each.array == array && count(*each.elements) == element.array_size;
      });
  if (names == program.arrays.end()) {
    names = program.arrays.insert(
        names, {array, std::make_shared<std::vector<std::string>>(element.array_size)});
  }
  std::string& name = (*names->elements)[element.index];
  if (name.empty()) {
    name = element_text(array, part, element.index);
  }
  return name;
}

}  // namespace tiba::detail
