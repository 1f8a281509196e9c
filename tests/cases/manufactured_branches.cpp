// Branches that are plane cubics in disguise. With y = size (bump + (w + sway(m)) weight) and a
// parameter lambda = unit (offset + m), the equation is w'' = g(w, m) with w' = 0 at both ends. So
// the solutions are the constants w on the curve g = 0.
#include <algorithm>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr parameter<"lambda"> lambda;

struct Spot {
  Real w;
  Real m;
};

/// g = constant + w1 w + w2 w^2 + w3 w^3 + m1 m + m2 m^2 + wm w m, and what lies on it for |m|
/// <= 1.
struct Curve {
  std::string description;
  double constant = 0, w1 = 0, w2 = 0, w3 = 0, m1 = 0, m2 = 0, wm = 0;
  Spot start{};
  std::vector<Spot> folds{};
  bool crosses_at_origin = false;
  bool is_closed = false;
  Spot end{};           // of the first branch
  double fineness = 1;  // the least slope of g that its features rest on

  [[nodiscard]] Real at(Spot p) const {
    return constant + p.w * (w1 + p.w * (w2 + p.w * w3)) + p.m * (m1 + p.m * m2 + wm * p.w);
  }
  [[nodiscard]] Real by_w(Spot p) const { return w1 + p.w * (2 * w2 + 3 * p.w * w3) + wm * p.m; }
  [[nodiscard]] Real by_m(Spot p) const { return m1 + 2 * p.m * m2 + wm * p.w; }
  [[nodiscard]] Spot root_near(Spot p) const {
    for (int pass = 0; pass < 60; ++pass) {
      p.w -= at(p) / by_w(p);
    }
    return p;
  }
};

Curve s_bend(Random& random) {
  const double depth = random.sign() * random.power_of_ten(-6, -0.3);
  Curve curve{.description = describe("S-bend", depth), .w1 = -depth, .w3 = 1, .m1 = -1};
  curve.start = curve.root_near({-1, -1});
  curve.end = curve.root_near({1, 1});
  if (const Real w = std::sqrt(std::abs(depth) / 3.0L); depth > 0) {
    curve.folds = {{-w, 2 * w * depth / 3}, {w, -2 * w * depth / 3}};
  }
  curve.fineness = std::sqrt(std::abs(depth));
  return curve;
}

Curve ellipse(Random& random) {
  const double radius = random.power_of_ten(-2, -0.05);
  const double turn = random.between(-1.2, 1.2);
  const double m2 = 1 / (radius * radius);
  const Spot start{random.sign() * std::cos(turn), radius * std::sin(turn)};
  return {.description = describe("ellipse", radius),
          .constant = -1,
          .w2 = 1,
          .m2 = m2,
          .start = start,
          .folds = {{0, 1 / std::sqrt(Real(m2))}, {0, -1 / std::sqrt(Real(m2))}},
          .is_closed = true,
          .end = start,
          .fineness = radius};
}

double imperfection(Random& random) {
  return random.chance(0.5) ? 0 : random.sign() * random.power_of_ten(-8, -2);
}

Curve pitchfork(Random& random) {
  const double flaw = imperfection(random);
  Curve curve{.description = describe("pitchfork", flaw), .constant = flaw, .w3 = 1, .wm = -1};
  curve.start = curve.root_near({0, -1});
  curve.end = curve.root_near({flaw == 0 ? 0 : -std::copysign(1.0, flaw), 1});
  curve.crosses_at_origin = flaw == 0;
  curve.fineness = flaw == 0 ? 1e-2 : std::cbrt(flaw * flaw);
  return curve;
}

/// (w - a m) (w - b m) = flaw.
Curve two_lines(Random& random) {
  const double flaw = imperfection(random);
  const double a = random.between(-1, 1);
  const double b = a + random.sign() * random.power_of_ten(flaw == 0 ? -2 : -0.5, 0.2);
  Curve curve{.description = describe("lines", a, b, flaw),
              .constant = -flaw,
              .w2 = 1,
              .m2 = a * b,
              .wm = -(a + b)};
  curve.start = curve.root_near({-a, -1});
  curve.end = curve.root_near(flaw < 0 ? Spot{-b, -1} : Spot{flaw > 0 ? b : a, 1});
  if (const Real m = -2 * std::sqrt(std::abs(Real(flaw))) / std::abs(a - b); flaw < 0) {
    curve.folds = {{(a + b) / 2 * m, m}};
  }
  curve.crosses_at_origin = flaw == 0;
  curve.fineness = flaw == 0 ? 1e-2 * (a - b) * (a - b) : std::sqrt(std::abs(flaw));
  return curve;
}

class Disguise {
 public:
  explicit Disguise(Random& random)
      : units(random),
        unit_(random.sign() * random.power_of_ten(-9, 9)),
        offset_(random.sign() * random.between(1.5, 4)),
        rate_(random.between(-2, 2)),
        waves_(random.between(0, 12)),
        sway_(random.chance(0.5) ? 0 : random.power_of_ten(-1, 1)),
        sway_rate_(random.between(0.5, 4)) {}

