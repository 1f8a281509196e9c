#include "tiba/fit.hpp"

#include <ostream>

#include "numeric/text.hpp"
#include "result/access.hpp"
#include "result/fit_contents.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

Fit::Fit() {
  report.error_estimate = detail::unbounded;
  report.message = "this Fit is empty; assign one from fit_to_data first";
}

double Fit::covariance_of(std::string_view p, std::string_view q) const {
  if (!contents_ || contents_->covariance.empty()) {
    throw SolveError(report);
  }
  const std::vector<std::string>& names = contents_->names;
  const auto place_of = [&names](std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      throw std::invalid_argument(detail::joined(
          {"tiba: this fit has no estimate(", name, ", ...), so that has no error"}));
    }
    return found - names.begin();
  };
  return contents_->covariance[place_of(p) * names.size() + place_of(q)];
}

std::ostream& operator<<(std::ostream& out, const Fit& fit) {
  const detail::FitContents* const contents = detail::Access::contents(fit);
  for (std::size_t k = 0; contents != nullptr && k < contents->names.size(); ++k) {
    out << contents->names[k] << " = " << detail::place(contents->values[k]);
    if (!contents->covariance.empty()) {
      out << " +- "
          << detail::brief(std::sqrt(contents->covariance[k * (contents->names.size() + 1)]));
    }
    out << '\n';
  }
  return out << fit.report;
}

}  // namespace tiba
