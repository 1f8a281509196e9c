// A problem with unknown ends as one on a fixed reference interval, and the way back.
#pragma once

#include "ends/stretch_frame.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Whether the data has corners or may hide narrow features. A survey finds those where they are on
/// the reference interval, which must then be all but the true one.
bool has_features(const Model& model);

/// What becomes of the corners of the data when an end moves.
enum class Corners { stay, may_move };

class StretchedModel {
 public:
  StretchedModel(const Model& original, Interval reference, Corners corners);
  StretchedModel(const StretchedModel&) = delete;
  StretchedModel& operator=(const StretchedModel&) = delete;

  /// A profile in the user's x, whose interval is the reference one, as a start for the model.
  [[nodiscard]] Profile as_start(Profile profile) const;

  /// The model with each end held at its reference, in place of the condition that reads that end
  /// and comes `skipped` before the last to do so. Empty if there are not that many.
  [[nodiscard]] std::optional<Model> with_ends_held(int skipped) const;

  /// How far the ends of one of the model's profiles have moved, in lengths of the interval.
  [[nodiscard]] double move_of(const Profile& profile) const;

  /// By how many times a moving part has grown or shrunk.
  [[nodiscard]] double distortion_of(const Profile& profile) const;

  /// The end that a parameter gives; null if it gives none.
  [[nodiscard]] const MovingEnd* end_for(int parameter) const;

  /// An error in an end shifts the functions too, by this much of their size.
  [[nodiscard]] double shift_error(const Outcome& outcome) const;

  /// Puts an outcome's profile in the user's x, and adds the shift to its error.
  void restore(Outcome& outcome) const;

  Model model;

 private:
  void stretch_kernels(Corners corners);
  void add_kinks();
  [[nodiscard]] Positions positions_in(const Profile& profile) const {
    return stretch_.positions_in(profile.parameters);
  }
  /// Puts curves on the mesh `moved`, and their slopes in the user's x.
  void move_curves(const Profile& profile, const std::shared_ptr<const Mesh>& moved,
                   const Positions& positions) const;

  Stretch stretch_;
  StretchFrame frame_{stretch_};
  Small<std::vector<int>, 2> conditions_at_ends_;  // their places among the model's
};

}  // namespace tiba::detail
