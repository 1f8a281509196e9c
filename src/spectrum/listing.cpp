#include "spectrum/listing.hpp"

#include <tuple>

namespace tiba::detail {

/// The distance from the shift, less that of zero: so a far shift does not round it away.
double rank_of(const Spectrum& wanted, Complex value) {
  if (wanted.from_left) {
    return value.real();
  }
  const double both = std::abs(value - wanted.shift) + std::abs(wanted.shift);
  return both == 0 ? 0.0 : 2 * (std::conj(value) * ((value / 2.0 - wanted.shift) / both)).real();
}

double last_rank(const Spectrum& wanted, Vector ranks) {
  if (count(ranks) < wanted.count) {
    return unbounded;
  }
  std::nth_element(ranks.begin(), ranks.begin() + wanted.count - 1, ranks.end());
  return ranks[wanted.count - 1];
}

double last_rank(const Spectrum& wanted, const std::vector<Mode>& found) {
  Vector ranks(found.size());
  std::transform(found.begin(), found.end(), ranks.begin(),
                 [&wanted](const Mode& mode) { return rank_of(wanted, mode.value); });
  return last_rank(wanted, std::move(ranks));
}

Listing close_list(const Spectrum& wanted, std::vector<Mode> found, double complete_to,
                   Ending ending) {
  std::vector<std::tuple<double, double, int>> order;
  order.reserve(found.size());
  for (int k = 0; k < count(found); ++k) {
    order.emplace_back(rank_of(wanted, found[k].value), -found[k].value.imag(), k);
  }
  std::sort(order.begin(), order.end());
  Listing listing;
  for (const auto& [rank, tie_break, k] : order) {
    if (rank <= complete_to && count(listing.modes) < wanted.count) {
      listing.modes.push_back(std::move(found[k]));
    }
  }
  if (count(listing.modes) < wanted.count) {
    listing.ending = ending.status == Status::solved ? none_further() : std::move(ending);
    listing.complete_to = complete_to;
  } else {
    listing.complete_to = rank_of(wanted, listing.modes.back().value);
  }
  return listing;
}

}  // namespace tiba::detail
