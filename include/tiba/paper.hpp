// The matrices of X. Zou's paper, from its closed forms. They are for study: the solver uses the
// same system in better-conditioned unknowns. The unknowns here are V, the solution's values at
// the M + 1 grid points.
#pragma once

#include <Eigen/Core>

#include "tiba/detail/paper_core.hpp"
#include "tiba/tiba.hpp"

namespace tiba::detail {

inline Eigen::MatrixXd square_matrix(const std::vector<double>& entries) {
  const Eigen::Index size = std::lround(std::sqrt(entries.size()));
  return Eigen::Map<const Eigen::MatrixXd>(entries.data(), size, size);
}

inline Eigen::VectorXd column(const std::vector<double>& entries) {
  return Eigen::Map<const Eigen::VectorXd>(entries.data(),
                                           static_cast<Eigen::Index>(entries.size()));
}

}  // namespace tiba::detail

namespace tiba::paper {

struct PhiSystem {
  Eigen::MatrixXd phi;
  Eigen::VectorXd psi;
};

/// Phi V = Psi for one linear second-order equation with two conditions on y and y' at the ends.
/// The grid must give its number of intervals.
template <detail::RelationOrProblem P>
PhiSystem phi_system(const P& problem, const uniform_grid& grid) {
  static_assert(is_linear_v<P>, "tiba: only a linear problem has a Phi system");
  static_assert(detail::Summary<P>::complex_relations == 0,
                "tiba: only a real problem has a Phi system");
  detail::Model model = detail::build_model<detail::Purpose::solve>(problem);
  const detail::PaperSystem system = detail::paper_system(model, grid);
  return {detail::square_matrix(system.phi), detail::column(system.psi)};
}

/// The M + 1 grid points, margins included.
inline Eigen::VectorXd grid_points(detail::Interval interval, const uniform_grid& grid) {
  return detail::column(detail::paper_points(interval, grid));
}

/// A, for which U = A V, on M cells of total length b.
inline Eigen::MatrixXd derivative_matrix(int intervals, double length) {
  return detail::square_matrix(detail::paper_derivative_matrix(intervals, length));
}

inline Eigen::MatrixXd derivative_matrix(detail::Interval interval, const uniform_grid& grid) {
  const std::vector<double> points = detail::paper_points(interval, grid);
  return derivative_matrix(static_cast<int>(points.size()) - 1, points.back() - points.front());
}

template <detail::RelationOrProblem P>
Eigen::MatrixXd derivative_matrix(const P& problem, const uniform_grid& grid) {
  return derivative_matrix(detail::build_model<detail::Purpose::solve>(problem).interval, grid);
}

/// Theta = O diag(1 / K^2) O, of size M - 1.
inline Eigen::MatrixXd theta_matrix(int intervals) {
  return detail::square_matrix(detail::paper_theta_matrix(intervals));
}

}  // namespace tiba::paper