  [[nodiscard]] std::vector<Branch> follow(const Curve& g) const {
    const double length = units.length;
    const auto bump = 4 + sin(waves_ / length * x);
    const auto weight = exp(rate_ / length * x);
    const auto m = lambda / unit_ - offset_;
    const auto w = (y / units.size - bump) / weight - sway_ * sin(sway_rate_ * m);

    const auto start =
        units.size * (bump + static_cast<double>(g.start.w + sway_at(g.start.m)) * weight);
    return follow_all_branches(
        length * length * d2(w) ==
            g.constant + w * (g.w1 + w * (g.w2 + w * g.w3)) + m * (g.m1 + m * g.m2 + g.wm * w),
        d1(w)(0) == 0, d1(w)(length) == 0, units.setting(0, length), guess(y, start),
        vary(lambda, value_of(-1), value_of(1)), guess(lambda, value_of(g.start.m)));
  }

  [[nodiscard]] Spot spot_of(const Solution& solution) const {
    const Real at = rate_ > 0 ? units.length : 0;
    const Real m = solution[lambda] / Real(unit_) - offset_;
    return {(solution(static_cast<double>(at)) - shape(0, at)) / (shape(1, at) - shape(0, at)) -
                sway_at(m),
            m};
  }

  [[nodiscard]] double error_of(const Solution& solution, Spot exact) const {
    const Exact function = [&](Real at) { return shape(exact.w + sway_at(exact.m), at); };
    return std::max(true_error(solution[y], function, crowded_points(0, units.length, {}, 1)),
                    std::abs(solution[lambda] / value_of(exact.m) - 1));
  }

  /// As seen in y and lambda.
  [[nodiscard]] Spot nearest_on(const Curve& curve, Spot p) const {
    for (int pass = 0; pass < 40; ++pass) {
      const Real slope = sway_ * sway_rate_ * std::cos(sway_rate_ * p.m);
      const Real by_m = curve.by_m(p) - slope * curve.by_w(p);
      const Real norm = curve.by_w(p) * curve.by_w(p) + by_m * by_m;
      const Real step = norm > 0 ? curve.at(p) / norm : 0;
      p = {p.w - step * (curve.by_w(p) - slope * by_m), p.m - step * by_m};
    }
    return p;
  }

  /// By how much the sway narrows the angles of the curve.
  [[nodiscard]] double shear() const { return std::pow(1 + sway_ * sway_rate_, 2); }

  Units units;

 private:
  [[nodiscard]] double value_of(Real m) const { return static_cast<double>(unit_ * (offset_ + m)); }
  [[nodiscard]] Real sway_at(Real m) const { return sway_ * std::sin(sway_rate_ * m); }
  [[nodiscard]] Real shape(Real w, Real at) const {
    return units.size *
           (4 + std::sin(waves_ / units.length * at) + w * std::exp(rate_ / units.length * at));
  }

  double unit_;
  double offset_;
  double rate_;
  double waves_;
  double sway_;
  double sway_rate_;
};

/// Infinite if a branch that is solved has missed something, or any has made something up.
double error_of(const std::vector<Branch>& branches, const Curve& curve, const Disguise& disguise) {
  const std::size_t crossings = curve.crosses_at_origin ? 1 : 0;
  double error = branches.size() > 1 + crossings ? unbounded : 0;
  for (const Branch& branch : branches) {
    const std::vector<Solution>& folds = branch.folds();
    if (folds.size() > curve.folds.size() || branch.branch_points().size() > crossings ||
        (branch &&
         (folds.size() < curve.folds.size() || branch.branch_points().size() < crossings ||
          branch.is_closed() != curve.is_closed || branches.size() <= crossings))) {
      return unbounded;
    }
    for (std::size_t i = 0; i < folds.size(); ++i) {
      error = std::max(error, disguise.error_of(folds[i], curve.folds[i]));
    }
    for (const Solution& point : branch.branch_points()) {
      error = std::max(error, disguise.error_of(point, {0, 0}));
    }
    for (const Solution& point : branch.points()) {
      error = std::max(
          error, disguise.error_of(point, disguise.nearest_on(curve, disguise.spot_of(point))));
    }
  }
  const Branch& first = branches.front();
  return first ? std::max(error, disguise.error_of(first.points().back(), curve.end)) : error;
}

}  // namespace

Trial branch_trial(Random& random) {
  constexpr std::array kinds{s_bend, ellipse, pitchfork, two_lines};
  constexpr double magnified_rounding = 1e-13;
  const Curve curve = kinds.at(random.below(kinds.size()))(random);
  const Disguise disguise(random);
  const std::vector<Branch> branches = disguise.follow(curve);
  const auto failed =
      std::find_if(branches.begin(), branches.end(), [](const Branch& branch) { return !branch; });
  Trial trial{.report = (failed != branches.end() ? *failed : branches.front()).report(),
              .tolerance = disguise.units.tolerance,
              .error = error_of(branches, curve, disguise),
              .well_conditioned =
                  magnified_rounding * disguise.shear() < disguise.units.tolerance * curve.fineness,
              .description = curve.description};
  // The points of a branch that stops early are called solved too.
  trial.report.status =
      trial.error > Trial::promised_ratio * trial.tolerance ? Status::solved : trial.report.status;
  return trial;
}

}  // namespace manufactured
