#include "entry/validate.hpp"

#include "ends/placing.hpp"
#include "ends/stretched_model.hpp"
#include "infinite/truncation.hpp"
#include "nonlinear/guesses.hpp"
#include "result/access.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// A shorter interval, in units of the rounding of its ends, has too few doubles to refine on.
constexpr double shortest_interval = 1024;

/// The Krylov space grows with the count, and its dense eigenproblem as the cube of that.
constexpr long long most_eigenvalues = 1000;
/// The smallest grid, and the largest, whose matrices take half a gigabyte each.
constexpr int fewest_matrix_cells = 4;
constexpr int most_matrix_cells = 8192;

std::string interval_text(double from, double to) {
  return joined({"[", exact_text(from), ", ", exact_text(to), "]"});
}

void require_inside(Interval interval, double at, const char* what) {
  if (std::isnan(at)) {
    reject(what + std::string(" x = nan is not a number (NaN); check how it was computed"));
  }
  const double slack = rounding_slack(interval.from, interval.to);
  if (!(at >= interval.from - slack && at <= interval.to + slack)) {
    reject(what + (" x = " + exact_text(at)) + " is outside the interval " +
           interval_text(interval.from, interval.to));
  }
}

bool has(std::span<const Symbol> symbols, std::string_view name) {
  return std::any_of(symbols.begin(), symbols.end(),
                     [name](const Symbol& symbol) { return symbol.name == name; });
}

bool has_given(const Model& model, std::string_view name) {
  return std::any_of(model.program.givens.begin(), model.program.givens.end(),
                     [name](const GivenParameter& given) { return given.name == name; });
}

void validate_givens(const Model& model) {
  const std::span<const GivenParameter> givens = model.program.givens;
  for (int g = 0; g < count(givens); ++g) {
    const GivenParameter& given = givens[g];
    const std::string name = written_name({.name = given.name, .part = given.part});
    const char* const word = given.is_estimated ? "estimate(" : "given(";
    if (!std::isfinite(*given.value)) {
      reject(
          joined({word, name, ", ...) needs a finite value, but has ", exact_text(*given.value)}));
    }
    if (!given.is_read && given.part != Part::imaginary &&
        !(given.part == Part::real && givens[g + 1].is_read)) {
      reject(joined({word, name, ", ...) names a parameter that is not in the problem"}));
    }
  }
}

void validate_guesses(const Model& model) {
  for (const GuessKernel& guess : model.guesses) {
    if (has_given(model, guess.name)) {
      reject(joined(
          {"there is a guess for ", guess.name, ", which has its value from given or estimate"}));
    }
    if (!has(model.unknowns, guess.name) && !has(model.parameters, guess.name)) {
      reject("there is a guess for " + std::string(guess.name) + ", which is not in the problem");
    }
  }
  if (model.earlier != nullptr && model.earlier->has_values()) {
    if (std::none_of(model.unknowns.begin(), model.unknowns.end(), [&model](const Symbol& unknown) {
          return earlier_curve(model, unknown.name);
        })) {
      reject("the earlier solution given to guess has none of this problem's unknowns");
    }
  }
}

void validate_stop(const Model& model, int kernel) {
  for (const Input& input : model.program.inputs_of(model.program.kernels[kernel])) {
    if ((!input.places[0].empty() || !input.places[1].empty()) && !has_unknown_end(model)) {
      reject("until evaluates an unknown at a parameter, which is not an end of the interval");
    }
    if (input.operand >= 0) {
      validate_stop(model, input.operand);
    } else if (!has(model.unknowns, input.name) && !has(model.parameters, input.name)) {
      reject(joined({"until reads ", input.name, ", which is not in the problem"}));
    }
  }
}

}  // namespace

void reject(const std::string& reason) { throw std::invalid_argument("tiba: " + reason); }

void validate(Interval interval) {
  if (std::isnan(interval.from) || std::isnan(interval.to)) {
    reject("an end of the interval " + interval_text(interval.from, interval.to) +
           " is not a number (NaN); check how it was computed");
  }
  if (!(interval.from < interval.to)) {
    reject("the interval on(" + exact_text(interval.from) + ", " + exact_text(interval.to) +
           ") is empty or reversed; its left end must be less than its right end");
  }
  if (interval.to - interval.from <
      shortest_interval * rounding_slack(interval.from, interval.to)) {
    reject("the interval " + interval_text(interval.from, interval.to) +
           " is too short for double precision at its position; shift x towards 0");
  }
}

