// Random requests to problems whose whole spectrum is known in closed form.
#include <algorithm>
#include <map>

#include "cases/random_function.hpp"
#include "complex_support.hpp"
#include "spectrum/spectra.hpp"

// More can be asked for at compile time.
#ifndef TIBA_SPECTRUM_TRIALS
#define TIBA_SPECTRUM_TRIALS 12
#endif

namespace {

using manufactured::Random;
using Request = detail::Spectrum;

/// More than any request reaches.
constexpr int listed = 400;

struct Known {
  Values values;  // with their multiplicities
  std::function<EigenpairList(Request, double)> solve;
  int highest = 40;  // the index near which a shift may lie
  bool has_left_end = true;
  bool piles_up = false;  // above the values listed
  Status when_exhausted = Status::no_solution;
};

template <class... Parts>
auto solver_for(const Parts&... parts) {
  return [parts...](Request request, double accuracy) {
    return try_eigenpairs(parts..., request, tolerance(accuracy));
  };
}

double length_unit(Random& random) { return random.power_of_ten(-3, 3); }

/// Compilers evaluate the arguments of a call in different orders, so the parts are drawn in turn.
Complex complex_within(Random& random, double real, double imaginary) {
  const double second = random.between(-imaginary, imaginary);
  return {random.between(-real, real), second};
}

Known drifting_string(Random& random) {
  const double length = length_unit(random);
  const double from = length * random.between(-3, 3);
  const double drift = random.between(-20, 20) / length;
  const double weight = random.sign() * random.power_of_ten(-4, 4);
  const double offset = random.between(-300, 300) / (length * length);
  return {values_of(1, listed,
                    [=](double n) {
                      return (std::pow(n * pi / length, 2) + drift * drift / 4 + offset) / weight;
                    }),
          solver_for(-d2(y) + drift * d1(y) + offset * y == weight * k * y,
                     fixed_ends(from, from + length)),
          300, weight > 0};
}

Known euler_string(Random& random) {
  const double end = random.power_of_ten(0.2, 5);
  return {
      values_of(1, listed, [=](double n) { return 0.25 + std::pow(n * pi / std::log(end), 2); }),
      solver_for(-d1(x * x * d1(y)) == k * y, fixed_ends(1, end)), 100};
}

Known trigonometric_well(Random& random) {
  const double left_power = random.between(1, 6);
  const double right_power = random.between(1, 6);
  const auto potential = left_power * (left_power - 1) / pow(sin(x), 2) +
                         right_power * (right_power - 1) / pow(cos(x), 2);
  return {
      values_of(0, listed, [=](double n) { return std::pow(left_power + right_power + 2 * n, 2); }),
      solver_for(-d2(y) + potential * y == k * y, fixed_ends(0, pi / 2))};
}

Known oscillator(Random& random) {
  const double s = length_unit(random);
  const double centre = random.chance(0.5) ? 0 : s * random.between(-30, 30);
  const double offset = random.between(-40, 10);
  return {values_of(0, listed, [=](double n) { return 2 * n + 1 + offset; }),
          solver_for(-s * s * d2(y) + (pow((x - centre) / s, 2) + offset) * y == k * y,
                     fixed_ends(-infinity, infinity)),
          300};
}

Known hydrogen(Random& random) {
  const double charge = length_unit(random);
  const double l = random.chance(0.5) ? random.below(4) : random.between(0, 20);
  return {values_of(1, listed, [=](double n) { return -std::pow(charge / (n + l), 2); }),
          solver_for(-d2(y) + (l * (l + 1) / (x * x) - 2 * charge / x) * y == k * y,
                     fixed_ends(0, infinity)),
          150, true, true};
}

Known morse(Random& random) {
  const double a = length_unit(random);
  const double depth = random.between(0.6, 40);
  const auto potential = a * a * depth * depth * (exp(-2 * a * x) - 2 * exp(-a * x));
  return {values_of(0, static_cast<int>(std::ceil(depth - 0.5)),
                    [=](double n) { return -std::pow(a * (depth - n - 0.5), 2); }),
          solver_for(-d2(y) + potential * y == k * y, fixed_ends(-infinity, infinity))};
}

Values sech_levels(double strength, double edge) {
  return values_of(0, static_cast<int>(std::ceil(strength)),
                   [=](double n) { return edge - std::pow(strength - n, 2); });
}

/// A whole strength has a resonance at the edge, and one just above it a very weakly bound state.
double draw_strength(Random& random) {
  return 1 + random.below(8) + (random.chance(0.3) ? 0 : random.power_of_ten(-3, -0.01));
}

Known sech_well(Random& random) {
  const double strength = draw_strength(random);
  const double edge = random.chance(0.5) ? 0 : random.between(-5, 30);
  return {sech_levels(strength, edge),
          solver_for(-d2(y) + (edge - strength * (strength + 1) / pow(cosh(x), 2)) * y == k * y,
                     fixed_ends(-infinity, infinity))};
}

Known ring(Random& random) {
  const double length = length_unit(random);
  const double drift = random.chance(0.5) ? 0 : random.between(-10, 10) / length;
  return {values_of(1, listed,
                    [=](double n) {
                      const double wave = std::pow(-1, n) * std::floor(n / 2) * 2 * pi / length;
                      return Complex(wave * wave, drift * wave);
                    }),
          solver_for(-d2(y) + drift * d1(y) == k * y, on(0, length), y(0) == y(length),
                     d1(y)(0) == d1(y)(length))};
}

Known loaded_beam(Random& random) {
  const double length = length_unit(random);
  const double load = random.between(-1, 1) * random.power_of_ten(0, 3) / (length * length);
  return {values_of(1, listed,
                    [=](double n) {
                      const double square = std::pow(n * pi / length, 2);
                      return square * (square - load);
                    }),
          solver_for(d4(y) + load * d2(y) == k * y, fixed_ends(0, length), d2(y)(0) == 0,
                     d2(y)(length) == 0)};
}

Known coupled_strings(Random& random) {
  const double stiffness = random.chance(0.3) ? 1 : random.power_of_ten(-1, 1);
  const double forth = random.power_of_ten(-6, 6);
  const double product = random.between(-1, 1) * random.power_of_ten(-1, 3);
  return {values_of(2, 3 * listed,
                    [=](double index) {
                      const double square = std::pow(std::floor(index / 2), 2);
                      const double half_gap = (stiffness - 1) * square / 2;
                      return (stiffness + 1) * square / 2 +
                             std::pow(-1, index) *
                                 std::sqrt(Complex(half_gap * half_gap + product));
                    }),
          solver_for(-d2(u) + forth * v == k * u, -stiffness * d2(v) + product / forth * u == k * v,
                     on(0, pi), u(0) == 0, u(pi) == 0, v(0) == 0, v(pi) == 0)};
}

Known damped_string(Random& random) {
  const double unit = length_unit(random);
  const double damping = random.between(0, 6);
  return {
      values_of(2, listed,
                [=](double index) {
                  const double n = std::floor(index / 2);
                  return unit *
                         (std::pow(-1, index) * std::sqrt(Complex(damping * damping - n * n)) -
                          damping);
                }),
      solver_for(unit * unit * d2(y) == (k * k + 2 * damping * unit * k) * y, fixed_ends(0, pi)),
      100, false};
}

Known sech_well_as_a_system(Random& random) {
  const double strength = draw_strength(random);
  return {.values = sech_levels(strength, 0),
          .solve = solver_for(d1(u) == v,
                              -d1(v) - strength * (strength + 1) / pow(cosh(x), 2) * u == k * u,
                              on(-infinity, infinity), u(-infinity) == 0, u(infinity) == 0),
          .when_exhausted = Status::inaccurate};
}

Known coupled_oscillators(Random& random) {
  const double product = random.between(-1, 1) * random.power_of_ten(-1, 2);
  return {values_of(0, listed,
                    [=](double index) {
                      return 2 * std::floor(index / 2) + 1 +
                             std::pow(-1, index) * std::sqrt(Complex(product));
                    }),
          solver_for(-d2(u) + x * x * u + v == k * u, -d2(v) + x * x * v + product * u == k * v,
                     on(-infinity, infinity), u(-infinity) == 0, u(infinity) == 0,
                     v(-infinity) == 0, v(infinity) == 0)};
}

Known turned_string(Random& random) {
  const double length = length_unit(random);
  const double angle = random.between(-1.2, 1.2);
  const Complex stiffness = std::polar(random.power_of_ten(-3, 3), angle);
  const Complex drift = complex_within(random, 5, 20) / length;
  const Complex offset = complex_within(random, 100, 100) / (length * length);
  return {values_of(1, listed,
                    [=](double n) {
                      return stiffness *
                             (std::pow(n * pi / length, 2) + drift * drift / 4.0 + offset);
                    }),
          solver_for(stiffness * (-d2(z) + drift * d1(z) + offset * z) == k * z, on(0, length),
                     z(0) == 0, z(length) == 0)};
}

Known bloch_waves(Random& random) {
  const double length = length_unit(random);
  const Complex phase(random.between(-3, 3), random.chance(0.5) ? 0.0 : random.between(-1, 1));
  const Complex turn = std::exp(1i * phase);
  return {values_of(1, listed,
                    [=](double index) {
                      const Complex wavenumber =
                          (phase + 2 * pi * std::floor(index / 2) * std::pow(-1, index)) / length;
                      return wavenumber * wavenumber;
                    }),
          solver_for(-d2(z) == k * z, on(0, length), z(length) == turn * z(0),
                     d1(z)(length) == turn * d1(z)(0))};
}

Known turned_oscillator(Random& random) {
  const Complex root = std::polar(random.power_of_ten(-2, 2), random.between(-0.4, 0.4));
  const Complex floor = std::abs(root) * complex_within(random, 5, 5);
  return {values_of(0, listed, [=](double n) { return floor + (2 * n + 1) * root; }),
          solver_for(-d2(z) + (floor + root * root * x * x) * z == k * z, on(-infinity, infinity),
                     z(-infinity) == 0, z(infinity) == 0),
          6};
}

/// On an eigenvalue, between two, beside them or far below them.
Request draw_request(Random& random, const Known& known) {
  const int count = 1 + random.below(random.chance(0.8) ? 6 : 20);
  const int kind = random.below(8);
  if (kind == 0 && !known.piles_up) {
    return lowest(count);
  }
  if (kind <= 2 && known.has_left_end) {
    return leftmost(count);
  }
  const int index = random.below(std::min(known.highest, static_cast<int>(known.values.size())));
  const Complex value = known.values[index];
  const Complex step = index + 2 < std::ssize(known.values) ? known.values[index + 2] - value
                                                            : 3.0 * std::abs(value);
  if (kind == 3) {
    return nearest(value, count);
  }
  if (kind == 4 && known.has_left_end) {
    return nearest(known.values[0].real() - std::abs(known.values[0]) * random.power_of_ten(0, 5),
                   count);
  }
  return nearest(
      value + step * Complex(random.between(0, 1), kind == 5 ? random.between(-2, 2) : 0), count);
}

/// Empty if the list is right. Eigenvalues of equal rank may come in either order.
std::string fault_in(const EigenpairList& list, Known known, Request request, double accuracy) {
  const auto rank = [&](Complex value) {
    return request.from_left ? value.real() : std::abs(value - request.shift);
  };
  Values& left = known.values;
  std::sort(left.begin(), left.end(), [&](Complex a, Complex b) { return rank(a) < rank(b); });
  const auto expected = std::min<std::ptrdiff_t>(request.count, std::ssize(left));
  // Zero is measured against the gap to the next.
  const double least_size = left.size() > 2 ? 1e-3 * std::abs(left[2] - left[0]) : 0.0;
  for (const Eigenpair& pair : list.pairs) {
    const auto match = std::min_element(left.begin(), left.end(), [&](Complex a, Complex b) {
      return std::abs(a - pair.value) < std::abs(b - pair.value);
    });
    const double allowed =
        match == left.end() ? 0 : 10 * accuracy * (*match == 0.0 ? least_size : std::abs(*match));
    if (match == left.end() || std::abs(*match - pair.value) > allowed) {
      return "a wrong or extra eigenvalue";
    }
    if (rank(*match) > rank(left.front()) + allowed) {
      return "a gap in the list";
    }
    left.erase(match);
  }
  if (std::ssize(list.pairs) < expected) {
    return "a short list: " + list.report.message;
  }
  const Status status = expected < request.count ? known.when_exhausted : Status::solved;
  return list.report.status == status ? "" : "a wrong status: " + list.report.message;
}

}  // namespace

