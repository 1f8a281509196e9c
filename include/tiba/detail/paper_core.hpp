// The compiled side of <tiba/paper.hpp>.
#pragma once

#include "tiba/detail/model.hpp"

namespace tiba::detail {

/// Matrices by columns. Eigen's types must not cross into the compiled library.
struct PaperSystem {
  std::vector<double> phi;
  std::vector<double> psi;
};

PaperSystem paper_system(Model& model, const uniform_grid& grid);
std::vector<double> paper_points(Interval interval, const uniform_grid& grid);
std::vector<double> paper_derivative_matrix(int cells, double length);
std::vector<double> paper_theta_matrix(int cells);

}  // namespace tiba::detail
