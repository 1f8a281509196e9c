#include "system/rates.hpp"

#include <complex>

#include "numeric/growth_rates.hpp"
#include "numeric/outer_eigenvalues.hpp"

namespace tiba::detail {
namespace {

using Polynomial = Small<double, 12>;  // monic: the coefficients after the first, highest first
using Matrix = Small<double, 64>;      // by rows

/// A mode is a wave if it turns this many radians for each e-fold, so that most of a cycle shows.
constexpr double wave_ratio = 4;
/// Placing edges needs a root to 1%. A tiny root is settled once its step is small beside the
/// largest root or beside the rate that the caller finds negligible.
constexpr double squared_root_accuracy = 1e-4;
constexpr double settled_beside_largest = 1e-6;
constexpr double settled_beside_negligible = 0.02;
/// Repeated roots converge only linearly, and are close enough after this many passes.
constexpr int most_passes = 60;
constexpr int lone_root_passes = 3;

/// A real part this small beside the root is rounding.
constexpr double cancelled = 100 * epsilon;

/// The characteristic polynomial of a larger system is dear, and its roots have no digits.
constexpr int most_states_by_polynomial = 8;

void include(Rates& rates, std::complex<double> root) {
  rates.growing = std::max(rates.growing, root.real());
  rates.decaying = std::max(rates.decaying, -root.real());
  if (std::abs(root.imag()) > std::max(rates.oscillating, wave_ratio * std::abs(root.real()))) {
    rates.oscillating = std::abs(root.imag());
    rates.damping = std::abs(root.real());
  }
}

/// The root beyond `radius`, if Pellet's theorem shows that it is the only one and it is found at
/// once. That is the usual state of a stiff equation.
template <class Coefficients>
auto lone_large_root(const Coefficients& polynomial, double radius) {
  using Number = typename Coefficients::value_type;
  double others = 0;
  for (int k = count(polynomial) - 1; k > 0; --k) {
    others = (others + std::abs(polynomial[k])) / radius;
  }
  Number root = -polynomial[0];
  for (int pass = 0; pass < lone_root_passes && std::abs(polynomial[0]) > radius + others; ++pass) {
    const Number inverse = 1.0 / root;
    Number rest = 0;
    for (int k = count(polynomial) - 1; k > 0; --k) {
      rest = (rest + polynomial[k]) * inverse;
    }
    const Number last = std::exchange(root, -polynomial[0] - rest);
    if (std::norm(root - last) < squared_root_accuracy * std::norm(root)) {
      return std::optional(root);
    }
  }
  return std::optional<Number>();
}

/// Two or three digits of each root, by the Durand-Kerner iteration.
template <class Coefficients>
void include_roots(Rates& rates, Coefficients polynomial, double negligible) {
  const int degree = count(polynomial);
  bool large = false;
  for (int k = 0; k < degree; ++k) {
    large = large || std::abs(polynomial[k]) > integer_power(negligible, k + 1);
  }
  if (!large) {
    return;
  }
  if (const auto lone = lone_large_root(polynomial, negligible)) {
    include(rates, *lone);
    return;
  }
  double radius = 0;
  for (int k = 0; k < degree; ++k) {
    radius = std::max(radius, std::pow(std::abs(polynomial[k]), 1.0 / (k + 1)));
  }
  Small<std::complex<double>> roots{{0.4, 0.9}};
  for (int k = 0; k < degree; ++k) {
    polynomial[k] /= integer_power(radius, k + 1);
    roots.push_back(roots.back() * roots.front());
  }
  roots.pop_back();
  const double settled =
      std::max(settled_beside_largest, settled_beside_negligible * negligible / radius);
  for (int pass = 0, moving = 1; pass < most_passes && moving > 0; ++pass) {
    moving = 0;
    for (auto& root : roots) {
      std::complex<double> value = 1;
      std::complex<double> slope = 1;
      for (int k = 0; k < degree; ++k) {
        value = value * root + polynomial[k];
        slope *= &roots[k] == &root ? 1.0 : root - roots[k];
      }
      const std::complex<double> step =
          value * std::conj(slope) / (std::norm(slope) + near_underflow);
      root -= step;
      moving +=
          std::norm(step) > settled * settled + squared_root_accuracy * std::norm(root) ? 1 : 0;
    }
  }
  for (const auto& root : roots) {
    include(rates, root * radius);
  }
}

/// The characteristic polynomial of the first-order form, by Faddeev and LeVerrier.
Polynomial characteristic(const Layout& layout, const Matrix& highest) {
  const int size = layout.states;
  Matrix power(static_cast<std::size_t>(size) * size);
  Polynomial polynomial;
  for (double last = 1; count(polynomial) < size; polynomial.push_back(last)) {
    for (int s = 0; s < size; ++s) {
      power[s * size + s] += last;
    }
    Matrix product(power.size());
    last = 0;
    for (const Slot& slot : layout.slots) {
      const int state = layout.state_index(slot);
      if (slot.depth > 1) {
        std::copy_n(&power[(state + 1) * size], size, &product[state * size]);
      }
      for (int index = 0; index < count(layout.slots) && slot.depth == 1; ++index) {
        const Slot& other = layout.slots[index];
        if (other.depth > 0) {
          add_scaled(&product[state * size], highest[slot.unknown * count(layout.slots) + index],
                     &power[layout.state_index(other) * size], size);
        }
      }
      last -= slot.depth > 0 ? product[state * size + state] / (count(polynomial) + 1) : 0.0;
    }
    power.swap(product);
  }
  return polynomial;
}

/// From the coefficients of an equation, the lowest first.
Small<Complex> monic(const Small<Complex>& coefficients) {
  const Complex leading = coefficients.back();
  const Complex inverse = leading.imag() == 0 ? 1 / leading.real() : 1.0 / leading;
  Small<Complex> polynomial;
  for (int k = count(coefficients) - 2; k >= 0; --k) {
    polynomial.push_back(coefficients[k] * inverse);
  }
  return polynomial;
}

/// Of a monic polynomial of degree two or less. A small root keeps its digits beside a large one.
Small<Complex, 2> low_roots(const Small<Complex>& polynomial) {
  if (polynomial.size() < 2) {
    return polynomial.empty() ? Small<Complex, 2>{} : Small<Complex, 2>{-polynomial[0]};
  }
  const Complex mean = -polynomial[0] / 2.0;
  const Complex spread = std::sqrt(mean * mean - polynomial[1]);
  if (mean == 0.0) {
    return {spread, -spread};
  }
  const Complex fast = (std::conj(mean) * spread).real() < 0 ? mean - spread : mean + spread;
  return {fast, polynomial[1] / fast};
}

/// Of r^2 - trace r + product.
Rates quadratic_rates(double trace, double product) {
  Rates rates{.trace = trace, .overflows = !(std::isfinite(trace) && std::isfinite(product))};
  const double mean = trace / 2;
  const double discriminant = mean * mean - product;
  if (discriminant <= 0) {
    include(rates, {mean, std::sqrt(-discriminant)});
  } else {
    const double fast = mean + std::copysign(std::sqrt(discriminant), mean);
    include(rates, fast);
    include(rates, product / fast);
  }
  return rates;
}

Rates sparse_rates(const Layout& layout, const Partials& partials, double negligible) {
  const std::optional<SparseMatrix> matrix = sparse_first_order_form(layout, partials);
  Rates rates{.solvable = matrix.has_value()};
  if (!matrix) {
    return rates;
  }
  for (const auto& [row, column, value] : matrix->entries) {
    rates.trace += row == column ? value : 0.0;
    rates.overflows = rates.overflows || !std::isfinite(value * value);
  }
  if (!rates.overflows && std::isfinite(negligible)) {
    for (const auto& [value, is_sharp] : outer_eigenvalues(*matrix, negligible)) {
      include(rates, is_sharp ? value : value.real());
    }
  }
  return rates;
}

Rates complex_rates(const Small<Complex>& coefficients, double negligible) {
  Rates rates{.solvable = coefficients.back() != 0.0};
  if (!rates.solvable || coefficients.size() == 1) {
    return rates;
  }
  const Small<Complex> polynomial = monic(coefficients);
  rates.trace = -polynomial[0].real();
  rates.overflows = std::any_of(polynomial.begin(), polynomial.end(),
                                [](Complex c) { return !std::isfinite(c.real() + c.imag()); });
  if (polynomial.size() > 2) {
    include_roots(rates, polynomial, negligible);
    return rates;
  }
  for (const Complex root : low_roots(polynomial)) {
    include(rates, root);
  }
  return rates;
}

}  // namespace

Small<double> growth_over(const Layout& layout, const Partials& partials, double distance) {
  const Small<Complex> coefficients = complex_coefficients(layout, partials);
  if (coefficients.empty() || layout.order(0) > 2) {
    Partials matrix = first_order_form(layout, partials);
    std::transform(matrix.begin(), matrix.end(), matrix.begin(),
                   [distance](double entry) { return distance * entry; });
    return growth_rates({matrix.data(), matrix.size()}, layout.states);
  }
  Small<double> rates;
  for (const Complex root : low_roots(monic(coefficients))) {
    const bool is_rounding = std::abs(root.real()) < cancelled * std::abs(root.imag());
    rates.insert(rates.end(), 2, is_rounding ? 0.0 : distance * root.real());
  }
  if (!all_finite(rates.data(), count(rates))) {
    return {};
  }
  std::sort(rates.begin(), rates.end(), std::greater{});
  return rates;
}

Rates local_rates(const System& system, int cell, int node, double negligible) {
  const Layout& layout = system.layout();
  if (layout.unknowns > 1 || layout.states != 2) {
    return local_rates(layout, partials_at(system, cell, node), negligible);
  }
  const double leading = system.partial(cell, 0, 2)[node];
  return leading == 0 ? Rates{.solvable = false}
                      : quadratic_rates(-system.partial(cell, 0, 1)[node] / leading,
                                        system.partial(cell, 0, 0)[node] / leading);
}

std::optional<double> sum_of_rates(const System& system, int cell, int node) {
  const Layout& layout = system.layout();
  if (layout.unknowns == 1) {
    const double leading = system.partial(cell, 0, layout.states)[node];
    const double next = layout.states > 0 ? system.partial(cell, 0, layout.states - 1)[node] : 0.0;
    return leading == 0 ? std::nullopt : std::optional(-next / leading);
  }
  if (layout.is_complex_scalar()) {
    const Rates rates = local_rates(system, cell, node, unbounded);
    return rates.solvable ? std::optional(rates.trace) : std::nullopt;
  }
  const Partials highest = solved_for_highest(layout, partials_at(system, cell, node));
  if (highest.empty()) {
    return std::nullopt;
  }
  double sum = 0;
  for (int j = 0; j < layout.unknowns; ++j) {
    if (layout.order(j) > 0) {
      sum += highest[j * count(layout.slots) + layout.slot(j, layout.order(j) - 1)];
    }
  }
  return sum;
}

bool is_solvable_in(const System& system, int cell) {
  const int nodes = system.grid.nodes;
  return sum_of_rates(system, cell, nodes / 2) || sum_of_rates(system, cell, 1) ||
         sum_of_rates(system, cell, nodes - 2);
}

Rates local_rates(const Layout& layout, const Partials& partials, double negligible) {
  if (layout.is_complex_scalar()) {
    if (const Small<Complex> coefficients = complex_coefficients(layout, partials);
        !coefficients.empty()) {
      return complex_rates(coefficients, negligible);
    }
  }
  if (layout.unknowns > 2 && layout.states > most_states_by_polynomial) {
    return sparse_rates(layout, partials, negligible);
  }
  Rates rates;
  Polynomial polynomial;
  if (layout.unknowns == 1) {
    const double leading = partials[layout.states];
    rates.solvable = leading != 0;
    for (int k = layout.states - 1; k >= 0 && rates.solvable; --k) {
      polynomial.push_back(partials[k] / leading);
    }
  } else if (const Matrix highest = solved_for_highest(layout, partials); highest.empty()) {
    rates.solvable = false;
  } else {
    polynomial = characteristic(layout, highest);
  }
  if (polynomial.empty()) {
    return rates;
  }
  if (polynomial.size() <= 2) {
    return quadratic_rates(-polynomial[0], polynomial.size() == 2 ? polynomial[1] : 0.0);
  }
  rates.trace = -polynomial[0];
  rates.overflows = !all_finite(polynomial.data(), count(polynomial));
  include_roots(rates, polynomial, negligible);
  return rates;
}

}  // namespace tiba::detail
