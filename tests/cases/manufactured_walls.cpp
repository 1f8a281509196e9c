// Layered walls.
#include <algorithm>
#include <array>

#include "cases/hostile.hpp"

namespace manufactured {
namespace {

using namespace tiba;
using namespace tiba::symbols;

constexpr std::size_t layers = 4;
using PerLayer = std::array<double, layers>;

/// value * y + flux * (the outward k y') = target
struct Face {
  double value = 1;
  double flux = 0;
  double target = 0;
};

/// -(k y')' = f, with k and f constant in each layer.
struct Wall {
  std::array<double, layers + 1> edges{};
  PerLayer k{};
  PerLayer f{};
  Face near;
  Face far;

  [[nodiscard]] auto piecewise(const PerLayer& values) const {
    return where(x < edges[1], values[0],
                 where(x < edges[2], values[1], where(x < edges[3], values[2], values[3])));
  }
  [[nodiscard]] OfX callable(const PerLayer& values) const {
    return [this, values](double at) {
      return values.at(std::upper_bound(edges.begin() + 1, edges.end() - 1, at) - edges.begin() -
                       1);
    };
  }
  [[nodiscard]] Real thickness(std::size_t i) const { return Real(edges.at(i + 1)) - edges.at(i); }

  /// y and k y', by Green's function. Its sums have terms of one sign, so no contrast cancels.
  [[nodiscard]] std::array<Real, 2> operator()(Real at) const {
    Real u = near.flux;  // the homogeneous solution that meets the near condition
    Real v = far.flux;
    Real before = near.target;  // plus the integral of u f
    Real after = far.target;
    for (std::size_t i = 0; i < layers; ++i) {
      const std::size_t j = layers - 1 - i;
      const Real ahead = std::clamp(at - edges.at(i), Real(0), thickness(i));
      const Real behind = std::clamp(edges.at(j + 1) - at, Real(0), thickness(j));
      before += f.at(i) * ahead * (u + near.value * ahead / k.at(i) / 2);
      after += f.at(j) * behind * (v + far.value * behind / k.at(j) / 2);
      u += near.value * ahead / k.at(i);
      v += far.value * behind / k.at(j);
    }
    const Real wronskian = near.value * v + far.value * u;
    return {(v * before + u * after) / wronskian,
            (near.value * after - far.value * before) / wronskian};
  }
};

/// Layers at least 3% thick, of which one is then shrunk by the factor `thin`.
Wall draw_layers(Random& random, const Frame& frame, double thin) {
  Wall wall;
  PerLayer widths{};
  std::generate(widths.begin(), widths.end(), [&random] { return random.between(0.1, 1); });
  widths.at(random.below(layers)) *= thin;
  const double sum = widths[0] + widths[1] + widths[2] + widths[3];
  const double decades = random.chance(0.5) ? 16 : random.between(0, 16);
  const bool two_materials = random.chance(0.4);
  const int heating = random.below(3);
  double reached = 0;
  for (std::size_t i = 0; i < layers; ++i) {
    wall.edges.at(i) = frame.point(reached / sum);
    reached += widths.at(i);
    const double rank = two_materials ? random.below(2) : random.between(0, 1);
    wall.k.at(i) = frame.weight * std::pow(10.0, decades * (rank - 0.5));
    // No heat, heat to suit each layer, or heat of one size in all of them.
    const double heat = heating == 0 || random.chance(0.3) ? 0.0 : random.between(0.5, 5);
    wall.f.at(i) =
        heat * (heating == 1 ? wall.k.at(i) : frame.weight) * frame.size / frame.stretch(2);
  }
  wall.edges.back() = frame.to;
  return wall;
}

/// Gives the faces fluxes that miss the balance of heat by the part `excess`.
void insulate(Wall& wall, double inflow, double excess) {
  Real heat = inflow;
  for (std::size_t i = 0; i < layers; ++i) {
    heat += wall.f.at(i) * wall.thickness(i);
  }
  wall.near = {0, 1, inflow};
  wall.far = {0, 1, static_cast<double>(-heat * (1 + excess))};
}

std::string wall_text(const Wall& wall, const Frame& frame) {
  std::string text = describe("faces", wall.near.value, wall.near.flux, "and", wall.far.value,
                              wall.far.flux, "(width k f):");
  for (std::size_t i = 0; i < layers; ++i) {
    text += describe("", wall.thickness(i) / frame.length, wall.k.at(i), wall.f.at(i)) + ";";
  }
  return text;
}

}  // namespace

Trial wall_trial(Random& random) {
  constexpr unknown<"q"> q;
  const Frame frame(random);
  const double thin = random.chance(0.3) ? random.power_of_ten(-9, -1) : 1.0;
  Wall wall = draw_layers(random, frame, thin);
  const int form = random.below(5);
  const auto draw_face = [&](double k, bool by_flux, double target) -> Face {
    const double conductance = k / frame.stretch(1);
    if (by_flux) {
      return {0, 1, conductance * target};
    }
    return {1, random.chance(0.6) ? 0.0 : random.power_of_ten(-4, 4) / conductance, target};
  };
  const int flux_face = random.below(5);
  // Heat flows in at one face and the other is at zero or above, so that y has no cancellation.
  const double warm = frame.size * random.between(1, 2);
  const double cool = random.chance(0.5) ? 0.0 : frame.size * random.between(0, 0.5);
  wall.near = draw_face(wall.k.front(), flux_face == 0, flux_face == 1 ? cool : warm);
  wall.far = draw_face(wall.k.back(), flux_face == 1, flux_face == 1 ? warm : cool);
  Known known{.description = "wall,"};
  if (random.chance(0.15)) {
    const double excess = random.chance(0.5) ? 0.0 : random.power_of_ten(-2, 0);
    insulate(wall, wall.k.front() * warm / frame.stretch(1), excess);
    known.description = describe("insulated wall, excess", excess);
    known.truth = excess > 0 ? Truth::none : Truth::infinitely_many;
  } else {
    known.amplification = 1 / thin;
    known.points = crowded_points(frame.from, frame.to,
                                  Points(wall.edges.begin() + 1, wall.edges.end() - 1), thin / 100);
    known.solution = [&wall](Real at) { return wall(at)[0]; };
  }
  const auto faces = [&](const auto& near_flux, const auto& far_flux) {
    return problem(wall.near.value * y(frame.from) - wall.near.flux * near_flux == wall.near.target,
                   wall.far.value * y(frame.to) + wall.far.flux * far_flux == wall.far.target,
                   limited_setting(frame));
  };
  constexpr std::array forms{"system", "system", "callables", "flux form", "flux form"};
  known.description = describe(forms.at(form), known.description, wall_text(wall, frame));
  if (form >= 3) {
    return judge(
        try_solve(d1(wall.piecewise(wall.k) * d1(y)) == -wall.piecewise(wall.f),
                  faces(wall.k.front() * d1(y)(frame.from), wall.k.back() * d1(y)(frame.to))),
        frame.tolerance, known);
  }
  const auto rest = faces(q(frame.from), q(frame.to));
  // A layer of a callable could be too thin for any sampling, so its edges are named.
  const Solution solution =
      form == 2
          ? try_solve(wall.callable(wall.k) * d1(y) == q, d1(q) + wall.callable(wall.f) == 0, rest,
                      breakpoints(thin < 1 ? Points(wall.edges.begin() + 1, wall.edges.end() - 1)
                                           : Points{}))
          : try_solve(wall.piecewise(wall.k) * d1(y) == q, d1(q) == -wall.piecewise(wall.f), rest);
  Trial trial = judge(solution, frame.tolerance, known);
  if (solution && known.solution) {
    compare(
        trial, solution[q], [&wall](Real at) { return wall(at)[1]; }, known.points);
  }
  return trial;
}

}  // namespace manufactured
