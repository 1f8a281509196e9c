// The plain values among the options. They stand apart so that the core can read them without
// compiling the language.
#pragma once

#include <complex>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tiba {

/// The paper's grid. What is left unset is chosen to meet the tolerance.
struct uniform_grid {
  std::optional<int> intervals{};  ///< M, the number of cells including both margins.
  std::optional<double> margin{};  ///< The paper's delta; rounded to whole cells.
};

/// What on_progress is told.
struct Progress {
  enum class Stage { refinement, continuation };
  Stage stage = Stage::refinement;
  std::size_t panels = 0;
  std::size_t unknowns = 0;
  std::size_t iterations = 0;
  double error_estimate = 0;
  /// What is being continued: the factor on the highest derivatives, which is led down to 1, or at
  /// a step along a branch its parameter.
  double continuation = 1;
  /// At any stage of a branch, the value that its parameter has reached. Otherwise NaN.
  double parameter = std::numeric_limits<double>::quiet_NaN();
};

struct PlotLabels {
  std::string title{};
  std::string x = "x";
  std::string y{};  ///< By default, the names of the curves.
};

namespace detail {

struct Interval {
  double from = 0;
  double to = 0;
};

struct Spectrum {
  std::complex<double> shift;
  long long count = 0;
  bool from_left = false;  // by real part, and not by distance from the shift
};

/// Measurements of one real expression.
struct DataPoints {
  std::optional<std::vector<double>> xs;  // none for the measurement of a number
  std::vector<double> values;
  std::optional<std::vector<double>> sigmas;
};

/// The parameter of a branch, and its range.
struct Variation {
  std::string_view name;
  double from = 0;
  double to = 0;
};

}  // namespace detail
}  // namespace tiba
