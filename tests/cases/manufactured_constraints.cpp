// Constraints whose solutions would have to jump between branches.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

/// A continuous inverse of g, for values of g from `lowest` to `highest`.
struct Branch {
  Real lowest;
  Real highest;
  Exact inverse;
};

/// g(v) = cubic (v^3 - v) + square v^2 + sine sin(v), with one of the three terms.
struct Folded {
  explicit Folded(Random& random) {
    const int kind = random.below(4);
    square = kind == 0 ? 1 : 0;
    sine = kind == 1 ? 1 : 0;
    cubic = 1 - square - sine;
    fold = sine + cubic * static_cast<double>(cubic_fold());
  }

  static Real cubic_fold() { return 2 / std::sqrt(Real(27)); }

  [[nodiscard]] const char* name() const {
    return cubic > 0 ? "cubic" : square > 0 ? "square" : "sine";
  }
  [[nodiscard]] auto operator()(const auto& v) const {
    return cubic * (v * v * v - v) + square * v * v + sine * sin(v);
  }
  [[nodiscard]] Real primitive(Real v) const {
    return v * v * (cubic * (v * v / 4 - Real(0.5)) + square * v / 3) - sine * std::cos(v);
  }

  /// Of the sine's branches, those within a period or so of `near`.
  [[nodiscard]] std::vector<Branch> branches(Real near) const {
    if (square > 0) {
      return {{0, unbounded, [](Real g) { return std::sqrt(g); }},
              {0, unbounded, [](Real g) { return -std::sqrt(g); }}};
    }
    if (sine > 0) {
      std::vector<Branch> found;
      for (const int step : {-1, 0, 1}) {
        const Real n = std::round(near / pi) + step;
        found.push_back({-1, 1, [n](Real g) { return n * pi + std::cos(n * pi) * std::asin(g); }});
      }
      return found;
    }
    const auto upper = [](Real g) {
      const Real z = g / cubic_fold();
      return 3 * cubic_fold() * (z > 1 ? std::cosh(std::acosh(z) / 3) : std::cos(std::acos(z) / 3));
    };
    return {{-cubic_fold(), unbounded, upper},
            {-unbounded, cubic_fold(), [=](Real g) { return -upper(-g); }},
            {-cubic_fold(), cubic_fold(), [=](Real g) { return upper(-g) - upper(g); }}};
  }

  double cubic = 0;
  double square = 0;
  double sine = 0;
  double fold = 0;  // g folds at this value and at its negative
};

}  // namespace

// g(y) = u with u' given, or g(y') = u. A solution keeps to one branch of g.
Trial constraint_trial(Random& random) {
  constexpr unknown<"u"> u;
  const Frame frame(random);
  const Folded g(random);
  const bool in_slope = random.chance(0.35);
  // u runs between two values, each a little or well inside or outside a fold.
  const auto clearance = [&random] {
    const double side = random.chance(0.6) ? 1 : -1;
    return side * (random.chance(0.5) ? random.between(0.1, 0.3) : random.power_of_ten(-5, -1));
  };
  const double low = -g.fold + clearance();
  const double high = (g.square > 0 ? 1 : g.fold) - clearance();
  const double first = random.chance(0.5) ? low : high;
  const double change = low + high - 2 * first;
  const double turn = !in_slope && random.chance(0.3) ? 1 : 0;  // u goes there and back
  const auto load = [=](Real s) { return first + change * (turn > 0 ? 4 * s * (1 - s) : s); };
  const auto spans = [=](const Branch& branch) {
    return branch.lowest < low && high < branch.highest;
  };
  const auto solution_on = [&](const Branch& branch) {
    return in_units(frame, [=, &g](Real s) {
      const auto area = [&](Real at) {
        const Real v = branch.inverse(load(at));
        return v * load(at) - g.primitive(v);
      };
      return in_slope ? (area(s) - area(0)) / change : branch.inverse(load(s));
    });
  };

  // The guess joins points of two branches, to tempt a jump, or of one.
  const std::vector<Branch> branches = g.branches(0);
  const int count = static_cast<int>(branches.size());
  const int start = random.below(count);
  const int end = random.chance(0.5) ? start : random.below(count);
  const auto point_on = [&](int i, Real s) {
    constexpr Real off_fold = 0.01;
    const Branch& branch = branches.at(i);
    return static_cast<double>(
        branch.inverse(std::clamp(load(s), branch.lowest + off_fold, branch.highest - off_fold)));
  };
  const double v0 = point_on(start, 0);
  const double rise = point_on(end, turn > 0 ? 0.5 : 1) - v0;

  Known known{
      .description = describe(g.name(), in_slope ? "slope," : "constraint,", "u from", first, "by",
                              change, turn > 0 ? "and back, guess" : "guess", v0, "to", v0 + rise),
      .truth = Truth::none,
      .amplification = unbounded,
      .points = crowded_points(frame, turn > 0 ? Points{0.5} : Points{}, 1e-4)};
  if (std::any_of(branches.begin(), branches.end(), spans)) {
    known.truth = Truth::one;
  }
  if (const Branch& guessed = branches.at(start); start == end && spans(guessed)) {
    known.amplification =
        static_cast<double>(1 / std::min({Real(1), low - guessed.lowest, guessed.highest - high}));
    known.solution = solution_on(guessed);
  }

  const double length = frame.stretch(1);
  const auto s = (x - frame.from) / length;
  const auto progress = s * (1 + turn * (3 - 4 * s));
  // A jump is hunted by hundreds of steps on each grid.
  constexpr int hopeless_size = 800;
  const auto setting =
      problem(frame.setting(), max_unknowns(known.solution ? size_limit : hopeless_size));
  const Solution solution =
      in_slope
          ? try_solve(g(length / frame.size * d1(y)) == first + change * s, y(frame.from) == 0,
                      guess(y, frame.size * s * (v0 + rise / 2 * s)), setting)
          : try_solve(length * d1(u) == change * (1 + turn * (3 - 8 * s)), g(y / frame.size) == u,
                      u(frame.from) == first, guess(y, frame.size * (v0 + rise * progress)),
                      guess(u, first + change * progress), setting);
  Trial trial = judge(solution, frame.tolerance, known);
  if (solution && known.truth == Truth::one) {
    const OfX found = solution[y];
    trial.error = unbounded;
    for (const Branch& branch : g.branches(found(frame.to) / frame.size)) {
      if (spans(branch)) {
        trial.error = std::min(trial.error, true_error(found, solution_on(branch), known.points));
      }
    }
  }
  return trial;
}

}  // namespace manufactured
