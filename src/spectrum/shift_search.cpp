#include "spectrum/shift_search.hpp"

#include "system/jacobian.hpp"
#include "verdict/refusals.hpp"
#include "verdict/rounding.hpp"

namespace tiba::detail {
namespace {

/// Spare pairs show that none nearer a complex target was missed. Each pass about doubles them.
constexpr int first_spares = 2;
constexpr int most_passes = 6;
/// Distances that differ by less than this are equal, as those of a conjugate pair are.
constexpr double equal_distance = 1e-9;

/// A shift that costs the other eigenvalues five digits is moved, by a share of the eigenvalue's
/// natural size that costs three. If a few moves do not help, the problem is the cause.
constexpr double too_near = 1e5 * epsilon;
constexpr double step_off_share = 1e-3;
constexpr int most_moves = 3;

/// A shift this many times the eigenvalues' size costs them three digits. It is brought in to where
/// it costs one, which keeps their order.
constexpr double too_far = 1e3;
constexpr double near_enough = 10;

}  // namespace

void evaluate_pencil(const FiniteProblem& problem, System& system, double eigenvalue) {
  system.set_eigenvalue(eigenvalue);
  if (const Fault fault = system.evaluate(nullptr)) {
    throw_refusal(fault_outcome(problem, fault));
  }
  if (largest(system.residual) != 0) {
    throw std::invalid_argument(
        "tiba: eigenpairs needs a homogeneous problem, in which every term of every equation "
        "and condition has an unknown function in it; remove the source or the nonzero value");
  }
}

ShiftSearch::ShiftSearch(const FiniteProblem& problem, Spectrum wanted, bool persistent)
    : problem_(problem),
      target_(wanted.shift),
      shift_(target_.real()),
      wanted_(static_cast<int>(wanted.count)),
      persistent_(persistent) {}

std::vector<RitzPair> ShiftSearch::pairs_on(Iterate& iterate) {
  System mass(Grid(problem_.layout, iterate.grid().edges()));
  evaluate_pencil(problem_, mass, dominant_eigenvalue);
  std::vector<RitzPair> pairs;
  for (int pass = 0, spare = first_spares; pass < most_passes; ++pass) {
    evaluate_pencil(problem_, iterate.system, shift_);
    iterate.factor();
    pairs = nearest_pairs(iterate, mass, wanted_ + spare, persistent_);
    if (pairs.empty() || !(step_off_eigenvalue(iterate, mass, pairs.front()) || approach(pairs))) {
      const double searched = pairs.empty() ? 0.0 : std::abs(pairs.back().value - shift_);
      const bool is_all = count(pairs) < wanted_ + spare;
      order_by_distance(pairs);
      if (is_all || std::abs(pairs[wanted_ - 1].value - target_) + std::abs(target_ - shift_) <=
                        searched * (1 + equal_distance)) {
        break;
      }
      spare = 2 * spare + first_spares;
    }
  }
  return pairs;
}

/// A shift almost on an eigenvalue would drown the others in rounding.
bool ShiftSearch::step_off_eigenvalue(const Iterate& iterate, const System& mass,
                                      const RitzPair& nearest) {
  if (moves_ >= most_moves) {
    return false;
  }
  // The size that the operator's terms give an eigenvalue of this mode.
  Vector weighted;
  apply_jacobian(mass, nearest.real, weighted);
  const double response = iterate.norm(iterate.solve(weighted)) / dominant_eigenvalue;
  const double nearness = nearness_to_singular(iterate, nearest.real);
  if (!(nearness > too_near)) {
    return false;
  }
  const double unit = nearness / epsilon * iterate.norm(nearest.real) / response;
  shift_ -= step_off_share * unit;
  ++moves_;
  return true;
}

/// A shift far from the eigenvalues leaves them with its own rounding error.
bool ShiftSearch::approach(const std::vector<RitzPair>& pairs) {
  const std::complex<double> nearest = pairs.front().value;
  double spread = std::abs(nearest);
  for (const RitzPair& pair : pairs) {
    spread = std::max(spread, std::abs(pair.value - nearest));
  }
  if (target_.imag() != 0 || spread == 0 || std::abs(shift_) < too_far * spread) {
    return false;
  }
  shift_ = std::copysign(near_enough * spread, shift_);
  target_ = shift_;
  return true;
}

void ShiftSearch::order_by_distance(std::vector<RitzPair>& pairs) const {
  std::stable_sort(pairs.begin(), pairs.end(), [this](const RitzPair& a, const RitzPair& b) {
    return std::abs(a.value - target_) < std::abs(b.value - target_);
  });
}

}  // namespace tiba::detail
