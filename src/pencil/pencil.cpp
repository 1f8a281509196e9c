#include "pencil/pencil.hpp"

#include "pencil/refused.hpp"
#include "system/given_rows.hpp"
#include "system/jacobian.hpp"
#include "verdict/refusals.hpp"
#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

/// With its few solves, a factorization costs so many evaluations.
constexpr double work_per_factorization = 3;
/// One sample of the rounding errors may fall this far short of their true effect.
constexpr double rounding_margin = 4;

}  // namespace

void evaluate_at_eigenvalue(const FiniteProblem& problem, System& system, double eigenvalue) {
  system.set_eigenvalue(eigenvalue);
  if (const Fault fault = system.evaluate(nullptr)) {
    const Outcome refused = fault_outcome(problem, fault);
    throw Refused{refused.status, refused.message};
  }
  if (largest(system.residual) != 0) {
    throw std::invalid_argument(
        "tiba: eigenpairs needs a homogeneous problem, in which every term of every equation "
        "and condition has an unknown function in it; remove the source or the nonzero value");
  }
}

Pencil::Pencil(FiniteProblem& problem, const Vector& edges, const Scales& scales)
    : problem_(problem),
      degree_(std::max(1, problem.model.eigenvalue_degree)),
      real_(Grid(problem.layout, edges)),
      weights_(degree_ + 1) {
  real_.scales = scales;
}

void Pencil::find_varying_partials() {
  const Layout& layout = problem_.layout;
  varying_.assign(layout.partials(), 1);
  for (int index = 0; index < count(layout.slots); ++index) {
    bool same = true;
    for (const System& other : others_) {
      for (int k = 0; k < grid().cell_count() * layout.unknowns && same; ++k) {
        const double* const own = other.partial(k / layout.unknowns, k % layout.unknowns, index);
        same = std::equal(own, own + panel_nodes,
                          sample(0).partial(k / layout.unknowns, k % layout.unknowns, index));
      }
    }
    varying_[index] = same ? 0 : 1;
  }
}

void Pencil::sample_line() {
  if (others_.empty()) {
    evaluate_at_eigenvalue(problem_, others_.emplace_back(grid()), dominant_eigenvalue);
    find_varying_partials();
  }
  weights_[0] = {1.0, 0.0};
  weights_[1] = {Complex(0, shift_.imag() / dominant_eigenvalue), -1 / dominant_eigenvalue};
}

/// Samples at the size of the eigenvalues that matter cost those no accuracy.
void Pencil::sample_polynomial() {
  const double unit = std::max(std::abs(shift_), reach_);
  others_.reserve(degree_);
  for (int m = 0; m <= degree_; ++m) {
    if (m > 0) {
      evaluate_at_eigenvalue(problem_,
                             m > count(others_) ? others_.emplace_back(grid()) : others_[m - 1],
                             shift_.real() + unit * sample_offsets[m]);
    }
    weights_[m] = sample_weights(m, degree_, shift_.imag() / unit);
    for (int k = 1; k <= degree_; ++k) {
      weights_[m][k] *= -integer_power(reach_ / unit, k - 1) / unit;
    }
  }
  find_varying_partials();
}

void Pencil::evaluate(Complex shift, double reach) {
  shift_ = shift;
  reach_ = reach;
  evaluate_at_eigenvalue(problem_, real_.system, shift.real());
  if (degree_ == 1) {
    sample_line();
  } else {
    sample_polynomial();
  }
  if (shift.imag() != 0) {
    combine_samples();
  }
}

void Pencil::combine_samples() {
  if (is_real() && !doubled_) {
    doubled_ = std::make_unique<ComplexForm>(grid());
  } else if (!is_real() && !mixed_) {
    mixed_ = std::make_unique<ComplexOperator>(grid());
  }
  Iterate& iterate = off_axis();
  for (int j = 0; j < count(iterate.scales); ++j) {
    iterate.scales[j] = scales()[j % count(scales())];
  }
  iterate.system.clear();
  for (int m = 0; m <= degree_; ++m) {
    is_real() ? doubled_->add(sample(m), weights_[m][0]) : mixed_->add(sample(m), weights_[m][0]);
  }
}

void Pencil::factor(Complex shift, double reach) {
  if (!problem_.proceed(grid(), unbounded)) {
    throw Refused{Status::inaccurate, stopped_message};
  }
  evaluate(shift, reach);
  (shift.imag() == 0 ? real_ : off_axis()).factor();
  problem_.effort.work += work_per_factorization * active().system.size() / panel_nodes +
                          static_cast<double>(active().system.nonlocal.size());
}

Field Pencil::solve(const Field& rows) const {
  if (!is_real()) {
    Field dofs{active().solve(rows.real), {}};
    complete_field(grid(), dofs);
    return dofs;
  }
  if (shift_.imag() != 0) {
    return doubled_->single_dofs(active().solve(doubled_->doubled_rows(real_.system, rows)));
  }
  return {real_.solve(rows.real), rows.is_complex() ? real_.solve(rows.imaginary) : Vector{}};
}

