// A problem with its types erased.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tiba/detail/program.hpp"
#include "tiba/detail/settings.hpp"
#include "tiba/dsl/symbol_set.hpp"

namespace tiba {
class Solution;
}

namespace tiba::detail {

struct GuessKernel {
  std::string_view name;
  int kernel = 0;
};

class MovingFrame;
struct Seam;
struct Steering;

/// Lowers the conditions that one relation sets at a point source, or where its data jumps.
struct SeamWriter {
  int first_equation = 0;
  int parts = 1;  // two for a complex relation
  /// Lists a kernel for each part of each integral of the relation, the relation itself first.
  std::function<void(Program& program, const Seam& seam, std::vector<int>& kernels)> write;
  /// Adds to the program's impulse_factors. Empty in a problem without point sources.
  std::function<void(Program& program, const Seam& seam)> note_factors{};
  bool has_source = false;  // in this relation
};

struct Model {
  Program program;
  /// Each with its order. In both lists, a complex symbol is its real part and then its imaginary.
  std::span<const Symbol> unknowns;
  std::span<const Symbol> parameters;
  std::vector<int> equations;  // kernels of the residuals
  std::vector<int> conditions;
  std::vector<SeamWriter> seam_writers;  // empty without point sources and rough fluxes
  bool has_rough_flux = false;           // something rough is differentiated
  bool linear = false;
  bool is_complex = false;  // some unknown or parameter is
  /// All are, but for an eigenvalue, and each relation is complex and analytic in them.
  bool is_analytic = false;

  Interval interval;
  /// The parameters that give the ends, where they are unknown. `interval` then has no meaning
  /// there.
  std::array<std::string_view, 2> unknown_ends{};
  std::array<std::string_view, 2> given_ends{};  // the given parameters that are ends
  std::optional<double> tolerance;
  std::optional<double> max_unknowns;
  std::optional<uniform_grid> grid;
  std::vector<double> breakpoints;
  const std::function<bool(const Progress&)>* on_progress = nullptr;
  Program guess_program;
  std::vector<GuessKernel> guesses;
  const Solution* earlier = nullptr;
  Spectrum spectrum;
  int eigenvalue_degree = 0;  // in an eigenproblem, a bound on the power at which it enters
  std::optional<Variation> variation;
  std::vector<double> recorded;        // values of the varied parameter
  std::vector<int> stops;              // kernels whose zeros end a branch
  const Steering* steering = nullptr;  // while a branch is followed
  bool wants_sensitivities = false;    // to the given parameters
  MovingFrame* frame = nullptr;        // while unknown ends are stretched to fixed ones

  [[nodiscard]] bool is_eigenproblem() const { return spectrum.count > 0; }
};

}  // namespace tiba::detail
