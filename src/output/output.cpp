#include "tiba/output.hpp"

#include <set>

#include "numeric/text.hpp"
#include "output/csv.hpp"
#include "output/file.hpp"
#include "output/traces.hpp"
#include "output/utf8.hpp"
#include "result/access.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

using detail::Access;
using detail::Column;

struct detail::SeriesAccess {
  static const auto& columns(const Series& series) { return series.columns_; }
};

namespace {

/// The columns of all the series, with names that are distinct as `written`, and are not among the
/// `taken`. Throws std::invalid_argument if there are none.
template <class Spelling>
std::vector<Column> columns_of(const std::vector<Series>& series, const Spelling& written,
                               std::set<std::string> taken) {
  std::vector<Column> columns;
  for (const Series& each : series) {
    for (const auto& [name, function] : detail::SeriesAccess::columns(each)) {
      std::string distinct = written(name);
      for (int copy = 2; !taken.insert(distinct).second; ++copy) {
        distinct = written(name + " (" + std::to_string(copy) + ")");
      }
      columns.push_back({distinct, &Access::curve(function)});
    }
  }
  if (columns.empty()) {
    throw std::invalid_argument("tiba: there is nothing to write; give a solution or a function");
  }
  return columns;
}

std::string label_of(const Eigenpair& pair) {
  const double imaginary = pair.value.imag();
  // A complex problem's real eigenvalues are real only to their error.
  const bool is_real = imaginary == 0 || (!Access::answer(pair.mode).parts.empty() &&
                                          std::abs(imaginary) <= pair.mode.report().error_estimate *
                                                                     std::abs(pair.value));
  return detail::with_digits(pair.value.real(), 6) +
         (is_real
              ? ""
              : detail::joined({imaginary > 0 ? "+" : "", detail::with_digits(imaginary, 6), "i"}));
}

/// A part of an unknown, or of its derivative, has a name that says so. Any other gets one.
std::string part_name(const Function& part, std::string_view word) {
  const std::string& name = Access::name(part);
  const std::string opening = detail::joined({word, "("});
  return name.find(opening) != std::string::npos ? name : detail::joined({opening, name, ")"});
}

}  // namespace

Series::Series(const ComplexFunction& function)
    : columns_{{part_name(function.real(), "real"), function.real()},
               {part_name(function.imag(), "imag"), function.imag()}} {}

Series::Series(const std::string& label, const ComplexFunction& function)
    : columns_{{detail::name_of_part(label, detail::Part::real), function.real()},
               {detail::name_of_part(label, detail::Part::imaginary), function.imag()}} {}

Series::Series(const Function& function) : Series(Access::name(function), function) {}

Series::Series(const Solution& solution) : Series("", solution) {}

Series::Series(const Eigenpair& pair) : Series(label_of(pair), pair.mode) {}

Series::Series(std::string label, const Function& function) {
  columns_.emplace_back(std::move(label), function);
}

Series::Series(const std::string& label, const Solution& solution) {
  const detail::Answer& answer = Access::answer(solution);
  const bool several = answer.unknown_names.size() > 1;
  for (const std::string& name : answer.unknown_names) {
    columns_.emplace_back(
        label.empty() ? name : (several ? detail::joined({label, ": ", name}) : label),
        Access::function(answer.unknown(name)));
  }
}

void write_csv(const std::filesystem::path& path, const std::vector<Series>& series) {
  detail::write_file(
      path, detail::csv_text(columns_of(series, detail::csv_heading, {detail::first_heading})));
}

void write_svg(const std::filesystem::path& path, const std::vector<Series>& series,
               const PlotLabels& labels) {
  const auto written = [](const std::string& name) { return detail::valid_text(name); };
  detail::write_file(
      path, detail::svg_text(detail::traces_of(columns_of(series, written, {})), {}, labels));
}

}  // namespace tiba
