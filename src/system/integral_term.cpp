#include "system/integral_term.hpp"

namespace tiba::detail {

IntegralTerm::IntegralTerm(const Grid& grid, const Input& input, const Vector* dofs,
                           std::span<const double> scalars)
    : sources(grid.layout->sources_of(grid.layout->kernel(input.operand))),
      grid_(grid),
      input_(input),
      edges_(grid.tile_edges()),
      series_(sources.size()),
      quadrature(grid.layout->program, grid.layout->kernel(input.operand),
                 input.role != Role::integrate, true, edges_) {
  const int margin = grid.cells.front().basis->margin_tiles;
  limits_ = {edges_[margin], edges_[edges_.size() - 1 - margin]};
  if (!input.whole) {
    limits_ = {std::clamp(input.from, limits_.from, limits_.to),
               std::clamp(input.to, limits_.from, limits_.to)};
  }
  const auto moving = input.role == Role::integrate ? Source::Kind::slot : Source::Kind::slot_at_t;
  for (int i = 0; i < count(sources); ++i) {
    IntegrandInput& argument = quadrature.inputs[i];
    argument.moves = sources[i].kind == moving;
    if (argument.moves && dofs != nullptr) {
      series_[i] = grid.series(grid.layout->slots[sources[i].index], *dofs);
      argument.series = series_[i].data();
    } else if (sources[i].kind == Source::Kind::scalar) {
      argument.value = scalars[sources[i].index];
    }
  }
  const Kernel& kernel = grid.layout->kernel(input.operand);
  if (input.role == Role::integrate && kernel.moving_corner) {
    quadrature.widest_piece = grid.length() / pieces_for_hidden_features;
  }
  if (input.role != Role::integrate) {
    quadrature.look_for_ridges(limits_.from, limits_.to, input.role == Role::volterra);
  }
}

double IntegralTerm::evaluate(double x, double* gradient, Fault& fault, double& relative_error) {
  const Integral result =
      quadrature.integrate(x, limits_.from, input_.role == Role::volterra ? x : limits_.to);
  if (result.trouble != Integral::Trouble::none) {
    fault = {.kind = result.trouble == Integral::Trouble::not_finite ? Fault::Kind::not_finite
                                                                     : Fault::Kind::not_integrable,
             .x = input_.role == Role::integrate ? result.trouble_at : x,
             .t = result.trouble_at,
             .in_integral = input_.role != Role::integrate};
    return 0;
  }
  relative_error = std::max(relative_error, result.relative_error);
  for (int i = 0; i < count(sources); ++i) {
    if (quadrature.inputs[i].moves) {
      grid_.add_gradient(grid_.layout->slots[sources[i].index], quadrature.inputs[i].moments,
                         gradient);
    }
  }
  return result.value;
}

}  // namespace tiba::detail
