#include "paper/closed_forms.hpp"

#include <numbers>

#include "paper/uniform_basis.hpp"
#include "verdict/refusals.hpp"

namespace tiba::detail {
namespace {

using std::numbers::pi;

void require_papers_form(const Layout& layout) {
  bool fits = layout.unknowns == 1 && layout.states == 2 && layout.parameters == 0 &&
              layout.shared.empty() && !layout.has_integrals && layout.cuts.empty();
  for (const int index : layout.functionals) {
    const Input& input = layout.program.inputs[index];
    const Interval& ends = layout.model.interval;
    fits = fits && input.role == Role::point && (input.from == ends.from || input.from == ends.to);
    for (const Source& source : layout.sources_of(layout.kernel(input.operand))) {
      fits = fits && source.kind == Source::Kind::slot && source.index < 2;
    }
  }
  if (!fits) {
    throw std::invalid_argument(
        "tiba: phi_system needs y'' = p y' + q y + r with two conditions on y and y' at the ends");
  }
}

/// The paper's d_i1 ... d_i4, then the right side, from what the conditions make of the four
/// Hermite cubics.
std::array<std::array<double, 5>, 2> condition_weights(const FiniteProblem& problem) {
  const Grid panel(problem.layout, {problem.domain.from, problem.domain.to});
  Scalars scalars;
  scalars.evaluate(panel, nullptr, 0);
  const double half = panel.cells[0].half_width();
  const std::array<std::array<double, 4>, 4> cubics{
      {{2, -3, 0, 1}, {half, -half, -half, half}, {2, 3, 0, -1}, {-half, -half, half, half}}};
  std::array<std::array<double, 5>, 2> weights{};
  for (int k = 0; k < 4; ++k) {
    Vector dofs;
    for (const double node : panel.cells[0].basis->nodes) {
      dofs.push_back((2 * cubics[k][2] + 6 * cubics[k][3] * node) / 4);
    }
    dofs.insert(dofs.end(), {cubics[k][1] / 4, cubics[k][0] / 4});
    for (int c = 0; c < 2; ++c) {
      weights[c][k] = scalars.conditions[c].times(panel, dofs);
      weights[c][4] = -scalars.conditions[c].value;
    }
  }
  return weights;
}

}  // namespace

Vector uniform_points(const UniformGeometry& geometry) {
  const Interval interval = geometry.inner;
  Vector points;
  for (int k = 0; k <= geometry.cells; ++k) {
    points.push_back(interval.from + (k - geometry.margin) * geometry.cell_width());
  }
  points[geometry.cells - geometry.margin] = interval.to;
  return points;
}

Vector closed_form_a(int cells, double length) {
  const auto cot = [cells](int k) {
    return k % (2 * cells) == 0 ? 0.0 : 1 / std::tan(pi * k / (2 * cells));
  };
  const int size = cells + 1;
  Vector a(static_cast<std::size_t>(size) * size);
  // The paper's first and last rows are its middle rows at i = 0 and i = M.
  for (int i = 0; i <= cells; ++i) {
    double& first = a[i];
    double& last = a[cells * size + i];
    first = -1 / length;
    last = 1 / length;
    for (int k = 1; k < cells; ++k) {
      const double term =
          pi / (2 * length) * ((i + k) % 2 == 0 ? 1 : -1) * (cot(k + i) + cot(k - i));
      a[k * size + i] = -term;
      first += term * (cells - k) / cells;
      last += term * k / cells;
    }
  }
  return a;
}

Vector closed_form_theta(int cells) {
  // A product of two sines is a difference of cosines, so 2M sums serve for every entry.
  Vector sums(2 * static_cast<std::size_t>(cells));
  for (int d = 0; d < count(sums); ++d) {
    for (int k = cells - 1; k >= 1; --k) {
      sums[d] += std::cos(pi * (k * d % (2 * cells)) / cells) / (1.0 * k * k * cells);
    }
  }
  Vector theta;
  for (int j = 1; j < cells; ++j) {
    for (int i = 1; i < cells; ++i) {
      theta.push_back(sums[std::abs(i - j)] - sums[i + j]);
    }
  }
  return theta;
}

PhiAndPsi closed_form_system(const FiniteProblem& problem, const UniformGeometry& geometry) {
  require_papers_form(problem.layout);
  const UniformBasis basis(geometry);
  System system(uniform_cell(problem.layout, geometry, basis));
  if (const Fault fault = system.evaluate(nullptr)) {
    throw SolveError(
        {.status = Status::not_finite, .message = fault_outcome(problem, fault).message});
  }
  const int cells = geometry.cells;
  const int size = cells + 1;
  const double b = geometry.outer().to - geometry.outer().from;
  const Vector a = closed_form_a(cells, b);
  const Vector theta = closed_form_theta(cells);
  PhiAndPsi made{Vector(a.size()), Vector(size)};
  for (int j = 1; j < cells; ++j) {
    const double leading = system.partial(0, 0, 2)[j - 1];
    const double p = -system.partial(0, 0, 1)[j - 1] / leading;
    const double q = -system.partial(0, 0, 0)[j - 1] / leading;
    const double r = -system.residual[j - 1] / leading;
    const double* const theta_column = &theta[static_cast<std::size_t>(j - 1) * (cells - 1)];
    add_scaled(&made.psi[1], -r, theta_column, cells - 1);
    for (int k = 0; k <= cells; ++k) {
      add_scaled(&made.phi[k * size + 1], p * a[k * size + j] + (k == j ? q : 0.0), theta_column,
                 cells - 1);
    }
    made.phi[j] -= pi * pi / (b * b) * (cells - j) / cells;
    made.phi[cells * size + j] -= pi * pi / (b * b) * j / cells;
    made.phi[j * size + j] += pi * pi / (b * b);
  }
  const auto weights = condition_weights(problem);
  const int s = geometry.margin;
  const int e = cells - geometry.margin;
  for (const int c : {0, 1}) {
    const auto& d = weights[c];
    for (int k = 0; k <= cells; ++k) {
      made.phi[k * size + c * cells] = (k == s ? d[0] : 0.0) + d[1] * a[k * size + s] +
                                       (k == e ? d[2] : 0.0) + d[3] * a[k * size + e];
    }
    made.psi[static_cast<std::size_t>(c) * cells] = d[4];
  }
  return made;
}

}  // namespace tiba::detail
