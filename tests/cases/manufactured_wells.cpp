// Turning points and wells, where a fast mode changes direction.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

/// V on [0, 1]. Its slope is a polynomial with one to three roots, or the sign of one.
class Potential {
 public:
  Potential(double sign, Points roots, bool jumps = false)
      : factor_(sign), jumps_(jumps), roots_(std::move(roots)) {
    for (std::size_t i = 0; i < roots_.size(); ++i) {
      const Real root = roots_[i] - Real(0.5);
      for (std::size_t k = i + 1; k > 0; --k) {
        powers_.at(k) = powers_.at(k - 1) - root * powers_.at(k);
      }
      powers_[0] *= -root;
    }
    for (std::size_t k = 0; k < powers_.size(); ++k) {
      powers_.at(k) /= static_cast<Real>(k + 1);
    }
    corners_ = roots_;
    corners_.insert(corners_.begin(), 0);
    corners_.push_back(1);
    factor_ /= static_cast<double>((*this)(summit()) - lowest(0, 1));
  }

  [[nodiscard]] Real operator()(Real s) const {
    if (!jumps_) {
      const Real z = s - Real(0.5);
      return factor_ * z * (powers_[0] + z * (powers_[1] + z * (powers_[2] + z * powers_[3])));
    }
    Real total = roots_.size() % 2 == 0 ? s : 0;
    for (const double root : roots_) {
      total = std::abs(s - root) - total;
    }
    return factor_ * total;
  }

  [[nodiscard]] Real slope(Real s) const {
    Real product = factor_;
    for (const double root : roots_) {
      product *= jumps_ ? std::copysign(Real(1), s - root) : s - root;
    }
    return product;
  }

  /// The roots and the ends, between which V is monotone.
  [[nodiscard]] const Points& corners() const { return corners_; }
  [[nodiscard]] const Points& roots() const { return roots_; }
  [[nodiscard]] double factor() const { return factor_; }

  [[nodiscard]] double summit() const {
    return *std::max_element(corners_.begin(), corners_.end(),
                             [this](double a, double b) { return (*this)(a) < (*this)(b); });
  }
  [[nodiscard]] Real lowest(Real a, Real b) const { return -extreme(a, b, -1); }
  [[nodiscard]] Real highest(Real a, Real b) const { return extreme(a, b, 1); }

  /// The depth of the deepest well, measured from its lower rim.
  [[nodiscard]] Real depth() const {
    Real deepest = 0;
    for (const double s : roots_) {
      deepest = std::max(deepest, std::min(highest(0, s), highest(s, 1)) - (*this)(s));
    }
    return deepest;
  }

  /// The largest climb on a way from `start` to either end.
  [[nodiscard]] Real climb(Real start) const {
    Real largest = 0;
    for (const double s : corners_) {
      largest = std::max(largest, (*this)(s)-lowest(start, s));
    }
    return largest;
  }

  [[nodiscard]] std::string text(double eps) const {
    std::string text = describe("eps", eps, "depth/eps", depth() / eps,
                                jumps_ ? "V' jumps, factor" : "V' factor", factor_, "roots");
    for (const double root : roots_) {
      text += describe("", root);
    }
    return text;
  }

 private:
  [[nodiscard]] Real extreme(Real a, Real b, Real side) const {
    Real best = std::max(side * (*this)(a), side * (*this)(b));
    for (const double s : roots_) {
      best = (s - a) * (s - b) < 0 ? std::max(best, side * (*this)(s)) : best;
    }
    return best;
  }

  double factor_;  // scaled so that V spans 1
  bool jumps_;
  Points roots_;
  Points corners_;
  std::array<Real, 4> powers_{1, 0, 0, 0};  // of s - 1/2, in V / (s - 1/2)
};

Potential draw_potential(Random& random) {
  const double sign = random.sign();
  const int count = 1 + random.below(3);
  // With evenly spaced roots, peaks tie and exponentially small terms decide between them.
  const double scatter = random.chance(0.35) ? 0.0 : random.power_of_ten(-3, -0.4);
  Points roots(count);
  for (int i = 0; i < count; ++i) {
    roots[i] = (i + 1 + scatter * random.between(-1, 1)) / (count + 1);
  }
  return {sign, std::move(roots), random.chance(0.2)};
}

