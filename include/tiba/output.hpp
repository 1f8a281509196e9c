// Tables and plots.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tiba/detail/settings.hpp"
#include "tiba/solution.hpp"

namespace tiba {

namespace detail {
struct SeriesAccess;
}

/// What to write: a function or every unknown of a solution, with an optional label. Whatever is
/// complex gives two columns, or two curves.
class Series {
 public:
  Series(const Function& function);
  Series(const ComplexFunction& function);
  Series(const Solution& solution);
  /// The mode, labelled with its eigenvalue.
  Series(const Eigenpair& pair);
  Series(std::string label, const Function& function);
  Series(const std::string& label, const ComplexFunction& function);
  Series(const std::string& label, const Solution& solution);

 private:
  friend detail::SeriesAccess;
  std::vector<std::pair<std::string, Function>> columns_;
};

// Each writer samples panel by panel, so that thin layers show. It throws std::runtime_error,
// naming the path, if the file cannot be written; an existing file is then left as it was.

void write_csv(const std::filesystem::path& path, const std::vector<Series>& series);
void write_svg(const std::filesystem::path& path, const std::vector<Series>& series,
               const PlotLabels& labels = {});

namespace detail {
template <class Value>
concept Plottable = std::convertible_to<const Value&, Series>;
}

template <detail::Plottable... All>
void write_csv(const std::filesystem::path& path, const All&... all) {
  write_csv(path, std::vector<Series>{Series(all)...});
}

template <detail::Plottable... All>
void write_svg(const std::filesystem::path& path, const All&... all) {
  write_svg(path, std::vector<Series>{Series(all)...});
}

template <detail::Plottable One>
void write_svg(const std::filesystem::path& path, const One& one, const PlotLabels& labels) {
  write_svg(path, std::vector<Series>{Series(one)}, labels);
}

/// For the result of solve_all, null_space or eigenpairs.
template <detail::Plottable Each>
void write_csv(const std::filesystem::path& path, const std::vector<Each>& all) {
  write_csv(path, std::vector<Series>(all.begin(), all.end()));
}

template <detail::Plottable Each>
void write_svg(const std::filesystem::path& path, const std::vector<Each>& all,
               const PlotLabels& labels = {}) {
  write_svg(path, std::vector<Series>(all.begin(), all.end()), labels);
}

}  // namespace tiba
