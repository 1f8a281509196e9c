// Systems of up to thirty equations that are sized at run time, in every shape of coupling.
#include <numeric>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

enum class Shape { chain, band, ring, hub, scattered, full };
constexpr int shapes = 6;

struct Link {
  int from;
  double strength;
};

std::vector<Link> links_to(Random& random, Shape shape, int i, int n, double total) {
  std::vector<Link> links;
  for (int j = 0; j < n; ++j) {
    const int gap = std::abs(i - j);
    const std::array is_linked{
        j == i - 1, gap <= 2, gap == 1 || gap == n - 1, i == 0 || j == 0, random.chance(2.0 / n),
        true};
    if (j != i && is_linked.at(static_cast<int>(shape))) {
      links.push_back({j, random.between(-1, 1)});
    }
  }
  for (Link& link : links) {
    link.strength *= total / static_cast<double>(links.size());
  }
  return links;
}

/// w_i'' + drift_i w_i' - reaction (w_i + cubic w_i^3) + the linked w_j = source_i, where w_i is
/// c[i] in units of its size. A coupling that is weaker than the reaction leaves one solution.
struct Network {
  explicit Network(Random& random)
      : frame(random),
        shape(static_cast<Shape>(random.below(shapes))),
        n(3 + random.below(shape == Shape::full ? 8 : 28)),
        reaction(random.power_of_ten(-1, 4)),
        is_weak(random.chance(0.7)),
        cubic(is_weak && random.chance(0.4) ? 0.3 : 0.0),
        listed(n) {
    const bool drifts = random.chance(0.4);
    const double total = is_weak ? 0.9 * reaction : random.power_of_ten(0, 3);
    for (int i = 0; i < n; ++i) {
      exact.emplace_back(random, 0.15);
      sizes.push_back(Frame::unit(random));
      weights.push_back(Frame::unit(random));
      drift.push_back(drifts ? random.sign() * random.power_of_ten(-1, 2) : 0.0);
      links.push_back(links_to(random, shape, i, n, total));
      const int place = random.below(i + 1);
      listed[i] = listed[place];
      listed[place] = i;
    }
  }

  [[nodiscard]] double source(int i, double at) const {
    const Real s = frame.position(at);
    const Real own = exact[i](s);
    Real total =
        exact[i](s, 2) + drift[i] * exact[i](s, 1) - reaction * own * (1 + cubic * own * own);
    for (const Link& link : links[i]) {
      total += link.strength * exact[link.from](s);
    }
    return static_cast<double>(total);
  }

  [[nodiscard]] auto ends_of(const unknown_array<"c">& c) const {
    return for_all(0, n, [&](int i) {
      const OfX value = frame.scaled(std::cref(exact[i]), sizes[i]);
      return problem(c[i](frame.from) == value(frame.from), c[i](frame.to) == value(frame.to));
    });
  }

  /// `power` is w or w + cubic w^3.
  template <class Power>
  [[nodiscard]] Solution solve_by_relations(const unknown_array<"c">& c, const Power& power) const {
    const auto equation = [&](int k) {
      const int i = listed[k];
      const auto linked = sum_over(0, links[i].size(), [&](int l) {
        return links[i][l].strength / sizes[links[i][l].from] * c[links[i][l].from];
      });
      return weights[i] * ((frame.stretch(2) * d2(c[i]) + drift[i] * frame.stretch(1) * d1(c[i])) /
                               sizes[i] -
                           reaction * power(c[i] / sizes[i]) + linked) ==
             weights[i] * OfX([this, i](double at) { return source(i, at); });
    };
    return try_solve(for_all(0, n, equation), ends_of(c), frame.setting());
  }

  /// The slopes of the w_i follow the c[i].
  [[nodiscard]] Solution solve_by_right_side() const {
    const unknown_array<"c"> c(2 * n);
    const auto right_side = [this, last = std::make_shared<std::pair<double, std::vector<double>>>(
                                       frame.from - 1, n)](double at, auto z, auto slopes) {
      for (int i = 0; i < n; ++i) {
        last->second[i] = at == last->first ? last->second[i] : source(i, at);
        const auto own = z[i] / sizes[i];
        slopes[i] = sizes[i] * z[n + i] / frame.stretch(1);
        slopes[n + i] =
            last->second[i] - drift[i] * z[n + i] + reaction * own * (1 + cubic * own * own);
        for (const Link& link : links[i]) {
          slopes[n + i] -= link.strength / sizes[link.from] * z[link.from];
        }
        slopes[n + i] /= frame.stretch(1);
      }
      last->first = at;
    };
    return try_solve(first_order_system(c, right_side), ends_of(c), frame.setting());
  }

  Frame frame;
  Shape shape;
  int n;
  double reaction;
  bool is_weak;
  double cubic;
  std::vector<int> listed;  // the order in which the equations are given
  std::vector<RandomFunction> exact;
  std::vector<double> sizes;
  std::vector<double> weights;
  std::vector<double> drift;
  std::vector<std::vector<Link>> links;
};

}  // namespace

Trial array_trial(Random& random) {
  constexpr int most_by_right_side = 8;
  const Network network(random);
  const unknown_array<"c"> c(network.n);
  const bool by_right_side = network.n <= most_by_right_side && random.chance(0.4);
  Solution solution;
  if (by_right_side) {
    solution = network.solve_by_right_side();
  } else if (network.cubic == 0) {
    solution = network.solve_by_relations(c, [](const auto& w) { return w; });
  } else {
    solution = network.solve_by_relations(
        c, [&network](const auto& w) { return w + network.cubic * pow(w, 3); });
  }
  Trial trial{.report = solution.report(),
              .tolerance = network.frame.tolerance,
              .well_conditioned = network.is_weak,
              .description = describe("shape", static_cast<int>(network.shape), "n", network.n,
                                      "reaction", network.reaction, "cubic", network.cubic,
                                      by_right_side ? "by a right side" : "by relations")};
  for (int i = 0; i < network.n && solution; ++i) {
    trial.error = std::max(trial.error,
                           network.frame.error(solution[c[i]], network.exact[i], network.sizes[i]));
  }
  return trial;
}

}  // namespace manufactured
