#include "ends/stretch_frame.hpp"

#include "grid/basis.hpp"

namespace tiba::detail {
namespace {

/// Adds a series times the line a + b s. The term that does not fit is dropped.
void add_times_line(double* out, const double* series, double a, double b) {
  add_scaled(out, a, series, series_terms);
  out[1] += b * series[0] / 2;
  add_scaled(out + 1, b / 2, series, series_terms - 1);
  add_scaled(out, b / 2, series + 1, series_terms - 1);
}

}  // namespace

void StretchFrame::sharpen_for(int panels) {
  stretch_.panel_share = panels == 0 ? 0.0 : 1.0 / panels;
}

/// A fixed x slides back through the frame at a speed g that is straight on each piece. So the k-th
/// derivative loses y^(k+1) g + k y^(k) g'.
void StretchFrame::hold_x(const Profile& solution, Profile& sensitivity) const {
  const Positions positions = stretch_.positions_in(solution.parameters);
  const Mesh& mesh = *solution.unknowns.front()->mesh;
  for (int j = 0; j < count(solution.unknowns); ++j) {
    CurvePointer own = solution.unknowns[j];
    Curve* level = sensitivity.unknowns[j].get();
    for (int k = 0; level != nullptr; ++k, level = level->slope.get()) {
      const CurvePointer next = derivative(*own);
      for (int piece = 0; piece < mesh.pieces(); ++piece) {
        const Extent extent{mesh.edges[piece], mesh.edges[piece + 1]};
        const double middle = extent.point(0);
        double speed = 0;
        double strain = 0;
        for (const MovingEnd& end : stretch_.ends) {
          const double rate =
              end.unit * sensitivity.parameters[end.parameter] / stretch_.slope(middle, positions);
          speed += rate * end.share(middle);
          strain += rate * end.share_slope(middle);
        }
        double* const series = &level->coefficients[static_cast<std::size_t>(piece) * series_terms];
        add_times_line(series, next->piece(piece), -speed, -strain * extent.half_width());
        add_scaled(series, -k * strain, own->piece(piece), series_terms);
      }
      own = next;
    }
  }
}

}  // namespace tiba::detail