void Pencil::append_series(Field& state) const {
  const Layout& layout = problem_.layout;
  // Rounding would otherwise let in a little of the conjugate problem.
  if (!is_real()) {
    complete_field(grid(), state, degree_);
  }
  const int dofs = degree_ * grid().size();
  const std::size_t size = dofs + degree_ * grid().cell_count() * layout.unknowns * series_terms;
  for (Vector* const part : {&state.real, &state.imaginary}) {
    if (part->empty()) {
      continue;
    }
    part->resize(size);
    double* out = part->data() + dofs;
    for (int k = 0; k < degree_ * grid().cell_count(); ++k) {
      const Cell& cell = grid().cells[k % grid().cell_count()];
      const double weight = std::sqrt(cell.half_width() / grid().length());
      for (int j = 0; j < layout.unknowns; ++j, out += series_terms) {
        cell.panel().as_series(layout.order(j), &(*part)[grid().offset(k, j)], weight / scales()[j],
                               out);
      }
    }
  }
}

Field Pencil::generic_state(int seed) const {
  Noise noise(seed);
  Field rows{Vector(grid().size()), {}};
  const auto next = [&noise] { return noise.next(); };
  std::generate_n(rows.real.begin(), grid().cell_count() * real_.system.cell_rows(), next);
  for (int c = 0; c < count(real_.system.scalars.conditions); ++c) {
    rows.real[real_.system.condition_row(c)] = next();
  }
  Field dofs = solve(rows);
  scale(dofs, 1 / std::max({largest(dofs.real), largest(dofs.imaginary), near_underflow}));
  // Blocks in proportion would be blind to some eigenvalue for some of the seeds, but not for all.
  return state_of(dofs, shift_ + reach_ * noise.away_from_zero());
}

Field Pencil::state_of(const Field& dofs, Complex value) const {
  Field state = dofs;
  Complex factor = 1;
  for (int k = 1; k < degree_; ++k) {
    factor *= (value - shift_) / reach_;
    Field block{Vector(dofs.size()), {}};
    add_scaled(block, factor, dofs);
    state.real.insert(state.real.end(), block.real.begin(), block.real.end());
    if (state.is_complex() || block.is_complex()) {
      state.imaginary.resize(k * dofs.real.size());
      state.imaginary.insert(state.imaginary.end(), block.imaginary.begin(), block.imaginary.end());
    }
  }
  append_series(state);
  return state;
}

Field Pencil::dofs_of(const Field& state) const {
  Field dofs{Vector(grid().size()), {}};
  add_scaled(dofs, 1, state);
  return dofs;
}

Field Pencil::rows_of(const Field& state) const {
  const int size = grid().size();
  Field rows{Vector(size), {}};
  for (int m = degree_ == 1 ? 1 : 0; m <= degree_; ++m) {
    Field sum{Vector(size), {}};
    for (int k = 0; k < degree_; ++k) {
      add_scaled(sum, weights_[m][k + 1], state, k * size);
    }
    add_relation_terms(sample(m), sum.real, {varying_.data(), varying_.size()}, rows.real);
    if (sum.is_complex() && is_real()) {
      rows.imaginary.resize(size);
      add_relation_terms(sample(m), sum.imaginary, {varying_.data(), varying_.size()},
                         rows.imaginary);
    }
  }
  return rows;
}

std::vector<Field> Pencil::given_rows_of(const Field& dofs) const {
  const int size = grid().size();
  std::vector<Field> all(problem_.model.program.givens.size(), {Vector(size), {}});
  const double unit = std::max(std::abs(shift_), reach_);
  for (int m = 0; m <= (shift_.imag() == 0 ? 0 : degree_); ++m) {
    Field weighted{Vector(size), {}};
    add_scaled(weighted, sample_weights(m, degree_, shift_.imag() / unit)[0], dofs);
    for (const auto part : {&Field::real, &Field::imaginary}) {
      if (part == &Field::imaginary && !(is_real() && weighted.is_complex())) {
        continue;
      }
      const std::vector<Vector> rows =
          given_rows(real_.system, weighted.*part, shift_.real() + unit * sample_offsets[m]);
      for (int g = 0; g < count(all); ++g) {
        (all[g].*part).resize(size);
        add_scaled(all[g].*part, 1, rows[g]);
      }
    }
  }
  return all;
}

Field Pencil::image(const Field& state) const {
  const int size = grid().size();
  Field result = solve(rows_of(state));
  for (const auto part : {&Field::real, &Field::imaginary}) {
    if (degree_ > 1 && !(state.*part).empty()) {
      (result.*part).resize(static_cast<std::size_t>(degree_) * size);
      add_scaled(&(result.*part)[size], 1 / reach_, (state.*part).data(), (degree_ - 1) * size);
    }
  }
  append_series(result);
  return result;
}

void Pencil::orthogonalise(Field& state, std::span<const Field> basis, Complex* shares) const {
  for (int pass = 0; pass < 2 && !basis.empty(); ++pass) {
    for (int j = 0; j < count(basis); ++j) {
      const Complex share = inner(basis[j], state);
      add_scaled(state, -share, basis[j]);
      shares[j] += share;
    }
    // Taking the series afresh keeps them from drifting apart from the dofs.
    append_series(state);
  }
}

double Pencil::rounding_of(const Field& dofs, Complex offset) const {
  const auto change_in = [this](const Vector& part) {
    const Vector forcing = rounding_forcing(active(), part, Rounded::homogeneous_terms, 0);
    return active().norm(active().solve(forcing)) / active().norm(part);
  };
  const double change =
      change_in(shift_.imag() == 0 || !is_real() ? dofs.real : doubled_->doubled_dofs(dofs));
  return rounding_margin * change * std::abs(offset) + 2 * epsilon * std::abs(shift_ + offset);
}

}  // namespace tiba::detail
