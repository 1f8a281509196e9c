// Point sources: in layered walls, on beams, with a strength that depends on the solution, and
// where they have no meaning.
#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

/// Some sources of one sign, which may crowd each other and the ends.
struct Loads {
  Loads(Random& random, const Frame& its_frame) : frame(its_frame) {
    for (int k = random.below(5); k >= 0; --k) {
      const double anchor =
          places.empty() ? 0.0 : static_cast<double>(frame.position(places.back()));
      places.push_back(frame.point(random.chance(0.2)
                                       ? anchor + (1 - anchor) * random.power_of_ten(-7, -1)
                                       : random.between(0.01, 0.99)));
      strengths.push_back(random.power_of_ten(-3, 0));
    }
  }

  /// In the units of [0, 1].
  [[nodiscard]] auto density() const {
    return sum_over(0, places.size(), [this](int k) {
      return strengths[k] * dirac((x - places[k]) / frame.stretch(1));
    });
  }

  /// From the response at s to a unit source at c.
  template <class Green>
  [[nodiscard]] Exact response(Green green) const {
    return [*this, green](double at) {
      Real total = 0;
      for (std::size_t k = 0; k < places.size(); ++k) {
        total += strengths[k] * green(frame.position(at), frame.position(places[k]));
      }
      return frame.size * total;
    };
  }

  [[nodiscard]] Trial judged(const Solution& solution, const Exact& exact,
                             const std::string& description) const {
    return judge(solution, frame.tolerance,
                 {.description = description,
                  .points = crowded_points(frame.from, frame.to, places, 1e-8),
                  .solution = exact});
  }

  Frame frame;
  Points places;
  std::vector<double> strengths;
};

Trial layered_wall(Random& random) {
  const Frame frame(random);
  const Loads loads(random, frame);
  const double joint =
      random.chance(0.3) ? loads.places.front() : frame.point(random.between(0.1, 0.9));
  const double contrast = random.power_of_ten(-5, 5);
  const auto resistance = [=, at = frame.position(joint)](Real from, Real to) {
    return std::max<Real>(0, std::min(to, at) - from) +
           std::max<Real>(0, to - std::max(from, at)) / contrast;
  };
  const Solution solution =
      try_solve(-frame.weight * frame.stretch(2) * d1(where(x < joint, 1, contrast) * d1(y)) ==
                    frame.weight * frame.size * loads.density(),
                y(frame.from) == 0, y(frame.to) == 0, frame.setting());
  return loads.judged(solution, loads.response([=](Real s, Real c) {
    return resistance(0, std::min(s, c)) * resistance(std::max(s, c), 1) / resistance(0, 1);
  }),
                      describe("wall, contrast", contrast));
}

Trial cantilever(Random& random) {
  const Frame frame(random);
  const Loads loads(random, frame);
  const Solution solution = try_solve(
      frame.weight * frame.stretch(4) * d4(y) == frame.weight * frame.size * loads.density(),
      y(frame.from) == 0, d1(y)(frame.from) == 0, d2(y)(frame.to) == 0, d3(y)(frame.to) == 0,
      frame.setting());
  return loads.judged(solution, loads.response([](Real s, Real c) {
    return std::pow(std::min(s, c), 2) * (3 * std::max(s, c) - std::min(s, c)) / 6;
  }),
                      "cantilever");
}

/// On the whole line, where a high rate leaves each source a thin peak.
Trial screened(Random& random) {
  const Frame frame(random);
  const Loads loads(random, frame);
  const double rate = random.power_of_ten(0, 4);
  const Solution solution = try_solve(
      rate * rate * y - frame.stretch(2) * d2(y) == frame.size * loads.density(),
      on(-infinity, infinity), y(-infinity) == 0, y(infinity) == 0, tolerance(frame.tolerance));
  return loads.judged(solution, loads.response([rate](Real s, Real c) {
    return std::exp(-rate * std::abs(s - c)) / (2 * rate);
  }),
                      describe("screened, rate", rate));
}

/// A string on a stiffening spring, under a load there that gives it a height of 1.
Trial cubic_spring(Random& random) {
  const Frame frame(random);
  const double at = frame.point(random.between(0.01, 0.99));
  const Real c = frame.position(at);
  const double stiffness = random.power_of_ten(-2, 4);
  const auto load = static_cast<double>(stiffness + 1 / (c * (1 - c)));
  const Solution solution =
      try_solve(frame.stretch(1) / frame.size * d2(y) ==
                    (stiffness * pow(y / frame.size, 3) - load) * dirac(at - x),
                y(frame.from) == 0, y(frame.to) == 0, frame.setting());
  const Exact exact = [=](double where) {
    return frame.size * std::min(frame.position(where) / c, (1 - frame.position(where)) / (1 - c));
  };
  return judge(solution, frame.tolerance,
               {.description = describe("spring", stiffness),
                .points = crowded_points(frame.from, frame.to, {at}, 1e-8),
                .solution = exact});
}

/// The factor of the impulse is the slope, which the impulse makes jump.
Trial meaningless(Random& random) {
  const Frame frame(random);
  const double at = frame.point(random.between(0.1, 0.9));
  const Solution solution =
      try_solve(d2(y) == random.between(0.1, 1) * d1(y) * dirac(x - at), y(frame.from) == 0,
                y(frame.to) == frame.size, frame.setting());
  return {.report = solution.report(),
          .tolerance = frame.tolerance,
          .description = "a factor that jumps",
          .truth = Truth::none};
}

}  // namespace

Trial point_source_trial(Random& random) {
  constexpr std::array kinds{layered_wall, layered_wall, cantilever,
                             screened,     cubic_spring, meaningless};
  return kinds.at(random.below(kinds.size()))(random);
}

}  // namespace manufactured
