#include "verdict/far_equations.hpp"

#include "factor/scaling.hpp"
#include "numeric/dense_lu.hpp"
#include "system/conversion.hpp"
#include "system/rates.hpp"
#include "verdict/settling.hpp"

namespace tiba::detail {
namespace {

/// A residual this small beside its terms is their rounding.
constexpr double residual_noise = 16 * epsilon;
/// Beside a double root each step only halves, and this many gain twelve digits.
constexpr int most_steps = 40;
/// Newton's method has converged at a step this far below the drift that is allowed.
constexpr double converged_share = 1e-6;

bool has_integrate(const Layout& layout) {
  return std::any_of(layout.functionals.begin(), layout.functionals.end(), [&layout](int index) {
    return layout.program.inputs[index].role == Role::integrate;
  });
}

bool reads_an_integral(const Layout& layout, int equation) {
  const auto sources = layout.sources_of(layout.equation(equation));
  return std::any_of(sources.begin(), sources.end(),
                     [](const Source& source) { return source.kind == Source::Kind::integral; });
}

}  // namespace

FarEquations::FarEquations(const FiniteProblem& problem, const Profile& profile, int end)
    : layout_(problem.layout),
      profile_(profile),
      direction_(end == 0 ? -1 : 1),
      centre_(centre_of(problem.model.interval)),
      scalars_(profile.parameters.begin(), profile.parameters.end()) {
  reach_ = std::abs((end == 0 ? problem.domain.from : problem.domain.to) - centre_);
  for (const double distance : edge_distances()) {
    inner_ = distance > 0 ? generic_fraction * distance : inner_;
  }
  if (count(layout_.shared) > layout_.parameters || layout_.has_integrals ||
      has_integrate(layout_)) {
    const Grid grid(layout_, profile.unknowns.front()->mesh->edges);
    const Vector dofs = to_dofs(grid, profile);
    Scalars all;
    all.evaluate(grid, &dofs, 0);
    scalars_ = all.values;
  }
  for (const CurvePointer& curve : profile.unknowns) {
    sizes_.push_back(std::max(magnitude(*curve), near_underflow));
  }
}

Vector FarEquations::edge_distances() const {
  Vector distances;
  for (const double edge : profile_.unknowns.front()->mesh->edges) {
    distances.push_back(direction_ * (edge - centre_));
  }
  std::sort(distances.rbegin(), distances.rend());
  return distances;
}

Vector FarEquations::drift(double distance, double e_folds, double allowed) const {
  const double rate = direction_ * e_folds / distance;
  Small<double> slots = slots_at(distance);
  Vector sizes = sizes_;
  for (int j = 0; j < layout_.unknowns; ++j) {
    sizes[j] = std::max(sizes[j], std::abs(slots[layout_.slot(j, 0)]));
  }
  share_sizes(layout_.model, sizes.data(), count(sizes));
  Vector moved(layout_.unknowns);
  double last = unbounded;
  for (int pass = 0; pass < (layout_.model.linear ? 1 : most_steps); ++pass) {
    Pointwise far = equations(distance, slots);
    for (int i = 0; i < layout_.unknowns && layout_.has_integrals; ++i) {
      far.residuals[i] = reads_an_integral(layout_, i) ? 0.0 : far.residuals[i];
    }
    if (largest(far.residuals.data(), layout_.unknowns) == 0) {
      break;
    }
    const Step step = newton_step(far, slots, sizes, rate);
    double size = 0;
    for (int j = 0; j < layout_.unknowns; ++j) {
      const double change = std::abs(step.change[j]) > step.noise[j] ? step.change[j] : 0.0;
      moved[j] += change;
      size = std::max(size, std::abs(change));
    }
    // Steps that grow again have passed the ghost of a double root, where there is no state.
    if (pass > 1 && size > 2 * last) {
      moved.front() = unbounded;
    }
    if (largest(moved) > allowed || size < converged_share * allowed) {
      break;
    }
    last = size;
    for (int index = 0; index < count(slots); ++index) {
      const Slot& slot = layout_.slots[index];
      slots[index] -=
          step.change[slot.unknown] * sizes[slot.unknown] * integer_power(rate, slot.order);
    }
  }
  return moved;
}

IntegrandValue FarEquations::integrand(const Input& integral, double distance,
                                       const Vector& drift) const {
  Small<double> slots = slots_at(distance);
  for (int j = 0; j < count(drift); ++j) {
    double& value = slots[layout_.slot(j, 0)];
    value -= drift[j] * std::max(sizes_[j], std::abs(value));
  }
  const Small<double> fixed = slots_at(inner_);
  return integrand_at(layout_, integral, centre_ + direction_ * distance,
                      {slots.data(), slots.size()}, centre_ + direction_ * inner_,
                      {fixed.data(), fixed.size()}, {scalars_.data(), scalars_.size()});
}

Small<double> FarEquations::rates(double distance) {
  Partials partials = equations(distance, slots_at(distance)).partials;
  if (partials != last_partials_) {
    last_rates_ = growth_over(layout_, partials, direction_);
    last_partials_ = std::move(partials);
  }
  return last_rates_;
}

Small<double> FarEquations::slots_at(double distance) const {
  Small<double> values;
  for (const Slot& slot : layout_.slots) {
    values.push_back(
        value_at(*profile_.unknowns[slot.unknown], centre_ + direction_ * distance, slot.order));
  }
  return values;
}

Pointwise FarEquations::equations(double distance, const Small<double>& slots) const {
  return equations_at(layout_, centre_ + direction_ * distance, {slots.data(), slots.size()},
                      {scalars_.data(), scalars_.size()});
}

FarEquations::Step FarEquations::newton_step(const Pointwise& far, const Small<double>& slots,
                                             const Vector& sizes, double rate) const {
  const int n = layout_.unknowns;
  Vector matrix(static_cast<std::size_t>(n) * n);
  Vector terms(n);
  for (int k = 0; k < count(far.partials); ++k) {
    const int i = k / count(slots);
    const Slot& slot = layout_.slots[k % count(slots)];
    matrix[slot.unknown * n + i] += far.partials[k] * integer_power(rate, slot.order);
    terms[i] += std::abs(far.partials[k] * slots[k % count(slots)]);
  }
  const Vector rows = equilibrate(matrix, sizes);
  const DenseLu lu(std::move(matrix), n);
  Step step{Vector(n), Vector(n)};
  for (int i = 0; i < n; ++i) {
    Vector column(n);
    column[i] = rows[i];
    lu.solve(column);
    for (int j = 0; j < n; ++j) {
      step.change[j] += column[j] * far.residuals[i];
      step.noise[j] +=
          std::abs(column[j]) * residual_noise * (terms[i] + std::abs(far.residuals[i]));
    }
  }
  return step;
}

bool integrates_to(const Input& input, int end) {
  const double at = end == 0 ? -unbounded : unbounded;
  return input.role == Role::fredholm || (input.role == Role::volterra && end == 0) ||
         (input.role == Role::integrate && (input.whole || input.from == at || input.to == at));
}

}  // namespace tiba::detail