/// The shares of the integral of exp(V / eps) that lie on either side of a point.
class Shares {
 public:
  /// Parts more than exp(`range`) below the peak count as zero.
  Shares(const Potential& potential, double eps, double range)
      : potential_(potential), eps_(eps), range_(range), top_(potential.highest(0, 1)) {
    const Points& corners = potential.corners();
    for (std::size_t i = 1; i < corners.size(); ++i) {
      divide(corners[i - 1], corners[i]);
    }
    below_.resize(knots_.size());
    above_.resize(knots_.size());
    for (std::size_t i = 1; i < knots_.size(); ++i) {
      above_[i - 1] = piece(knots_[i - 1], knots_[i]);
      below_[i] = below_[i - 1] + above_[i - 1];
    }
    for (std::size_t i = knots_.size() - 1; i > 0; --i) {
      above_[i - 1] += above_[i];
    }
  }

  /// The shares below and above s, each accurate relative to itself.
  [[nodiscard]] std::array<Real, 2> operator()(Real s) const {
    const auto i = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, s) - knots_.begin();
    const Real part = piece(knots_[i - 1], s);
    return {(below_[i - 1] + part) / above_[0], s >= 1 ? 0 : (above_[i - 1] - part) / above_[0]};
  }

  /// The whole integral, over the integrand's peak.
  [[nodiscard]] Real total() const { return above_[0]; }

 private:
  [[nodiscard]] Real exponent(Real s) const { return (potential_(s) - top_) / eps_; }
  [[nodiscard]] bool negligible(Real a, Real b) const {
    return std::max(exponent(a), exponent(b)) < -range_;
  }

  void divide(Real a, Real b) {
    // Within these, eight Gauss points are good to about 1e-14.
    constexpr Real largest_change = 1;
    constexpr Real longest_piece = 0.07;
    if (negligible(a, b) ||
        (std::abs(exponent(a) - exponent(b)) < largest_change && b - a < longest_piece)) {
      knots_.push_back(b);
    } else {
      divide(a, (a + b) / 2);
      divide((a + b) / 2, b);
    }
  }

  [[nodiscard]] Real piece(Real a, Real b) const {
    constexpr std::array<std::array<Real, 2>, 4> gauss{
        {{0.1834346424956498049L, 0.3626837833783619830L},
         {0.5255324099163289858L, 0.3137066458778872873L},
         {0.7966664774136267396L, 0.2223810344533744705L},
         {0.9602898564975362317L, 0.1012285362903762592L}}};
    if (negligible(a, b)) {
      return 0;
    }
    const Real half = (b - a) / 2;
    Real total = 0;
    for (const auto& [node, weight] : gauss) {
      for (const Real s : {a + half * (1 - node), a + half * (1 + node)}) {
        total += weight * std::exp(static_cast<double>(exponent(s)));
      }
    }
    return half * total;
  }

  const Potential& potential_;
  double eps_;
  double range_;
  Real top_;
  std::vector<Real> knots_{0};
  std::vector<Real> below_;
  std::vector<Real> above_;
};

/// Parts this far below the peak, as an exponent, cannot reach the tightest tolerance.
constexpr double visible_range = 45;
/// Solutions that span at most this exponent fit in doubles in any of the units drawn.
constexpr double representable_range = 300;

double draw_eps(Random& random) {
  return random.chance(0.6) ? random.power_of_ten(-2.3, 0) : random.power_of_ten(-8, -2);
}

Points well_points(const Frame& frame, const Potential& potential, double eps) {
  return crowded_points(frame, potential.roots(), eps / 30);
}

/// A smooth part of the solution, which calls for a source. It is often zero.
struct Background {
  explicit Background(Random& random)
      : height(random.chance(0.35) ? random.between(0.2, 1) : 0.0), rate(random.between(-2, 1)) {}
  [[nodiscard]] Real operator()(Real s) const {
    return height == 0 ? 0 : height * std::exp(rate * static_cast<double>(s));
  }
  double height;
  double rate;
};

