#include "step/seams.hpp"

#include <numeric>

#include "kernel/incidence.hpp"
#include "numeric/parts.hpp"
#include "tiba/dsl/impulse.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

[[noreturn]] void reject_source(double at, std::string_view reason) {
  throw std::invalid_argument(
      joined({"tiba: the point source at x = ", exact_text(at), " ", reason}));
}

/// For each unknown, whether a source may put an impulse in its highest derivative.
std::vector<bool> struck_unknowns(const Model& model) {
  const std::vector<std::vector<int>> read = highest_derivatives_read(model);
  std::vector<bool> is_struck(model.unknowns.size());
  for (bool has_spread = true; std::exchange(has_spread, false);) {
    for (const SeamWriter& writer : model.seam_writers) {
      const std::vector<int>& own = read[writer.first_equation];
      if (writer.has_source ||
          std::any_of(own.begin(), own.end(), [&](int j) { return is_struck[j]; })) {
        for (const int j : own) {
          has_spread = has_spread || !is_struck[j];
          is_struck[j] = is_struck[partner(model.unknowns, j)] = true;
        }
      }
    }
  }
  return is_struck;
}

/// A quadrature sees only what lies between the sources.
void reject_impulses_in_integrals(const Model& model, const Vector& sources) {
  const Program& program = model.program;
  const SymbolIndex place_of(model.unknowns);
  const std::vector<bool> is_struck = struck_unknowns(model);
  for (const Input& integral : program.inputs) {
    const auto source = std::find_if(sources.begin(), sources.end(), [&integral](double at) {
      return integral.whole || (at >= std::min(integral.from, integral.to) &&
                                at <= std::max(integral.from, integral.to));
    });
    if (integral.operand < 0 || integral.role == Role::point || source == sources.end()) {
      continue;
    }
    for (const Input& input : program.inputs_of(program.kernels[integral.operand])) {
      if (const int j = input.role == Role::unknown ? place_of(input.name) : -1;
          j >= 0 && is_struck[j] && input.order > 0 && input.order == model.unknowns[j].order) {
        reject_source(*source, "puts an impulse in the highest derivative of " +
                                   written_name(model.unknowns[j]) +
                                   ", which stands in an integral; integrate that by parts");
      }
    }
  }
}

/// Each equation gives as many conditions as its own unknown has states. Any further impulse in it
/// has nothing to balance it, so the verdict must find it to be zero.
std::vector<int> conditions_at_source(Model& model, const Seam& seam,
                                      const std::vector<int>& governed) {
  std::vector<int> conditions;
  for (const SeamWriter& writer : model.seam_writers) {
    std::vector<int> kernels;
    writer.write(model.program, seam, kernels);
    for (int k = 0; k < count(kernels); ++k) {
      const int unknown = governed[writer.first_equation + k % writer.parts];
      if (unknown >= 0 && k / writer.parts < model.unknowns[unknown].order) {
        conditions.push_back(kernels[k]);
      } else {
        model.program.impulse_factors.push_back({seam.at, kernels[k]});
      }
    }
    if (writer.note_factors) {
      writer.note_factors(model.program, seam);
    }
  }
  if (count(conditions) != total_order(model.unknowns)) {
    reject_source(seam.at,
                  "needs equations that can be solved for their highest derivatives; differentiate "
                  "or substitute any constraint");
  }
  return conditions;
}

std::vector<int> conditions_at_corner(Model& model, const Seam& seam) {
  std::vector<int> kernels;
  for (const SeamWriter& writer : model.seam_writers) {
    writer.write(model.program, seam, kernels);
  }
  return count(kernels) == total_order(model.unknowns) ? kernels : std::vector<int>{};
}

}  // namespace

Vector interface_points(const Model& model) {
  Vector points;
  for (const int condition : model.conditions) {
    for (const Input& input : model.program.inputs_of(model.program.kernels[condition])) {
      if (input.side != Side::both) {
        points.push_back(input.from);
      }
    }
  }
  return points;
}

Vector add_seams(Model& model, const Vector& corners, Interval domain) {
  model.program.corners_are_noted = true;
  Vector seams;
  if (model.seam_writers.empty()) {
    return seams;
  }
  const Vector interfaces = interface_points(model);
  Vector sources = model.program.point_sources;
  sort_distinct(sources);
  std::vector<int> governed;
  if (!sources.empty()) {
    reject_impulses_in_integrals(model, sources);
    governed = governed_unknowns(model);
  }
  // Each source belongs to the nearest corner, which is its own unless rounding has merged two.
  Vector edges{domain.from};
  edges.insert(edges.end(), corners.begin(), corners.end());
  edges.push_back(domain.to);
  for (int i = 0; i < count(edges); ++i) {
    const bool is_end = i == 0 || i + 1 == count(edges);
    const Seam seam{edges[i], std::midpoint(edges[std::max(i - 1, 0)], edges[i]),
                    std::midpoint(edges[i], edges[std::min(i + 1, count(edges) - 1)])};
    const auto source = std::upper_bound(sources.begin(), sources.end(), seam.low);
    const bool has_source = source != sources.end() && *source <= seam.high;
    const bool is_interface =
        std::find(interfaces.begin(), interfaces.end(), seam.at) != interfaces.end();
    if (has_source && (is_end || is_interface)) {
      reject_source(
          *source,
          is_end
              ? "is within rounding of an end of the interval; put it in the condition there"
              : "is where conditions with left and right replace the equations; put it in those");
    }
    if (!is_end && !is_interface && (has_source || model.has_rough_flux)) {
      const std::vector<int> conditions = has_source ? conditions_at_source(model, seam, governed)
                                                     : conditions_at_corner(model, seam);
      model.conditions.insert(model.conditions.end(), conditions.begin(), conditions.end());
      seams.insert(seams.end(), conditions.empty() ? 0 : 1, seam.at);
    }
  }
  return seams;
}

}  // namespace tiba::detail
