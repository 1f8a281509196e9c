#include "verdict/crossed_corners.hpp"

#include "curve/steps.hpp"
#include "grid/survey.hpp"
#include "kernel/values.hpp"
#include "result/query.hpp"
#include "system/given_rows.hpp"

namespace tiba::detail {
namespace {

/// A smaller jump in the Jacobian's terms does no harm within a gap beside an edge.
constexpr double least_jump = 1e-10;
/// A jump that has been found lies within this share of its distance from 0, or of the interval.
constexpr double bracket_share = 1e-10;
/// An edge serves if it is off by this share of the tolerance, relative to the interval. If no
/// other fits in beside it, the whole tolerance is enough.
constexpr double harmless_offset = 1e-3;
/// A crossing is no noise if the solution is clear of the corner at one of these shares of the
/// interval, on each side.
constexpr std::array clearances{1e-6, 1e-4, 1e-2, 1e-1};

/// One number that jumps wherever a partial derivative of an equation does.
class JacobianTrace {
 public:
  JacobianTrace(Query& query, const Kernel& kernel, const Vector& edges)
      : query_(query), kernel_(kernel), edges_(edges), length_(edges.back() - edges.front()) {
    Vector points;
    for (int i = 0; i < series_terms; ++i) {
      points.push_back(edges.front() + length_ * (i + generic_fraction) / series_terms);
    }
    const std::vector<Vector> inputs = query.inputs_at(kernel, points, {});
    const std::vector<Vector> partials = kernel_partials(kernel, points, inputs);
    Noise noise(0);
    for (int i = 0; i < kernel.input_count - kernel.rough_partials; ++i) {
      const double size = largest(inputs[i]);
      sizes_.push_back(noise.away_from_zero() * (size > 0 ? size : 1.0));
      typical_term_ = std::max(typical_term_, std::abs(sizes_[i]) * largest(partials[i]));
    }
  }

  [[nodiscard]] Vector crossings(double error) const {
    const Steps steps = find_steps(
        [this](const double* points, double* out) {
          std::copy_n(values({points, series_terms}).begin(), series_terms, out);
        },
        edges_, least_jump, [](double /*at*/) { return false; });
    Vector places;
    double covered = -unbounded;
    for (const double suspect : steps.suspects) {
      const double gap = bracket_share * std::max(std::abs(suspect), length_);
      Vector points;
      for (const double offset : bracket_points) {
        points.push_back(suspect + offset * gap);
      }
      const bool is_new =
          suspect > covered && points.front() > edges_.front() && points.back() < edges_.back();
      if (const double height = is_new ? jump_height(values(points)) : 0.0; height > least_jump) {
        covered = suspect + gap;
        if (is_firm(suspect, height, error)) {
          places.push_back(place_between(suspect - gap, suspect + gap));
        }
      }
    }
    return places;
  }

 private:
  /// With the inputs off by a share of their sizes. No term counts for more than a few typical
  /// ones, so that a singular one hides no other.
  [[nodiscard]] Vector values(std::span<const double> points, double share = 0) const {
    std::vector<Vector> inputs = query_.inputs_at(kernel_, points, {});
    for (int i = 0; i < count(sizes_); ++i) {
      for (double& input : inputs[i]) {
        input += share * sizes_[i];
      }
    }
    const std::vector<Vector> partials = kernel_partials(kernel_, points, inputs);
    Vector sums(points.size());
    for (int i = 0; i < count(sizes_); ++i) {
      for (int k = 0; k < count(sums); ++k) {
        sums[k] += std::atan2(sizes_[i] * partials[i][k], typical_term_);
      }
    }
    return sums;
  }

  [[nodiscard]] double value(double at, double share = 0) const {
    return values(std::span(&at, 1), share).front();
  }

  [[nodiscard]] bool is_firm(double at, double height, double error) const {
    const auto is_clear_on = [&](double side) {
      return std::any_of(clearances.begin(), clearances.end(), [&](double share) {
        const double beside =
            std::clamp(at + side * share * length_, edges_.front(), edges_.back());
        return 2 * std::abs(value(beside, error) - value(beside, -error)) < height;
      });
    };
    return is_clear_on(-1) && is_clear_on(1);
  }

  [[nodiscard]] double place_between(double left, double right) const {
    const double before = value(left);
    const double after = value(right);
    while (right - left > epsilon * std::max(std::abs(left), length_)) {
      const double middle = (left + right) / 2;
      const double here = value(middle);
      (std::abs(here - before) < std::abs(here - after) ? left : right) = middle;
    }
    return right;
  }

  Query& query_;
  const Kernel& kernel_;
  const Vector& edges_;
  double length_;
  Vector sizes_;  // of the inputs, times weights that keep their jumps from cancelling
  double typical_term_ = near_underflow;
};

bool may_have_corner(const Kernel& kernel) {
  return kernel.has_partials && (kernel.rough_input || kernel.moving_corner);
}

}  // namespace

Vector missing_corner_edges(const FiniteProblem& problem, const Profile& solution, double error,
                            const Vector& edges) {
  const Model& model = problem.model;
  if (model.linear || std::none_of(model.equations.begin(), model.equations.end(), [&](int index) {
        return may_have_corner(model.program.kernels[index]);
      })) {
    return {};
  }
  const Answer answer(model, solution);
  const std::optional<Program> truncated = truncated_program(model, problem.domain);
  const Program& program = truncated ? *truncated : model.program;
  Query query(answer, program);
  const double length = edges.back() - edges.front();
  Vector missing;
  for (const int index : model.equations) {
    if (!may_have_corner(program.kernels[index])) {
      continue;
    }
    for (const double at :
         JacobianTrace(query, program.kernels[index], solution.unknowns.front()->mesh->edges)
             .crossings(error)) {
      const bool has_room =
          edges_from({edges, {at}}, edges.front(), edges.back()).size() > edges.size();
      const double allowed = (has_room ? harmless_offset : 1.0) * problem.tolerance * length;
      const auto serves = [&](double edge) { return std::abs(edge - at) <= allowed; };
      if (std::none_of(edges.begin(), edges.end(), serves) &&
          std::none_of(missing.begin(), missing.end(), serves)) {
        missing.push_back(at);
      }
    }
  }
  return missing;
}

}  // namespace tiba::detail
