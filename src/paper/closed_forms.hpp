// The paper's matrices, from its closed forms and with its symbols. They are stored by columns.
#pragma once

#include "paper/uniform_geometry.hpp"
#include "step/finite_problem.hpp"

namespace tiba::detail {

/// x_0 ... x_M
Vector uniform_points(const UniformGeometry& geometry);

/// A, for which U = A V, on M cells of total length b.
Vector closed_form_a(int cells, double length);

/// Theta = O diag(1 / K^2) O, of size M - 1.
Vector closed_form_theta(int cells);

struct PhiAndPsi {
  Vector phi;
  Vector psi;
};

/// Throws std::invalid_argument unless the problem has the paper's form.
PhiAndPsi closed_form_system(const FiniteProblem& problem, const UniformGeometry& geometry);

}  // namespace tiba::detail
