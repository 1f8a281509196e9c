// Searches truncations of an infinite interval, and follows what it finds to longer ones.
#pragma once

#include "spectrum/far_field.hpp"
#include "spectrum/listing.hpp"
#include "spectrum/plane_search.hpp"

namespace tiba::detail {

/// Whether a truncation holds any mode with some eigenvalue. In a continuum none does.
enum class Room { enough, made, none };

class TruncatedSearch {
 public:
  /// Throws Refused for a fault of the problem or a stop, as do the other members.
  explicit TruncatedSearch(const Model& model)
      : first(model), far(model, first), model_(model), tolerance_(tolerance_of(model)) {}

  /// As modes_on, with the leakage of each mode.
  Listing solve(const Truncation& truncation, const Search& wanted);

  /// Lengthens a truncation for an eigenvalue, if it has to and that helps.
  Room make_room(Truncation& truncation, Complex value) const;

  /// Whether a mode may be one of the whole interval, and not of the box that a truncation makes.
  [[nodiscard]] bool looks_bound(const Mode& mode) const;

  /// Solves for each new mode that looks bound on ever longer truncations, until it has settled and
  /// faded, and adds it to `found`. One that does neither lowers `doubtful_rank`.
  void follow(const Truncation& truncation, const std::vector<Mode>& modes);

  /// The work since the last call of `rest`, as a share of the limit.
  [[nodiscard]] double fatigue() const;
  void rest() { work_ = 0; }

  const Truncation first;
  const FarField far;
  std::vector<Mode> found;
  double doubtful_rank = unbounded;

 private:
  void doubt(const Mode& mode);
  void follow_cluster(Truncation truncation, std::vector<Mode> modes);

  const Model& model_;
  double tolerance_;
  double work_ = 0;
};

}  // namespace tiba::detail
