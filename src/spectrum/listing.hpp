// A list of eigenpairs in the order asked for.
#pragma once

#include "polish/ending.hpp"
#include "polish/mode.hpp"

namespace tiba::detail {

/// Rises along the list, and changes by no more than the eigenvalue does.
double rank_of(const Spectrum& wanted, Complex value);

struct Listing {
  std::vector<Mode> modes;
  Ending ending;                    // `solved` if the list is whole
  double complete_to = -unbounded;  // the rank up to which it lacks no eigenvalue
  /// For leftmost, how far from zero eigenvalues were sought off the real axis, if they were.
  std::optional<double> extent{};
};

/// The rank of the last mode that the list would take from those found; infinite if they are too
/// few.
double last_rank(const Spectrum& wanted, Vector ranks);
double last_rank(const Spectrum& wanted, const std::vector<Mode>& found);

/// Takes the modes in order, up to the rank below which none is missing. `ending` applies if they
/// are then too few.
Listing close_list(const Spectrum& wanted, std::vector<Mode> found, double complete_to,
                   Ending ending);

}  // namespace tiba::detail
