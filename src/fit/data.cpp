#include "fit/data.hpp"

#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

[[noreturn]] void reject_data(std::initializer_list<std::string_view> reason) {
  throw std::invalid_argument("tiba: " + joined(reason));
}

std::string call_text(const Observable& observable) {
  return joined({"measured(", observable.name, ", ...)"});
}

void validate_list(const Observable& observable, const Vector& list, const char* what,
                   const char* rule, bool (*is_sound)(double)) {
  if (const std::size_t values = observable.data->values.size(); list.size() != values) {
    reject_data({call_text(observable), " has ", std::to_string(list.size()), " ", what, "s but ",
                 std::to_string(values), " values, so entry ",
                 std::to_string(std::min(list.size(), values)), " is incomplete"});
  }
  if (const auto bad = std::find_if_not(list.begin(), list.end(), is_sound); bad != list.end()) {
    reject_data({"the ", what, " of ", entry_text(observable, static_cast<int>(bad - list.begin())),
                 " is ", std::isnan(*bad) ? "NaN" : exact_text(*bad), ", but must be ", rule});
  }
}

}  // namespace

std::string reason_in(const std::exception& error) {
  const std::string_view text = error.what();
  constexpr std::string_view prefix = "tiba: ";
  return std::string(text.substr(text.starts_with(prefix) ? prefix.size() : 0));
}

std::string entry_text(const Observable& observable, int entry) {
  return joined({"entry ", std::to_string(entry), " of ", call_text(observable)});
}

void validate_estimates(std::span<const GivenParameter> givens) {
  for (const GivenParameter& given : givens) {
    const double start = *given.value;
    if (given.is_estimated &&
        !(given.low < given.high && start >= given.low && start <= given.high)) {
      reject_data({"estimate(", given.name, ", ", exact_text(start), ", ", exact_text(given.low),
                   ", ", exact_text(given.high),
                   ") needs a lower bound below the upper one, and a start between them"});
    }
  }
}

void validate_data(const std::vector<Observable>& observables, int estimates) {
  if (estimates == 0 || observables.empty()) {
    reject_data({"fit_to_data needs a parameter to estimate that is not given later, and data"});
  }
  std::size_t total = 0;
  const bool has_sigmas = observables.front().data->sigmas.has_value();
  for (const Observable& observable : observables) {
    const auto& [xs, values, sigmas] = *observable.data;
    if (xs) {
      validate_list(observable, *xs, "point", "a number",
                    [](double at) { return !std::isnan(at); });
    }
    validate_list(observable, values, "value", "finite",
                  [](double value) { return std::isfinite(value); });
    if (sigmas) {
      validate_list(observable, *sigmas, "sigma", "positive and finite",
                    [](double sigma) { return sigma > 0 && std::isfinite(sigma); });
    }
    if (sigmas.has_value() != has_sigmas) {
      reject_data({call_text(has_sigmas ? observable : observables.front()),
                   " has no sigmas, but other data have; give them for all the data or for none"});
    }
    total += values.size();
  }
  if (const std::size_t needed = estimates + (has_sigmas ? 0 : 1); total < needed) {
    reject_data({"too few data: ", call_text(observables.front()),
                 observables.size() > 1 ? " and the others have " : " has ", std::to_string(total),
                 " value(s) for ", std::to_string(estimates), " parameter(s), which need at least ",
                 std::to_string(needed), has_sigmas ? "" : " without sigmas"});
  }
}

std::optional<std::string> point_outside(const std::vector<Observable>& observables,
                                         const Mesh& mesh) {
  const auto [from, to] = mesh.ends();
  for (const Observable& observable : observables) {
    const std::optional<Vector>& xs = observable.data->xs;
    for (int i = 0; xs && i < count(*xs); ++i) {
      if (const double at = (*xs)[i]; (at < from || at > to) && !mesh.contains(at)) {
        return joined({entry_text(observable, i), ", at x = ", exact_text(at),
                       ", is outside the interval [", exact_text(from), ", ", exact_text(to), "]"});
      }
    }
  }
  return std::nullopt;
}

}  // namespace tiba::detail