// eps y'' = V' y' + source, as it stands, as a system, or in log y.
Trial exit_trial(Random& random) {
  constexpr unknown<"w"> w;
  const Frame frame(random);
  const Potential potential = draw_potential(random);
  const double eps = draw_eps(random);
  const Background smooth(random);
  const double first = random.chance(0.5) ? 0.0 : random.between(0, 1);
  const double rise = random.between(0.5, 2);
  const int form = random.below(5);
  const Shares shares(potential, eps, visible_range);
  const auto slope = [&](Real s) { return potential.slope(s); };
  const double diffusion = frame.weight * eps * frame.stretch(2);
  const OfX drift = frame.scaled(slope, frame.weight * frame.stretch(1));
  Known known{.description = potential.text(eps),
              .amplification = growth(potential.depth() / eps),
              .points = well_points(frame, potential, eps)};
  if (form == 0) {
    known.description = "exit probability in log y, " + known.description;
    known.solution =
        in_units(frame, [&](Real s) { return std::log1p(first + rise * shares(s)[0]); });
    return judge(
        try_solve(diffusion * (d2(y) + d1(y) * d1(y) / frame.size) == drift * d1(y),
                  y(frame.from) == frame.size * std::log1p(first),
                  y(frame.to) == frame.size * std::log1p(first + rise), limited_setting(frame)),
        frame.tolerance, known);
  }
  known.solution = in_units(frame, [&](Real s) { return first + rise * shares(s)[0] + smooth(s); });
  const OfX source =
      frame.scaled([&](Real s) { return (eps * smooth.rate - slope(s)) * smooth.rate * smooth(s); },
                   frame.weight * frame.size);
  const auto rest =
      problem(y(frame.from) == static_cast<double>(known.solution(frame.from)),
              y(frame.to) == static_cast<double>(known.solution(frame.to)), limited_setting(frame));
  known.description = describe(form == 1 ? "exit system," : "exit probability,", "source",
                               smooth.height, known.description);
  if (form == 1) {
    // The slope w is steeper than y, whose steepness is all that `judge` sees.
    known.amplification = std::max(known.amplification, 1 / eps);
    return judge(try_solve(d1(y) == w, diffusion * d1(w) == drift * w + source, rest),
                 frame.tolerance, known);
  }
  return judge(try_solve(diffusion * d2(y) == drift * d1(y) + source, rest), frame.tolerance,
               known);
}

// (eps y' + V' y)' = 0, with values at both ends, or with no flux and a given mass.
Trial fokker_planck_trial(Random& random) {
  const Frame frame(random);
  const double bend = random.sign();
  const double inner = random.chance(0.5) ? 0.0 : random.between(0.15, 0.4);
  const double lean = random.chance(0.4) ? 0.0 : random.sign();
  const double tilt = lean * random.power_of_ten(-4, -1);
  const Potential potential(
      bend, inner > 0 ? Points{0.5 - inner, 0.5 + tilt, 0.5 + inner} : Points{0.5 + tilt});
  const bool closed = random.chance(0.5);
  const double eps =
      closed ? draw_eps(random) : std::pow(representable_range, -random.between(0, 1));
  const double first = random.between(0.5, 2);
  const double last = random.chance(0.3) ? 0.0 : random.between(0.5, 2);
  // A polynomial in x, since the library differentiates it.
  const auto s = (x - frame.from) / frame.stretch(1);
  const double cubic = inner > 0 ? 1 : 0;
  const auto outer = (s - potential.roots().front()) * (s - potential.roots().back());
  const auto flux =
      frame.weight * (eps * frame.stretch(1) * d1(y) +
                      potential.factor() * (s - (0.5 + tilt)) * (cubic * outer + (1 - cubic)) * y);
  Known known{.description = describe(closed ? "Fokker-Planck with a mass," : "Fokker-Planck,",
                                      potential.text(eps)),
              .points = well_points(frame, potential, eps)};
  if (closed) {
    const Potential upturned(-bend, potential.roots());
    const Real mass = Shares(upturned, eps, visible_range).total();
    const Real top = upturned.highest(0, 1);
    known.amplification = std::max(growth(upturned.depth() / eps), 1 / eps);
    known.solution =
        in_units(frame, [&](Real at) { return std::exp((upturned(at) - top) / eps) / mass; });
    return judge(try_solve(d1(flux) == 0, flux(frame.from) == 0,
                           integrate(y) == frame.size * frame.stretch(1), limited_setting(frame)),
                 frame.tolerance, known);
  }
  const Shares shares(potential, eps, 2 * representable_range);
  known.amplification = growth(potential.depth() / eps);
  known.solution = in_units(frame, [&](Real at) {
    const auto [below, above] = shares(at);
    return first * above * std::exp((potential(0) - potential(at)) / eps) +
           last * below * std::exp((potential(1) - potential(at)) / eps);
  });
  return judge(try_solve(d1(flux) == 0, y(frame.from) == frame.size * first,
                         y(frame.to) == frame.size * last, limited_setting(frame)),
               frame.tolerance, known);
}

