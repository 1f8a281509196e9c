// Bifurcation diagrams: a number against the parameter of one branch or several.
#pragma once

#include <filesystem>
#include <functional>

#include "tiba/branch.hpp"
#include "tiba/detail/settings.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

namespace detail {

/// The number that a diagram shows.
struct Measure {
  std::string name;
  std::function<double(const Solution&)> of;
};

template <Expression E>
Measure measure_for(const E& e) {
  if constexpr (facts_v<E>.on_x || facts_v<E>.is_complex) {
    static_assert(never<E>,
                  "tiba: a diagram shows one real number for each solution, such as y(0.5), "
                  "integrate(y * y) or abs(u(1))");
    return {};
  } else {
    return {to_string(e), [&e](const Solution& solution) { return solution[e]; }};
  }
}

void write_diagram_csv(const std::filesystem::path& path, const std::vector<Branch>& branches,
                       const Measure& measure);
void write_diagram_svg(const std::filesystem::path& path, const std::vector<Branch>& branches,
                       const Measure& measure, const PlotLabels& labels);

}  // namespace detail

// Each writer throws std::invalid_argument if no branch has a point, and std::runtime_error as
// those of <tiba/output.hpp> do.

/// A row for each point, from one end of each branch to the other.
template <detail::Expression E>
void write_csv(const std::filesystem::path& path, const std::vector<Branch>& branches, const E& e) {
  detail::write_diagram_csv(path, branches, detail::measure_for(e));
}

template <detail::Expression E>
void write_csv(const std::filesystem::path& path, const Branch& branch, const E& e) {
  write_csv(path, std::vector{branch}, e);
}

/// The axes are named for the parameter and for `e`, unless the labels say otherwise.
template <detail::Expression E>
void write_svg(const std::filesystem::path& path, const std::vector<Branch>& branches, const E& e,
               const PlotLabels& labels = {}) {
  detail::write_diagram_svg(path, branches, detail::measure_for(e), labels);
}

template <detail::Expression E>
void write_svg(const std::filesystem::path& path, const Branch& branch, const E& e,
               const PlotLabels& labels = {}) {
  write_svg(path, std::vector{branch}, e, labels);
}

}  // namespace tiba
