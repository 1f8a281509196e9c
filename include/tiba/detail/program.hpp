// The seam between the templates and the compiled core. Only standard types cross it.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tiba/dsl/node.hpp"

namespace tiba::detail {

/// The highest derivative that the panels have tables for.
inline constexpr int max_order = 10;

/// The arguments and results of a kernel for `count` points. Every array has that length.
struct Batch {
  int count = 0;
  const double* x = nullptr;
  const double* t = nullptr;       // integrands only
  const double* offset = nullptr;  // integrands only: x - t without the rounding of t
  double* knowns = nullptr;        // one array after another; written by `prepare`
  const double* const* inputs = nullptr;
  double* values = nullptr;
  double* const* partials = nullptr;  // one array for each input
  /// If not null, gets bit n set where n of the denominators that depend on inputs are negative.
  unsigned* pole_sides = nullptr;
  /// If not null, a kernel that is a part of a complex value gives the size of the larger part.
  double* moduli = nullptr;
  /// The partials will not be read, so a kernel for which they are dear may leave them unset.
  bool ignores_partials = false;
};

/// A value that the core supplies to a kernel.
struct Input {
  Role role = Role::unknown;  // unknown, parameter, point, integrate, fredholm or volterra
  std::string_view name;      // of an unknown or a parameter; of a shift, the one that causes it
  int order = 0;
  bool at_t = false;
  Part part = Part::none;
  int operand = -1;  // the kernel that a point value or an integral is taken of
  Side side = Side::both;
  bool whole = true;  // an integral over the whole interval
  double from = 0;    // the point, or the lower limit
  double to = 0;
  /// The parameters that give those two, where they are not numbers.
  std::array<std::string_view, 2> places{};
  std::array<double, 2> rates{};  // of a shift: how fast those two move

  /// Whether it is not the point value or the integral, but its change as its places move.
  [[nodiscard]] bool is_shift() const { return operand >= 0 && !name.empty(); }
};

/// One scalar expression, compiled. It points into the user's expression, which outlives it.
struct Kernel {
  using Routine = void (*)(const void* expression, const Batch& batch);
  const void* expression = nullptr;
  Routine prepare = nullptr;   // the subexpressions without inputs, which need doing only once
  Routine evaluate = nullptr;  // the value and its partial derivatives
  int knowns = 0;
  int first_input = 0;
  int input_count = 0;
  int rough_partials = 0;  // so many of the last are good to only some digits
  bool is_symbol = false;  // is just its one input
  bool has_partials = true;
  bool reads_x = false;                // or t, and not only through the unknowns
  bool wild = false;                   // its knowns may hide a narrow feature or a jump
  bool exact_offset = false;           // is singular, if at all, only through x - t
  bool moving_feature = false;         // as wild, in a part that depends on the unknowns
  bool moving_corner = false;          // that part may be discontinuous in the unknowns
  bool may_step = false;               // may jump or step, in x or t, where an input decides
  bool rough_input = false;            // may have a corner or a jump in an input, however deep
  bool is_part = false;                // of a complex value, which it evaluates whole
  bool continues_relation = false;     // is the imaginary part of the relation before it
  std::uint64_t imaginary_knowns = 0;  // a bit for each known that follows its real part
  GivenSet stepping_givens = 0;        // those that may decide where it jumps or steps
  GivenSet rough_givens = 0;           // those in which it may have a corner or a jump

  [[nodiscard]] bool is_imaginary_known(int known) const {
    return known < 64 && (imaginary_knowns >> known & 1U) != 0;
  }
};

/// A derivative of something that may jump: the kernels of g and of d1(g) written out.
struct Flux {
  int operand = 0;
  int expansion = 0;
  int other_part = -1;  // of a complex g
};

/// A table or a spline that is read at an expression of the unknowns.
struct MovingKnots {
  int argument = 0;  // its kernel
  std::vector<double> knots;
};

/// A factor of an impulse at a point source, and the strength of that impulse. Without a factor,
/// the impulse has no place in the equations at all.
struct ImpulseFactor {
  double at = 0;
  int strength = 0;
  int factor = -1;
};

/// The names of the elements of an unknown_array, or of one part of them. Each is made when it is
/// first needed, and stays where it is.
struct ArrayNames {
  std::string_view array;
  std::shared_ptr<std::vector<std::string>> elements;
};

/// A parameter that has a value. Kernels read that where it stands, and not as an input.
struct GivenParameter {
  std::string_view name;
  Part part = Part::none;
  double* value = nullptr;
  bool is_read = true;
  bool is_estimated = false;  // by a fit, between these
  double low = 0;
  double high = 0;
};

/// The partial derivative of a relation by a given parameter that it reads.
struct GivenPartial {
  int relation = 0;  // its kernel
  int given = 0;
  int kernel = 0;
};

/// Kernels, each after those that it reads.
struct Program {
  std::vector<Kernel> kernels;
  std::vector<Input> inputs;
  std::vector<double> corners;       // where an expression is known not to be smooth
  std::vector<double> landmarks;     // panel edges that a tabulated function needs
  std::vector<int> switches;         // kernels of x whose zeros are corners
  std::vector<int> moving_switches;  // the same with unknowns in them
  bool corners_are_noted = false;    // so further kernels of the same data need not declare them
  std::vector<MovingKnots> moving_knots;  // only in equations
  std::vector<Flux> fluxes;
  std::vector<double> point_sources;
  std::vector<ImpulseFactor> impulse_factors;
  std::vector<ArrayNames> arrays;
  std::span<const GivenParameter> givens;
  std::vector<GivenPartial> given_partials;
  std::vector<std::array<double, 2>> data_ranges;  // of tables read at every x
  std::vector<std::shared_ptr<const void>> owned;  // expressions that lowering itself made

  /// Appends a kernel with its inputs, and returns its number.
  int add(Kernel kernel, std::span<const Input> its_inputs) {
    kernel.first_input = static_cast<int>(inputs.size());
    kernel.input_count = static_cast<int>(its_inputs.size());
    inputs.insert(inputs.end(), its_inputs.begin(), its_inputs.end());
    kernels.push_back(kernel);
    return static_cast<int>(kernels.size()) - 1;
  }

  /// A value that lives as long as the program.
  template <class Value>
  Value& keep(Value value) {
    auto kept = std::make_shared<Value>(std::move(value));
    owned.push_back(kept);
    return *kept;
  }

  [[nodiscard]] std::span<const Input> inputs_of(const Kernel& kernel) const {
    return std::span(inputs).subspan(kernel.first_input, kernel.input_count);
  }
};

}  // namespace tiba::detail