// eps y' = V' y + source: y decays into a well, and grows again beyond it.
Trial regrowth_trial(Random& random) {
  const Frame frame(random);
  const Potential potential = draw_potential(random);
  const double eps = draw_eps(random);
  const Background smooth(random);
  double start = random.chance(0.6) ? random.below(2) : random.between(0, 1);
  if (potential.highest(0, 1) - potential(start) > representable_range * eps) {
    start = potential.summit();
  }
  const double at = frame.point(start);
  const Real level = potential(frame.position(at));
  const Known known{
      .description = describe("first order, from", start, "source", smooth.height, "climb/eps",
                              potential.climb(start) / eps, potential.text(eps)),
      .amplification = growth(potential.climb(start) / eps),
      .points = well_points(frame, potential, eps),
      .solution = in_units(
          frame, [&](Real s) { return std::exp((potential(s) - level) / eps) + smooth(s); })};
  const OfX rate = frame.scaled([&](Real s) { return potential.slope(s); }, frame.weight);
  const OfX source =
      frame.scaled([&](Real s) { return (eps * smooth.rate - potential.slope(s)) * smooth(s); },
                   frame.weight * frame.size);
  return judge(try_solve(frame.weight * eps * frame.stretch(1) * d1(y) == rate * y + source,
                         y(at) == static_cast<double>(known.solution(at)), limited_setting(frame)),
               frame.tolerance, known);
}

/// Kummer's M(a, b, z) for z >= 0, whose terms soon keep one sign.
Real kummer(Real a, Real b, Real z) {
  Real total = 1;
  Real term = 1;
  for (int k = 0; k < z || total + term != total; ++k) {
    term *= (a + k) * z / ((b + k) * (k + 1));
    total += term;
  }
  return total;
}

// Ackerberg and O'Malley's eps y'' - x y' + n y = 0, which nearly resonates at whole n >= 0.
Trial ackerberg_trial(Random& random) {
  constexpr double singular_barrier = 25;  // beyond it, an eigenvalue may be within 1e-12 of n
  const double tolerance = random.power_of_ten(-10, -4);
  const double barrier = random.power_of_ten(0, 2);
  const double eps = 0.5 / barrier;
  const bool whole = random.chance(0.7);
  const double n = whole ? random.below(4) : -random.power_of_ten(-6, 0.5);
  // Otherwise both series grow, and would cancel on an uneven interval.
  const double to = whole && random.chance(0.5) ? 1 + random.power_of_ten(-3, -0.7) : 1;
  const double first = random.between(-2, 2);
  const double last = random.between(0.5, 2);
  const auto even = [=](Real at) { return kummer(-n / 2, 0.5, at * at / (2 * eps)); };
  const auto odd = [=](Real at) {
    return at * kummer((1 - Real(n)) / 2, 1.5, at * at / (2 * eps));
  };
  const Real determinant = even(-1) * odd(to) - even(to) * odd(-1);
  const Real a = (first * odd(to) - last * odd(-1)) / determinant;
  const Real b = (last * even(-1) - first * even(to)) / determinant;
  const Known known{
      .description = describe("Ackerberg-O'Malley, n", n, "eps", eps, "on -1 to", to),
      .truth = n > 0 && barrier > singular_barrier ? Truth::nearly_singular : Truth::one,
      .amplification =
          n > 0 ? unbounded : std::min(growth(barrier), n < 0 ? -barrier / n : unbounded),
      .points = crowded_points(-1, to, {}, eps / 4),
      .solution = [=](Real at) { return a * even(at) + b * odd(at); }};
  return judge(try_solve(eps * d2(y) - x * d1(y) + n * y == 0, on(-1, to), y(-1) == first,
                         y(to) == last, tiba::tolerance(tolerance), max_unknowns(size_limit)),
               tolerance, known);
}

}  // namespace

Trial well_trial(Random& random) {
  constexpr std::array variants{exit_trial,          exit_trial,          exit_trial,
                                exit_trial,          regrowth_trial,      regrowth_trial,
                                fokker_planck_trial, fokker_planck_trial, ackerberg_trial};
  return variants.at(random.below(variants.size()))(random);
}

}  // namespace manufactured
