// The jumps and steep steps of a kernel along a solution, and whether they would move. A derivative
// that is taken point by point misses what a moving jump adds to any integral across it, and that
// of a step is a spike which may fall between the points.
#pragma once

#include <optional>

#include "result/query.hpp"

namespace tiba::detail {

class Jumps {
 public:
  /// Looks along x, and for an integrand in t along t too. `role` is that of the integral which the
  /// kernel stands in, or `unknown` for an equation. The highest derivatives of `solved_for` count
  /// as constant, since they would cancel an equation's jumps.
  Jumps(const Answer& answer, const Program& program, const Kernel& kernel, Role role,
        std::span<const Symbol> solved_for = {});

  // Each gives the place of a jump that moves.
  /// With an input that is picked.
  [[nodiscard]] std::optional<double> moving_with(
      const std::function<bool(const Input&)>& is_picked) const;
  /// With a number that the kernel reads where it stands, and which is left as it was.
  [[nodiscard]] std::optional<double> moving_with(double& number) const;

  /// Along x, the edges that resolve each step which the solution's panels could miss.
  [[nodiscard]] const Vector& steep_edges() const { return steep_edges_; }
  /// The place of a step in an integrand in t, whose derivative quadrature could miss.
  [[nodiscard]] std::optional<double> steep_in_t() const { return steep_in_t_; }

 private:
  /// Points, and the kernel's inputs there.
  struct Samples {
    Vector xs;
    Vector ts;
    std::vector<Vector> inputs;
  };
  /// Its samples are one on each side.
  struct Jump {
    double at;
    double height;
    double terms;  // the size of what the kernel's value is made of
    Samples sides;
  };

  /// Gives the samples at points along one variable.
  using Line = std::function<Samples(std::span<const double>)>;

  /// `diagonal` is where t = x on the line of an integrand in t, and otherwise NaN. `places` are
  /// looked at whatever the kernel's size there.
  void look_along(const Vector& edges, const Line& line, double diagonal,
                  const Vector& places = {});
  /// Returns whether there is a jump.
  bool look_across(double at, const Samples& bracket);
  bool note_if_jump(double at, const Samples& bracket);
  /// With the highest derivatives at a size that is typical of the whole interval.
  [[nodiscard]] Samples frozen(Samples samples) const;
  [[nodiscard]] Vector values(const Samples& samples) const;
  [[nodiscard]] double size_of_terms(const Samples& sides) const;
  /// Whether a small step in a number takes some of the jump out of its bracket. `size` is its own
  /// there, and `typical` that of its kind.
  [[nodiscard]] bool slips(const Jump& jump, double size, double typical,
                           const std::function<Vector(double step)>& values_after) const;

  const Mesh& mesh_;
  const Kernel& kernel_;
  std::span<const Input> inputs_;
  double length_;
  Vector sizes_;       // of the inputs
  Small<int> frozen_;  // the inputs that are highest derivatives
  std::vector<Jump> jumps_;
  Vector steep_edges_;
  std::optional<double> steep_in_t_;
};

std::string steep_step_text(double at);
std::string moving_jump_text(const char* what, double at);

}  // namespace tiba::detail