void validate(const Model& model) {
  validate_givens(model);
  if (has_unknown_end(model)) {
    Model first = placed_on(model, starting_intervals(model).front());
    first.unknown_ends = {};
    validate(first);
    return;
  }
  validate(model.interval);
  if (model.tolerance && !(*model.tolerance > 0 && std::isfinite(*model.tolerance))) {
    reject("the tolerance must be positive and finite, but is " + exact_text(*model.tolerance));
  }
  if (model.max_unknowns && !(*model.max_unknowns >= 1)) {
    reject("max_unknowns must be positive, at least 1, but is " + exact_text(*model.max_unknowns));
  }
  for (const double source : model.program.point_sources) {
    require_inside(model.interval, source, "the point source at");
    if (!(source > model.interval.from && source < model.interval.to)) {
      reject("the point source at x = " + exact_text(source) +
             " is at an end of the interval; put it in the condition there");
    }
  }
  for (const Input& input : model.program.inputs) {
    if (input.role == Role::point) {
      require_inside(model.interval, input.from, "the condition or point value at");
    } else if (!input.whole) {
      require_inside(model.interval, input.from, "the limit of integration");
      require_inside(model.interval, input.to, "the limit of integration");
    }
  }
  for (const double point : model.breakpoints) {
    require_inside(model.interval, point, "the breakpoint");
  }
  for (const auto& [from, to] : model.program.data_ranges) {
    const double slack = rounding_slack(from, to);
    if (model.interval.from < from - slack || model.interval.to > to + slack) {
      reject("a table or Function covers only " + interval_text(from, to) + " of the interval " +
             interval_text(model.interval.from, model.interval.to) +
             "; extend it, or say with where(...) what holds outside");
    }
  }
  validate_guesses(model);
}

void validate_for_solve(const Model& model) {
  validate(model);
  if (model.grid && (!is_finite(model.interval) || has_unknown_end(model))) {
    reject("uniform_grid needs a finite interval with known ends; leave it out to use panels");
  }
}

void validate_for_solve_all(const Model& model) {
  validate(model);
  if (model.grid) {
    reject("solve_all works on panels; leave out uniform_grid");
  }
}

void validate_variation(const Model& model, const Variation& variation) {
  const auto [name, from, to] = variation;
  const std::string call =
      joined({"vary(", name, ", ", exact_text(from), ", ", exact_text(to), ")"});
  if (has_given(model, name)) {
    reject(call + " names a parameter that is also given");
  }
  if (!has(model.parameters, name)) {
    reject(call + " names a parameter that is in no equation or condition");
  }
  if (!(from < to || to < from)) {
    reject(call + " needs two different numbers");
  }
  for (const double value : model.recorded) {
    if (!(value >= std::min(from, to) && value <= std::max(from, to)) || std::isinf(value)) {
      reject("record_at(" + exact_text(value) + ") is outside the range of " + call);
    }
  }
}

void validate_for_branches(const Model& model) {
  validate(model);
  if (model.grid) {
    reject("a branch is followed on panels; leave out uniform_grid");
  }
  for (const int stop : model.stops) {
    validate_stop(model, stop);
  }
  if (has_unknown_end(model) && has_features(model)) {
    reject(
        "a branch cannot move an unknown end through data that may have corners or narrow "
        "features; scale x so that the interval is fixed");
  }
}

void validate_for_eigenpairs(const Model& model) {
  validate(model);
  const Spectrum& spectrum = model.spectrum;
  if (!std::isfinite(std::abs(spectrum.shift))) {
    reject("the shift given to nearest must be finite, but is " +
           exact_text(spectrum.shift.real()) +
           (spectrum.shift.imag() == 0 ? "" : " + " + exact_text(spectrum.shift.imag()) + " i"));
  }
  if (spectrum.count < 1 || spectrum.count > most_eigenvalues) {
    reject("eigenpairs needs a count from 1 to " + std::to_string(most_eigenvalues) +
           ", but the count is " + std::to_string(spectrum.count));
  }
  if (model.grid) {
    reject("eigenpairs works on panels; leave out uniform_grid");
  }
}

void validate_matrix_size(int cells) {
  if (cells < fewest_matrix_cells || cells > most_matrix_cells) {
    reject("the paper's dense matrices need uniform_grid.intervals between " +
           std::to_string(fewest_matrix_cells) + " and " + std::to_string(most_matrix_cells));
  }
}

}  // namespace tiba::detail
