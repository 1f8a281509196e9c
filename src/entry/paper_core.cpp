#include "tiba/detail/paper_core.hpp"

#include "entry/validate.hpp"
#include "paper/closed_forms.hpp"

namespace tiba::detail {
namespace {

UniformGeometry checked_geometry(Interval interval, const uniform_grid& grid) {
  validate(interval);
  validate_matrix_size(grid.intervals.value_or(0));
  return {interval, grid, grid.intervals.value_or(0)};
}

}  // namespace

PaperSystem paper_system(Model& model, const uniform_grid& grid) {
  validate(model);
  const UniformGeometry geometry = checked_geometry(model.interval, grid);
  Effort effort;
  PhiAndPsi made = closed_form_system(FiniteProblem(model, model.interval, effort), geometry);
  return {std::move(made.phi), std::move(made.psi)};
}

std::vector<double> paper_points(Interval interval, const uniform_grid& grid) {
  return uniform_points(checked_geometry(interval, grid));
}

std::vector<double> paper_derivative_matrix(int cells, double length) {
  validate_matrix_size(cells);
  validate({0, length});
  return closed_form_a(cells, length);
}

std::vector<double> paper_theta_matrix(int cells) {
  validate_matrix_size(cells);
  return closed_form_theta(cells);
}

}  // namespace tiba::detail
