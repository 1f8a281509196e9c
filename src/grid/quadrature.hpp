// Adaptive integration of a kernel over tiles on which the unknowns are Chebyshev series.
#pragma once

#include "numeric/chebyshev.hpp"
#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// An integrand that may hide a feature starts from this many pieces, whose Gauss nodes are under
/// 0.5% of the interval apart.
inline constexpr int pieces_for_hidden_features = 20;

/// One input of an integrand: a series on each tile, or a number that is fixed along the integral.
struct IntegrandInput {
  bool moves = false;
  const double* series = nullptr;  // null for a function that is zero
  double value = 0;
  Vector moments;      // result if it moves: the derivative by each coefficient of each series
  double partial = 0;  // result if it does not
};

struct Integral {
  double value = 0;
  double relative_error = 0;  // the worst over the value and its derivatives
  enum class Trouble { none, not_finite, not_integrable } trouble = Trouble::none;
  double trouble_at = 0;
  double size = 0;  // roughly the integral of the modulus
};

/// Grades its rule towards t = x and towards the edges of tiles, wherever the integrand needs it,
/// and finishes a power or logarithmic singularity there in closed form.
class Quadrature {
 public:
  /// The variable is t if `over_t`, and otherwise x. `edges` must outlive this object.
  Quadrature(const Program& program, const Kernel& kernel, bool over_t, bool with_partials,
             std::span<const double> edges);

  /// The integral from `from` to `to`; x matters only when the variable is t.
  Integral integrate(double x, double from, double to);

  /// For an integral in t between these limits, or `up_to_x`: narrows the first pieces, if that
  /// changes a trial row, as a narrow ridge off the diagonal does. The inputs must be set.
  void look_for_ridges(double from, double to, bool up_to_x);

  Small<IntegrandInput, 2> inputs;
  double widest_piece = unbounded;

 private:
  static constexpr int batch_size = 24;  // the Gauss nodes, then probes between them and the ends

  /// The points anchor + s for s between `near` and `far`, which have one sign.
  struct Piece {
    int tile;
    double anchor;
    double near;
    double far;
    double other_end;  // of the first piece of this side, to anchor at; NaN after a split
  };

  bool misses_features(double x, double from, double to, double fine_width);
  void add_side(int tile, double anchor, double other_end);
  void sample(const Piece& piece, int size);
  void undo_rounding(const Piece& piece);
  bool try_gauss(const Piece& piece, bool last_resort);
  bool try_singular(const Piece& piece, bool last_resort);
  double other_part(int of, int size);
  bool accepts(const double* errors, const double* noise, bool last_resort);
  void accumulate(const Piece& piece, int channel, const double* weighted);
  void split(const Piece& piece);
  [[nodiscard]] double resolution(const Piece& piece) const;
  [[nodiscard]] double reference_point(const Piece& piece, double step) const;
  double* channel(int index) { return &results_[static_cast<std::size_t>(index) * batch_size]; }

  const Kernel& kernel_;
  bool over_t_;
  int channels_;  // the value, then each partial derivative
  std::span<const double> edges_;
  Small<double> typical_sizes_;  // of a long row: a short Volterra row needs no more accuracy
  double x_ = 0;
  double sign_ = 1;
  std::pair<double, double> reach_;  // the limits, in rising order
  Integral result_;
  std::vector<Piece> pending_;
  Small<double> sizes_;   // of each channel: its integral of magnitudes so far
  Small<double> errors_;  // of each channel
  std::array<double, batch_size> steps_{};
  std::array<double, batch_size> references_{};
  std::array<double, batch_size> moduli_{};
  Small<int, 2> partners_;  // of each input
  Vector arguments_;
  Vector results_;
  Vector knowns_;
  Small<const double*> argument_rows_;
  Small<double*> partial_rows_;
};

}  // namespace tiba::detail
