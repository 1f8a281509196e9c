// A model with its names resolved to numbers.
#pragma once

#include "kernel/incidence.hpp"
#include "numeric/buffer.hpp"
#include "numeric/parts.hpp"

namespace tiba::detail {

/// The typical magnitude of each unknown, then of each free parameter. All are positive.
using Scales = Small<double, 4>;

/// One derivative of one unknown. `depth` is how often its highest derivative is integrated.
struct Slot {
  int unknown = 0;
  int order = 0;
  int depth = 0;
};

/// Where the value of a kernel's input comes from.
struct Source {
  enum class Kind { slot, slot_at_t, scalar, integral } kind = Kind::slot;
  int index = 0;  // of the slot or the scalar
};

/// A point where conditions take the place of the continuity of some unknowns.
struct Cut {
  double at = 0;
  std::vector<bool> frees{};  // for each unknown
};

/// The equations may jump or bend wherever a kernel of the unknowns passes one of some levels.
struct Switch {
  int kernel = 0;
  std::span<const double> levels;  // rising
};

/// The scalars are the parameters, then the point values and integrals in x ("functionals").
struct Layout {
  /// A parameter that is an eigenvalue is set from outside and needs no condition. Throws
  /// std::invalid_argument if the interface conditions do not add up.
  Layout(const Model& of, bool eigenproblem, std::span<const double> seams);
  /// For the real parts of an eigenproblem's unknowns, then the imaginary parts. `doubled` lists
  /// the unknowns twice. It has no kernels, so its systems are filled by ComplexForm.
  Layout(const Model& doubled, const Layout& single);

  [[nodiscard]] int order(int unknown) const { return model.unknowns[unknown].order; }
  [[nodiscard]] int slot(int unknown, int order) const {
    return first_state[unknown] + unknown + order;
  }
  /// The place among the states of a slot that is not a highest derivative.
  [[nodiscard]] int state_index(const Slot& slot) const {
    return first_state[slot.unknown] + slot.order;
  }
  [[nodiscard]] const Kernel& kernel(int index) const { return program.kernels[index]; }
  [[nodiscard]] const Kernel& equation(int index) const { return kernel(model.equations[index]); }
  [[nodiscard]] std::span<const Source> sources_of(const Kernel& kernel) const {
    return {sources.data() + kernel.first_input, static_cast<std::size_t>(kernel.input_count)};
  }
  /// The partial derivatives of an equation are by each slot, then by each shared scalar.
  [[nodiscard]] int partials() const { return count(slots) + count(shared); }
  /// The one by a slot at x or by a scalar; partials() for a scalar that is not shared.
  [[nodiscard]] int partial_index(const Source& source) const {
    return source.kind == Source::Kind::slot ? source.index
                                             : count(slots) + place_among(shared, source.index);
  }
  [[nodiscard]] bool reads(int equation, int partial) const {
    return place(equation, partial) != 0;
  }

  /// The partials that an equation reads, in rising order; and those of them that are by slots.
  [[nodiscard]] std::span<const int> partials_read(int equation) const {
    return {read_.data() + first_read_[equation], read_.data() + first_read_[equation + 1]};
  }

  [[nodiscard]] std::span<const int> slots_read(int equation) const {
    const std::span<const int> all = partials_read(equation);
    return shared.empty()
               ? all
               : std::span<const int>(all.begin(),
                                      std::lower_bound(all.begin(), all.end(), count(slots)));
  }

  /// Numbers from 1 the partials that are read, equation by equation. Any other has place 0.
  [[nodiscard]] int place(int equation, int partial) const {
    return places_[equation * partials() + partial];
  }

  [[nodiscard]] int places() const { return count(read_) + 1; }

  /// Makes each equation read what `is_read(equation, partial)` says, which may not ask this
  /// layout.
  template <class IsRead>
  void set_pattern(const IsRead& is_read) {
    const int width = partials();
    places_.assign(static_cast<std::size_t>(unknowns) * width, 0);
    first_read_.assign(1, 0);
    read_.clear();
    for (int i = 0; i < unknowns; ++i) {
      for (int partial = 0; partial < width; ++partial) {
        if (is_read(i, partial)) {
          read_.push_back(partial);
          places_[i * width + partial] = count(read_);
        }
      }
      first_read_.push_back(count(read_));
    }
  }
  /// The other part of a complex unknown, if that has the same order; else the unknown itself.
  [[nodiscard]] int twin(int unknown) const {
    const int other = partner(model.unknowns, unknown);
    return order(other) == order(unknown) ? other : unknown;
  }
  /// The slot of the same derivative of the twin.
  [[nodiscard]] int twin_slot(int index) const {
    return slot(twin(slots[index].unknown), slots[index].order);
  }
  /// Whether there is one unknown, and it is complex.
  [[nodiscard]] bool is_complex_scalar() const { return unknowns == 2 && twin(0) == 1; }
  /// The one highest derivative that an equation reads; -1 if it reads none, or several. If
  /// `with_twin`, it may read the twin's too.
  [[nodiscard]] int leading_slot(int equation, bool with_twin = false) const;
  /// The number of the cut at a point; -1 if there is none.
  [[nodiscard]] int cut_at(double at) const;
  /// How many continuity conditions a cut replaces.
  [[nodiscard]] int freed_states(const Cut& cut) const;

  const Model& model;
  const Program& program;
  int unknowns;
  int parameters;       // all of them
  int free_parameters;  // those that the solver finds
  int states = 0;       // the sum of the orders
  int knowns = 0;       // of all equations
  bool has_integrals = false;
  bool has_moving_corner = false;
  bool has_rounded_kernel = false;  // one that cannot be given the exact x - t
  Small<int> first_state;
  Small<Slot> slots;
  Small<Source, 16> sources;  // one for each input of the program
  Small<int> functionals;     // their inputs, each after those that it reads
  Small<int> shared;          // the free parameters, and the other scalars that equations read

  std::vector<Switch> switches;  // those that read only unknowns and parameters
  std::vector<Cut> cuts;

  /// For the systems on this layout, which must therefore all be in one thread.
  mutable BufferSource storage;

 private:
  void number_slots();
  void resolve(const Kernel& kernel);
  template <class Visit>
  void for_each_direct_source(const Kernel& kernel, const Visit& visit) const;
  void note_switch(int index, std::span<const double> levels);
  void note_cuts(const Kernel& kernel);
  void find_cuts(std::span<const double> seams);
  void find_pattern();

  SymbolIndex unknown_named_;
  Small<int, 16> places_;
  Small<int, 16> read_;
  Small<int, 4> first_read_;
};

}  // namespace tiba::detail
