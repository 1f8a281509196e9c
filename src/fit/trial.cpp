#include "fit/trial.hpp"

#include "fit/data.hpp"
#include "result/access.hpp"

namespace tiba::detail {
namespace {

/// Rows that fit in the fastest cache, with a few columns.
constexpr int block_rows = 512;

Solution in_focus(const Solution& solution, int given) {
  auto answer = std::make_shared<Answer>(Access::answer(solution));
  answer->given_in_focus = given;
  return Access::solution(std::move(answer), solution.report());
}

/// What its error is relative to.
double size_of(const Reading& reading) {
  if (const double* const number = std::get_if<double>(&reading)) {
    return std::abs(*number);
  }
  const Curve& curve = Access::curve(std::get<Function>(reading));
  return curve.notes ? curve.notes->scale : magnitude(curve);
}

/// Adds the rows of one set of data. `readings` are the sensitivities, and then the value.
void add_rows(Trial& trial, const Observable& observable, const std::vector<Reading>& readings) {
  const DataPoints& data = *observable.data;
  double squared_weights = 0;
  Vector block;
  for (int first = 0; first < count(data.values); first += block_rows) {
    const int rows = std::min(block_rows, count(data.values) - first);
    block.resize(readings.size() * rows);
    for (int k = 0; k < count(readings); ++k) {
      read_at(readings[k], data, first, rows, &block[k * rows]);
    }
    add_scaled(&block[trial.size() * rows], -1, &data.values[first], rows);
    for (int i = 0; i < rows; ++i) {
      const double weight = data.sigmas ? 1 / (*data.sigmas)[first + i] : 1.0;
      squared_weights += weight * weight;
      for (int k = 0; k < count(readings); ++k) {
        if (!std::isfinite(block[k * rows + i] *= weight)) {
          trial.failure =
              "the model or its sensitivity is not finite at " + entry_text(observable, first + i);
          return;
        }
      }
    }
    trial.reduced.add(block);
  }
  for (int k = 0; k < count(readings); ++k) {
    double& norm = k < trial.size() ? trial.full_norms[k] : trial.full_fitted_norm;
    norm = std::hypot(norm, std::sqrt(squared_weights) * size_of(readings[k]));
  }
}

}  // namespace

double Trial::misfit() const {
  double norm = 0;
  for (int row = 0; row <= size(); ++row) {
    norm = std::hypot(norm, reduced.at(row, size()));
  }
  return norm;
}

void read_at(const Reading& reading, const DataPoints& data, int first, int size, double* out) {
  const Function* const function = std::get_if<Function>(&reading);
  if (function != nullptr && data.xs) {
    std::copy_n((*function)(std::span(*data.xs).subspan(first, size)).begin(), size, out);
  } else {
    std::fill_n(out, size, std::get<double>(reading));
  }
}

Trial make_trial(const std::vector<Observable>& observables, const std::vector<int>& estimated,
                 Vector values, Solution solution) {
  Trial trial{std::move(values), std::move(solution)};
  const Answer& answer = Access::answer(trial.solution);
  trial.reduced = RowReduction(trial.size() + 1);
  trial.full_norms.resize(trial.size());
  std::vector<Solution> focused;
  for (const int given : estimated) {
    focused.push_back(in_focus(trial.solution, given));
    for (const CurvePointer& curve : answer.givens[given].sensitivity.unknowns) {
      trial.jacobian_error = std::max(trial.jacobian_error, curve->accuracy);
    }
  }
  for (int set = 0; set < count(observables) && trial.failure.empty(); ++set) {
    const Observable& observable = observables[set];
    std::vector<Reading> readings;
    readings.reserve(focused.size() + 1);
    for (const Solution& each : focused) {
      readings.push_back(observable.sensitivity(each));
    }
    readings.push_back(observable.value(trial.solution));
    add_rows(trial, observable, readings);
  }
  if (trial.failure.empty() && !std::isfinite(trial.misfit() * trial.misfit())) {
    trial.failure = "the sum of squares overflows; rescale the data, or start nearer to them";
  }
  return trial;
}

}  // namespace tiba::detail
