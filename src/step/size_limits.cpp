#include "step/size_limits.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/inputs.hpp"
#include "numeric/simd_table.hpp"
#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// About 1.5 GB on panels.
constexpr double default_max_unknowns = 4e6;
/// A dense factorization of this size takes seconds.
constexpr double default_max_dense_unknowns = 4000;
/// An eigenproblem holds two grids at once, and several vectors on each.
constexpr double default_max_eigen_unknowns = 1e6;

/// About two seconds. A user who raises max_unknowns expects to wait longer, but not for ever.
constexpr double default_work_limit = 1e6;
constexpr double highest_patience = 10;

// The ceilings stand for several gigabytes, and keep every index within an int.
/// Where each equation reads n unknown functions, each unknown takes about 190 (n + 1) bytes. Any
/// other unknown function takes an eighth as much, between the panels.
constexpr double panel_ceiling = 4e7;
constexpr double uncoupled_share = 0.125;
/// Each of three dense matrices takes 2 GB, and a factorization takes minutes.
constexpr double dense_ceiling = 16'000;
/// Endless waves fill the limit with one truncation after another, which takes seconds.
constexpr double truncation_ceiling = 2e6;
/// The smallest Krylov basis has tens of vectors, and each eigenvalue adds a few, and its mode.
constexpr double eigen_ceiling = 2e6;
constexpr double krylov_ceiling = 1e8;

bool is_dense(const Model& model) {
  return std::any_of(model.program.inputs.begin(), model.program.inputs.end(),
                     [](const Input& input) { return is_integral_in_t(input.role); });
}

/// The number of unknown functions, with less weight on those that an equation does not read. The
/// inputs count twice, for what elimination fills in.
double weighted_functions(const Model& model) {
  const auto functions = static_cast<double>(model.unknowns.size());
  double inputs = 0;
  for (const int equation : model.equations) {
    inputs += model.program.kernels[equation].input_count;
  }
  return std::min(functions, 2 * inputs / functions + uncoupled_share * functions);
}

double default_size_limit(const Model& model) {
  const double banded = model.is_eigenproblem() ? default_max_eigen_unknowns : default_max_unknowns;
  return is_dense(model) ? default_max_dense_unknowns : banded;
}

}  // namespace

int panel_unknowns(const Model& model) {
  return static_cast<int>(model.unknowns.size()) * panel_nodes + total_order(model.unknowns);
}

double size_ceiling(const Model& model) {
  if (is_dense(model)) {
    return dense_ceiling;
  }
  double on_panels = std::floor(panel_ceiling / (weighted_functions(model) + 1));
  if (std::isinf(model.interval.from) || std::isinf(model.interval.to)) {
    on_panels = std::min(on_panels, truncation_ceiling);
  }
  return model.is_eigenproblem() ? std::min({on_panels, eigen_ceiling,
                                             std::floor(krylov_ceiling / model.spectrum.count)})
                                 : on_panels;
}

double size_limit(const Model& model) {
  return std::min(model.max_unknowns.value_or(default_size_limit(model)), size_ceiling(model));
}

double patience_of(const Model& model) {
  const double asked =
      std::min(model.max_unknowns.value_or(0), highest_patience * default_size_limit(model));
  return std::max(1.0, asked / default_size_limit(model));
}

double work_limit(const Model& model) { return default_work_limit * patience_of(model); }

double first_size_limit(const Model& model) {
  // Eigenvalues are confirmed even on panels that leave no room to refine, as a long table's do.
  const bool lenient = model.is_eigenproblem() && !model.max_unknowns && !is_dense(model);
  return lenient ? size_ceiling(model) : size_limit(model);
}

std::string limit_and_advice(const Model& model, double limit) {
  return limit < size_ceiling(model)
             ? "max_unknowns = " + place(limit) + "; raise it, "
             : place(limit) + " unknowns, the ceiling on max_unknowns for such a problem; ";
}

}  // namespace tiba::detail
