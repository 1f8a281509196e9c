#include "solve/audit.hpp"

#include "function/query.hpp"

namespace tiba::detail {
namespace {

/// The integral over the interval of the magnitudes of an equation's terms.
double term_size(const Iterate& iterate, int equation) {
  const Grid& grid = iterate.grid();
  double total = 0;
  for (int p = 0; p < grid.cell_count(); ++p) {
    for (int index = 0; index < count(iterate.layout().slots); ++index) {
      const Slot& slot = iterate.layout().slots[index];
      const double natural =
          iterate.scales[slot.unknown] / integer_power(grid.length(), slot.order);
      std::array<double, panel_nodes> values;
      grid.at_nodes(p, slot, iterate.dofs, values.data());
      for (int node = 0; node < panel_nodes; ++node) {
        total += grid.cells[p].half_width() * gauss_rule().weights[node] *
                 std::abs(iterate.system.partial(p, equation, index)[node]) *
                 (std::abs(values[node]) + (slot.depth == 0 ? natural : 0.0));
      }
    }
  }
  return total;
}

/// The integral of the magnitude of a residual, from samples that reach almost to the ends.
double residual_size(const Job& job, Query& query, int equation, double left, double right) {
  const int pieces =
      static_cast<int>(std::ceil(16 * (right - left) / (job.domain.to - job.domain.from)));
  const double width = (right - left) / pieces;
  double total = 0;
  for (int piece = 0; piece < pieces; ++piece) {
    Series24 points;
    Series24 values;
    for (int i = 0; i < series_terms; ++i) {
      const double fraction = (1 + series_points()[i] / series_points().back()) / 2;
      points[i] = left + width * (piece + std::clamp(fraction, 1e-6, 1 - 1e-6));
    }
    query.evaluate(job.layout.equation(equation), points, Side::both, values.data());
    for (int i = 0; i < series_terms; ++i) {
      const double reach = points[std::min(i + 1, series_terms - 1)] - points[std::max(i - 1, 0)];
      total += std::isfinite(values[i]) ? std::abs(values[i]) * reach / 2 : 0.0;
    }
  }
  return total;
}

/// Where the change in a flux is not the integral of its derivative, apart from at the cuts.
std::optional<double> unexplained_jump(const Job& job, Query& query, const Flux& flux,
                                       const Vector& edges) {
  const CurvePointer values = query.curve(flux.operand);
  const Curve slope_integral = antiderivative(*query.curve(flux.expansion));
  const auto drift = [&](double at) {
    return value_at(*values, at) - value_at(slope_integral, at);
  };
  const double length = job.domain.to - job.domain.from;
  // A flux that is zero throughout is all noise, so it is also measured against the unknowns.
  const double allowed =
      std::max(10 * job.tolerance, 1e-9) * magnitude(*values) +
      1e-12 * query.response(flux.operand, job.domain.from + 0.4567 * length, length);
  auto cut = job.layout.cuts.begin();
  double level = drift((edges[0] + edges[1]) / 2);
  for (int i = 1; i + 1 < count(edges); ++i) {
    const double next = drift((edges[i] + edges[i + 1]) / 2);
    if (cut != job.layout.cuts.end() && cut->at == edges[i]) {
      ++cut;
    } else if (std::abs(next - level) > allowed) {
      return edges[i];
    }
    level = next;
  }
  return std::nullopt;
}

}  // namespace

Excess audit_moving_features(const Job& job, const Iterate& iterate, const Profile& profile) {
  Excess excess;
  for (int i = 0; i < job.layout.unknowns; ++i) {
    if (!job.layout.equation(i).moving_feature) {
      continue;
    }
    const auto answer = make_answer(job.model, profile, job.tolerance);
    Query query(*answer, job.model.program);
    const double allowed = std::max(job.tolerance, 1e-12) * term_size(iterate, i);
    excess.resize(iterate.grid().cells.size());
    for (int p = 0; p < count(excess); ++p) {
      const Cell& cell = iterate.grid().cells[p];
      excess[p] =
          std::max(excess[p], residual_size(job, query, i, cell.left, cell.right) / allowed);
    }
  }
  return excess;
}

Excess audit_conditions(const Iterate& iterate, double tolerance) {
  const Grid& grid = iterate.grid();
  Excess excess;
  for (const Row& row : iterate.system.scalars.conditions) {
    const double allowed = std::clamp(10 * tolerance, 1e-6, 1e-3) *
                           (row.magnitude(grid, iterate.dofs) +
                            dot(row.reach.data(), iterate.scales.data(), count(row.reach)));
    for (int i = 0; i < count(row.cells) && count(row.cells) <= 2; ++i) {
      const Cell& cell = grid.cells[row.cells[i]];
      double error = 0;
      for (int j = 0; j < iterate.layout().unknowns; ++j) {
        const double* const weights = &row.weights[i * grid.cell_dofs + grid.offset(j)];
        Series24 series;
        cell.basis->as_series(0, &iterate.dofs[grid.offset(row.cells[i], j)], 1, series.data());
        for (const int degree : {14, 15}) {
          error +=
              std::abs(series[degree] * dot(weights, cell.panel().top_mode(degree), panel_nodes));
        }
      }
      if (error > allowed) {
        excess.resize(grid.cells.size());
        excess[row.cells[i]] = std::max(excess[row.cells[i]], error / allowed);
      }
    }
  }
  return excess;
}

void audit_fluxes(const Job& job, Outcome& outcome) {
  if (job.model.program.fluxes.empty()) {
    return;
  }
  const auto answer = make_answer(job.model, outcome.profile, job.tolerance);
  Query query(*answer, job.model.program);
  const Vector& edges = outcome.profile.unknowns.front()->mesh->edges;
  for (const Flux& flux : job.model.program.fluxes) {
    if (const auto at = unexplained_jump(job, query, flux, edges)) {
      outcome.status = Status::inaccurate;
      outcome.error = unbounded;
      outcome.message = "an expression under d1 jumps near x = " + place(*at) +
                        ", and the effect of that jump cannot be followed; state the conditions "
                        "there with left and right, or make the flux an unknown of its own";
      return;
    }
  }
}

}  // namespace tiba::detail
