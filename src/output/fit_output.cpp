#include "tiba/fit_output.hpp"

#include "output/csv.hpp"
#include "output/file.hpp"
#include "output/traces.hpp"
#include "result/access.hpp"
#include "result/fit_contents.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

const FitContents& checked_contents(const Fit& fit) {
  const FitContents* const contents = Access::contents(fit);
  if (contents == nullptr) {
    throw SolveError(fit.report);
  }
  return *contents;
}

}  // namespace

void write_fit_csv(const std::filesystem::path& path, const Fit& fit) {
  std::string text = "expression,x,measured,fitted,sigma\n";
  for (const FittedData& set : checked_contents(fit).sets) {
    const std::string name = csv_field(csv_heading(set.name));
    const auto& [xs, values, sigmas] = *set.data;
    for (int i = 0; i < count(values); ++i) {
      text +=
          joined({name, ",", xs ? exact_text((*xs)[i]) : "", ",", exact_text(values[i]), ",",
                  exact_text(set.fitted[i]), ",", sigmas ? exact_text((*sigmas)[i]) : "", "\n"});
    }
  }
  write_file(path, text);
}

void write_fit_svg(const std::filesystem::path& path, const Fit& fit, const PlotLabels& labels) {
  std::vector<Column> columns;
  std::vector<Markers> markers;
  Interval shown{unbounded, -unbounded};
  for (const FittedData& set : checked_contents(fit).sets) {
    const auto& [xs, values, sigmas] = *set.data;
    if (!set.curve || !xs) {
      continue;
    }
    Markers& points =
        markers.emplace_back(Markers{.name = "measured " + set.name, .trace = count(columns)});
    columns.push_back({set.name, &Access::curve(*set.curve)});
    for (int i = 0; i < count(values); ++i) {
      if (const double at = (*xs)[i]; std::isfinite(at)) {
        points.places.push_back({at, values[i]});
        shown = {std::min(shown.from, at), std::max(shown.to, at)};
      }
    }
  }
  if (columns.empty()) {
    throw std::invalid_argument(
        "tiba: this fit measured no function of x, so it has no curve; write fit.solution");
  }
  write_file(path, svg_text(traces_of(columns, shown), markers, labels));
}

}  // namespace tiba::detail
