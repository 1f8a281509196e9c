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

/// Lowers the conditions that an equation sets where its data jumps, and lists their kernels.
using SeamWriter = std::function<void(Program& program, double at, std::vector<int>& kernels)>;

struct Model {
  Program program;
  /// Each with its order. In both lists, a complex symbol is its real part and then its imaginary.
  std::span<const Symbol> unknowns;
  std::span<const Symbol> parameters;
  std::vector<int> equations;  // kernels of the residuals
  std::vector<int> conditions;
  std::vector<SeamWriter> seam_writers;  // empty unless something rough is differentiated
  bool linear = false;
  bool is_complex = false;  // some unknown or parameter is
  /// All are, but for an eigenvalue, and each relation is complex and analytic in them.
  bool is_analytic = false;

  Interval interval;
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
};

}  // namespace tiba::detail
