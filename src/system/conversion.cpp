#include "system/conversion.hpp"

namespace tiba::detail {
namespace {

Vector without_margins(const Grid& grid, Vector all, int per_tile) {
  const std::ptrdiff_t margin = grid.cells.front().basis->margin_tiles;
  if (margin > 0) {
    all.erase(all.end() - margin * per_tile, all.end());
    all.erase(all.begin(), all.begin() + margin * per_tile);
  }
  return all;
}

}  // namespace

Profile to_profile(const Grid& grid, const Vector& dofs, bool with_slopes, Mesh mesh) {
  mesh.edges = without_margins(grid, grid.tile_edges(), 1);
  mesh.edges.front() = grid.domain.from;
  mesh.edges.back() = grid.domain.to;
  return to_profile(grid, dofs, with_slopes, std::make_shared<const Mesh>(std::move(mesh)));
}

Profile to_profile(const Grid& grid, const Vector& dofs, bool with_slopes,
                   const std::shared_ptr<const Mesh>& mesh) {
  const Layout& layout = *grid.layout;
  Profile profile;
  profile.unknowns.reserve(layout.unknowns);
  for (int j = 0; j < layout.unknowns; ++j) {
    CurvePointer curve;
    for (int k = with_slopes ? layout.order(j) : 0; k >= 0; --k) {
      CurvePointer slope = std::exchange(curve, std::make_shared<Curve>());
      curve->mesh = mesh;
      curve->coefficients =
          without_margins(grid, grid.series(layout.slots[layout.slot(j, k)], dofs), series_terms);
      curve->slope = std::move(slope);
    }
    if (layout.model.unknowns[j].part == Part::imaginary) {
      join_parts(*profile.unknowns.back(), *curve);
    }
    profile.unknowns.push_back(std::move(curve));
  }
  profile.parameters.assign(dofs.begin() + grid.function_dofs(), dofs.end());
  return profile;
}

Vector to_dofs(const Grid& grid, const Profile& profile) {
  Vector dofs(grid.size());
  for (int j = 0; j < grid.layout->unknowns; ++j) {
    Small<CurvePointer> levels{profile.unknowns[j]};
    while (count(levels) <= grid.layout->order(j)) {
      levels.push_back(derivative(*levels.back()));
    }
    for (int p = 0; p < grid.cell_count(); ++p) {
      grid.cells[p].basis->interpolate(grid.cells[p], {levels.data(), levels.size()},
                                       &dofs[grid.offset(p, j)]);
    }
  }
  std::copy_n(profile.parameters.begin(), grid.layout->free_parameters,
              dofs.begin() + grid.function_dofs());
  return dofs;
}

}  // namespace tiba::detail
