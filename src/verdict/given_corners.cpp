#include "verdict/given_corners.hpp"

#include "result/query.hpp"

namespace tiba::detail {
namespace {

/// A step this many times as long changes what is smooth in proportion. What jumps changes by less
/// than the second factor more.
constexpr double longer_step = 1e4;
constexpr double least_smooth_growth = 10;
/// A change below this share of the derivative's size is no corner.
constexpr double least_change = 1e-10;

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
    const double least =
        least_change * distance(values(partial_.kernel, 0), Vector(points_.size()));
    for (const double step : {-corner_reach * unit, corner_reach * unit}) {
      const double moved = *given.value + step;
      const bool is_allowed = !given.is_estimated || (moved >= given.low && moved <= given.high);
      if (is_allowed &&
          (jumps(partial_.kernel, step, least) || jumps(partial_.relation, step, least * unit))) {
        return true;
      }
    }
    return false;
  }

 private:
  [[nodiscard]] bool jumps(int kernel, double step, double least) const {
    const Vector own = values(kernel, 0);
    const double change = distance(values(kernel, step), own);
    return change > least &&
           least_smooth_growth * change > distance(values(kernel, longer_step * step), own);
  }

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
