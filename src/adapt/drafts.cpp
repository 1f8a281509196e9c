#include "adapt/drafts.hpp"

namespace tiba::detail {
namespace {

/// A larger error shows no convergence yet.
constexpr double roughest_draft = 1e-3;
/// A tail overstates the error of its grid up to a hundredfold. So a draft within this share of the
/// worst tail starts the next grid about as well as a solution would.
constexpr double draft_share = 0.01;

}  // namespace

DraftsAllowed::DraftsAllowed(Iterate& iterate, const Targets& targets)
    : iterate_(iterate), target_(targets.local_error()) {
  iterate.outgrows_grid = [this](const Vector& dofs, double error) {
    return outgrows_grid(dofs, error);
  };
}

bool DraftsAllowed::outgrows_grid(const Vector& dofs, double error) const {
  if (!(error <= roughest_draft)) {
    return false;
  }
  const Tails tails = tails_of(iterate_.grid(), dofs, iterate_.scales);
  return std::any_of(tails.begin(), tails.end(), [&](const Tail& tail) {
    return !tail.is_noise && tail.error > std::max(target_, error / draft_share);
  });
}

}  // namespace tiba::detail
