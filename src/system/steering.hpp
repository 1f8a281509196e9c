// The condition that picks one solution out of a branch: it must lie on a plane.
#pragma once

#include "system/row.hpp"

namespace tiba::detail {

/// The normal of a family of parallel planes. A state's height is a weighted sum of its parameters
/// and of its values at fixed points, so it is the same on every grid.
struct Normal {
  Vector points{};   // rising
  Vector weights{};  // at those points, unknown by unknown
  Small<double, 2> by_parameter;
};

/// The gradient of the height.
Row height_row(const Grid& grid, const Normal& normal);

struct Steering {
  void turn_to(Normal next) {
    normal = std::move(next);
    ++revision;
  }

  int condition = 0;  // the one of the model's that it stands for
  Normal normal;
  int revision = 0;  // of the normal
  double height = 0;
};

inline bool is_steering(const Model& model, int condition) {
  return model.steering != nullptr && model.steering->condition == condition;
}

}  // namespace tiba::detail
