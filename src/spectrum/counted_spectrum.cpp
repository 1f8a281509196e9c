#include "spectrum/counted_spectrum.hpp"

#include "infinite/truncation.hpp"
#include "pencil/refused.hpp"
#include "spectrum/index_walk.hpp"

namespace tiba::detail {
namespace {

/// The estimates then have about ten digits.
constexpr int highest_sharpness = 3;

class CountedSearch {
 public:
  explicit CountedSearch(const Model& model) : model_(model) {
    if (!is_finite(model.interval)) {
      // Each mode finds its own length, so a far shift need not shorten the first truncation.
      Model unshifted = model;
      unshifted.spectrum.shift = 0;
      truncation_.emplace(unshifted);
    }
  }

  std::optional<Listing> run() {
    try {
      while (walk_needs_repeating()) {
      }
    } catch (const CannotCount&) {
      // An earlier walk's list stands, if there is one.
    } catch (const Refused& refused) {
      return Listing{{}, broken_off(refused)};
    }
    return std::move(listing_);
  }

 private:
  bool walk_needs_repeating() {
    Model copy = model_;
    FiniteProblem problem(copy, truncation_ ? truncation_->interval() : model_.interval, effort_,
                          true, truncation_ ? truncation_->stages() : Vector{});
    require_first_panels_fit(problem);
    const std::optional<SturmConditions> conditions = sturm_conditions(problem);
    if (!conditions) {
      return false;
    }
    if (truncation_ && !std::exchange(has_looked_far_, true) &&
        truncation_->cover(reach_of_remote_wells(problem, truncation_->centre()))) {
      return true;
    }
    Levels levels(problem, *conditions, truncation_ ? truncation_->centre() : 0.0, sharpness_);
    WalkResult result = walk_indices(problem, levels, sharpness_ < highest_sharpness);
    if (truncation_ && result.to_cover) {
      return truncation_->cover(*result.to_cover);
    }
    listing_ = std::move(result.listing);
    return result.needs_sharper && sharpness_++ < highest_sharpness;
  }

  const Model& model_;
  std::optional<Truncation> truncation_;
  Effort effort_;
  int sharpness_ = 0;
  bool has_looked_far_ = false;
  std::optional<Listing> listing_;
};

}  // namespace

std::optional<Listing> counted_spectrum(const Model& model) {
  const bool may_be_counted =
      model.unknowns.size() == 1 && model.unknowns[0].order == 2 && model.eigenvalue_degree == 1;
  return may_be_counted ? CountedSearch(model).run() : std::nullopt;
}

}  // namespace tiba::detail
