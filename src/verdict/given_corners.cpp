#include "verdict/given_corners.hpp"

#include "result/query.hpp"
#include "verdict/sudden_change.hpp"

namespace tiba::detail {
namespace {

bool is_rough(const Program& program, const GivenPartial& partial) {
  return (program.kernels[partial.relation].rough_givens >> partial.given & 1U) != 0;
}

/// A relation and its derivative by one parameter, along the solution.
class Sweep {
 public:
  Sweep(const Answer& answer, const Program& program, const GivenPartial& partial, bool is_equation)
      : answer_(answer), program_(program), partial_(partial) {
    const Vector& edges = answer.profile.unknowns.front()->mesh->edges;
    for (int k = 1; k < (is_equation ? count(edges) : 2); ++k) {
      // Several points, since a corner in the parameter may hold on only a part of a piece.
      for (int i = 0; i < (is_equation ? series_terms : 1); ++i) {
        points_.push_back(std::lerp(edges[k - 1], edges[k], (i + generic_fraction) / series_terms));
        weights_.push_back(edges[k] - edges[k - 1]);
      }
    }
  }

  [[nodiscard]] bool finds_corner() const {
    const GivenParameter& given = program_.givens[partial_.given];
    const double unit = *given.value != 0 ? std::abs(*given.value) : 1.0;
    const Vector slopes = values(partial_.kernel, 0);
    const double least = least_sudden_change * distance(slopes, Vector(points_.size()));
    const auto jumps = [&](int kernel, const Vector& own, double least_change) {
      const auto change_after = [&](double step) { return distance(values(kernel, step), own); };
      const auto jumps_after = [&](double step) {
        const double moved = *given.value + step;
        return (!given.is_estimated || (moved >= given.low && moved <= given.high)) &&
               changes_suddenly(change_after, step, least_change);
      };
      return jumps_after(-corner_reach * unit) || jumps_after(corner_reach * unit);
    };
    return jumps(partial_.kernel, slopes, least) ||
           jumps(partial_.relation, values(partial_.relation, 0), least * unit);
  }

 private:
  /// With the parameter moved by `step`. It is left as it was.
  [[nodiscard]] Vector values(int kernel, double step) const {
    double& number = *program_.givens[partial_.given].value;
    const double own = std::exchange(number, number + step);
    Vector out(points_.size());
    Query(answer_, program_).evaluate(program_.kernels[kernel], points_, Side::both, out.data());
    number = own;
    return out;
  }

  /// NaN past the edge of the problem's domain, where no comparison holds.
  [[nodiscard]] double distance(const Vector& some, const Vector& others) const {
    double sum = 0;
    for (int i = 0; i < count(weights_); ++i) {
      sum += weights_[i] * std::abs(some[i] - others[i]);
    }
    return sum;
  }

  const Answer& answer_;
  const Program& program_;
  const GivenPartial& partial_;
  Vector points_;
  Vector weights_;
};

}  // namespace

bool has_rough_givens(const Program& program) {
  return std::any_of(program.given_partials.begin(), program.given_partials.end(),
                     [&](const GivenPartial& partial) { return is_rough(program, partial); });
}

GivenSet givens_on_corners(const Model& model, const Program& program, const Answer& answer) {
  GivenSet found = 0;
  for (const GivenPartial& partial : program.given_partials) {
    const bool is_equation = std::find(model.equations.begin(), model.equations.end(),
                                       partial.relation) != model.equations.end();
    if (is_rough(program, partial) && Sweep(answer, program, partial, is_equation).finds_corner()) {
      found |= GivenSet{1} << partial.given;
    }
  }
  return found;
}

}  // namespace tiba::detail
