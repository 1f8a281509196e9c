// A fit beside its data, as a table or a plot.
#pragma once

#include <filesystem>

#include "tiba/detail/settings.hpp"
#include "tiba/fit.hpp"

namespace tiba {

namespace detail {
void write_fit_csv(const std::filesystem::path& path, const Fit& fit);
void write_fit_svg(const std::filesystem::path& path, const Fit& fit, const PlotLabels& labels);
}  // namespace detail

// Each writer throws SolveError if the fit holds no values, and std::runtime_error as those of
// <tiba/output.hpp> do. They are templates so that a list in braces is never taken for a Fit.

/// A row for each measurement.
template <std::same_as<Fit> F>
void write_csv(const std::filesystem::path& path, const F& fit) {
  detail::write_fit_csv(path, fit);
}

/// Each measured function, through its data points.
template <std::same_as<Fit> F>
void write_svg(const std::filesystem::path& path, const F& fit, const PlotLabels& labels = {}) {
  detail::write_fit_svg(path, fit, labels);
}

}  // namespace tiba
