#include "tiba/report.hpp"

#include <array>
#include <ostream>

#include "numeric/text.hpp"

namespace tiba {

std::string to_string(Status status) {
  constexpr std::array names{"solved",     "infinitely_many", "no_solution",
                             "inaccurate", "not_converged",   "not_finite"};
  return names.at(static_cast<std::size_t>(status));
}

std::string to_string(Path path) { return path == Path::direct ? "direct" : "ceres"; }

std::string to_string(const Report& report) {
  const auto counted = [](std::size_t number, const char* noun) {
    return ", " + std::to_string(number) + " " + noun + (number == 1 ? "" : "s");
  };
  return to_string(report.status) + " (" + to_string(report.path) + " path, error estimate " +
         detail::brief(report.error_estimate) + counted(report.unknowns, "unknown") +
         counted(report.panels, "panel") +
         (report.iterations > 0 ? counted(report.iterations, "iteration") : "") + ")" +
         (report.message.empty() ? "" : ": " + report.message);
}

std::ostream& operator<<(std::ostream& out, Status status) { return out << to_string(status); }

std::ostream& operator<<(std::ostream& out, Path path) { return out << to_string(path); }

std::ostream& operator<<(std::ostream& out, const Report& report) {
  return out << to_string(report);
}

SolveError::SolveError(const Report& report)
    : std::runtime_error("tiba: " + to_string(report.status) + ": " + report.message),
      status_(report.status) {}

}  // namespace tiba
