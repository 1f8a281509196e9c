#include "branch/span.hpp"

#include "branch/singularities.hpp"
#include "branch/zeros.hpp"
#include "factor/scaling.hpp"
#include "verdict/probe.hpp"

namespace tiba::detail {
namespace {

constexpr int pier_count = pier_places.size();

/// The fourth and the fifth difference, scaled.
constexpr PerPier even_weights{3.0 / 256, -9.0 / 256, 6.0 / 256, 6.0 / 256, -9.0 / 256, 3.0 / 256};
constexpr PerPier odd_weights{-15.0 / 256, 75.0 / 256,  -150.0 / 256,
                              150.0 / 256, -75.0 / 256, 15.0 / 256};

/// Each gains about two digits.
constexpr int inverse_iterations = 3;
/// An unknown that the last of them still cuts to this share has no part in the mode.
constexpr double fading_share = 0.3;
/// The polynomial is nearly straight.
constexpr int newton_steps = 6;

/// The weights of the interpolant through the piers, and of its derivative.
std::pair<PerPier, PerPier> weights_at(double place) {
  PerPier values;
  PerPier slopes{};
  for (int k = 0; k < pier_count; ++k) {
    values[k] = 1;
    for (int other = 0; other < pier_count; ++other) {
      if (other != k) {
        const double span = pier_places[k] - pier_places[other];
        slopes[k] = (slopes[k] * (place - pier_places[other]) + values[k]) / span;
        values[k] *= (place - pier_places[other]) / span;
      }
    }
  }
  return {values, slopes};
}

}  // namespace

Span::Span(const Steering& steering, std::vector<Station> stations) : piers(std::move(stations)) {
  find_mode(steering);
  find_root();
}

/// Differences keep the sum exact where nothing changes.
Vector Span::difference(const PerPier& weights) const {
  const Vector& middle = inner().dofs();
  Vector sum(middle.size());
  for (int k = 0; k < pier_count; ++k) {
    for (int dof = 0; dof < count(sum); ++dof) {
      sum[dof] += weights[k] * (piers[k].dofs()[dof] - middle[dof]);
    }
  }
  return sum;
}

Vector Span::dofs_at(double place) const {
  Vector dofs = difference(weights_at(place).first);
  add_scaled(dofs, 1, inner().dofs());
  return dofs;
}

Vector Span::slope_at(double place) const { return difference(weights_at(place).second); }

Vector Span::even_remainder() const { return difference(even_weights); }

Vector Span::odd_remainder() const { return difference(odd_weights); }

void Span::find_mode(const Steering& steering) {
  const Iterate& after = *inner().iterate;
  const Iterate& before = *piers[pier_count / 2 - 1].iterate;
  forcing = probe_forcing(after, 0);
  for (int pass = 0; pass <= inverse_iterations; ++pass) {
    const Vector earlier = std::exchange(mode, Vector(forcing.size()));
    const Vector response = after.solve(forcing);
    add_scaled(mode, 1 / after.norm(response), response);
    if (pass == inverse_iterations) {
      snap_to_zero(grid(), mode, magnitudes(grid(), earlier), fading_share);
    }
    forcing = jacobian_change(steering, before, after, mode);
  }
}

/// The zero of the inverse of the mode's share in the response.
void Span::find_root() {
  Vector weights = column_scales(grid(), inner().iterate->scales);
  for (int dof = 0; dof < count(weights); ++dof) {
    weights[dof] = mode[dof] / weights[dof] / weights[dof];
  }
  PerPier distances;
  for (int k = 0; k < pier_count; ++k) {
    distances[k] = 1 / dot(weights, piers[k].iterate->solve(forcing));
  }
  const auto times = [&distances](const PerPier& row) {
    return dot(row.data(), distances.data(), pier_count);
  };
  for (int pass = 0; pass < newton_steps; ++pass) {
    const auto [values, slopes] = weights_at(root);
    root -= times(values) / times(slopes);
    root_wobble = times(odd_weights) / times(slopes);
  }
}

}  // namespace tiba::detail