TEST_CASE("random requests to known spectra give no wrong, missing or extra eigenvalue") {
  const std::map<std::string, Known (*)(Random&)> families{
      {"drifting string", drifting_string},
      {"Euler string", euler_string},
      {"trigonometric well", trigonometric_well},
      {"oscillator", oscillator},
      {"hydrogen", hydrogen},
      {"Morse", morse},
      {"sech well", sech_well},
      {"ring", ring},
      {"loaded beam", loaded_beam},
      {"coupled strings", coupled_strings},
      {"damped string", damped_string},
      {"sech well as a system", sech_well_as_a_system},
      {"coupled oscillators", coupled_oscillators},
      {"turned string", turned_string},
      {"Bloch waves", bloch_waves},
      {"turned oscillator", turned_oscillator}};
  for (const auto& [name, draw] : families) {
    for (int seed = 0; seed < TIBA_SPECTRUM_TRIALS; ++seed) {
      Random random(seed);
      const Known known = draw(random);
      const Request request = draw_request(random, known);
      const double accuracy = random.power_of_ten(-10, -3);
      INFO(name << ", seed " << seed << ": " << request.count
                << (request.from_left ? " leftmost" : " nearest ") << request.shift << " to "
                << accuracy);
      const std::string fault = fault_in(known.solve(request, accuracy), known, request, accuracy);
      INFO(fault);
      CHECK(fault.empty());
    }
  }
}
