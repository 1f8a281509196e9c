#include "pencil/perturbation.hpp"

#include "pencil/eigenspace.hpp"

namespace tiba::detail {

Perturbation perturbation_of(Pencil& pencil, Complex expected, double gap, double accuracy) {
  pencil.factor(expected, gap);
  Eigenspace space = nearest_eigenspace(pencil, {pencil.generic_state(0)}, gap);
  if (space.pairs.empty()) {
    return {};
  }
  GridPair& pair = space.pairs.front();
  if (std::abs(pair.offset) > accuracy * gap) {
    pencil.factor(pair.value, gap);
  }
  const auto state_of = [&pencil](const Field& dofs) {
    return pencil.state_of(dofs, pencil.shift());
  };
  const Field mode = state_of(pair.dofs);
  const Complex square = pencil.inner(mode, mode);
  const auto share_in = [&](const Field& dofs) {
    return pencil.inner(mode, state_of(dofs)) / square;
  };
  const auto rows_for = [&](Complex of_value) {
    Field scaled{Vector(mode.size()), {}};
    add_scaled(scaled, of_value, mode);
    return pencil.rows_of(scaled);
  };
  // Rounding decides the huge number, and in a real form it treats the two parts differently.
  const Complex by_real = share_in(pencil.solve(rows_for(1)));
  const bool is_real = pencil.is_real() && pencil.shift().imag() == 0;
  const Complex by_imaginary =
      is_real ? Complex(0, 1) : share_in(pencil.solve(rows_for({0, 1}))) / by_real;
  Perturbation found{std::move(pair.dofs), {}};
  for (const Field& own_rows : pencil.given_rows_of(found.mode)) {
    PairRate& rate = found.rates.emplace_back();
    const Complex share = share_in(pencil.solve(own_rows)) / by_real;
    const double imaginary = share.imag() / by_imaginary.imag();
    rate.of_value = {share.real() - imaginary * by_imaginary.real(), imaginary};
    // The huge parts must cancel before the solve, whose rounding they would swamp.
    Field rows = rows_for(rate.of_value);
    add_scaled(rows, -1, own_rows);
    rate.of_mode = pencil.solve(rows);
    add_scaled(rate.of_mode, -share_in(rate.of_mode), found.mode);
    rate.mode_rate = pencil.norm(state_of(rate.of_mode)) / pencil.norm(mode);
  }
  return found;
}

}  // namespace tiba::detail
