#include "system/valleys.hpp"

#include "system/rate_tables.hpp"

namespace tiba::detail {
namespace {

/// Where a growing and a decaying mode are within this factor of each other, they are a pair that
/// goes on, and not one mode that turns.
constexpr double dominance = 4;
/// A pole that is fitted to two samples gives their neighbours to within this share.
constexpr double pole_agreement = 0.2;
/// A weaker pole may be the rounding of a zero that cancels.
constexpr double weakest_pole = 1e-3;

/// Whether the four rates around a change of sign are those of strength / (x - place).
bool turns_at_a_pole(const std::vector<ModePath::Sample>& samples, int bottom) {
  const int before = samples[bottom].rate < 0 ? bottom : bottom - 1;
  if (before < 1 || before + 2 >= count(samples)) {
    return false;
  }
  const ModePath::Sample& left = samples[before];
  const ModePath::Sample& right = samples[before + 1];
  const double strength = (right.at - left.at) / (1 / right.rate - 1 / left.rate);
  const auto agrees = [&](const ModePath::Sample& outer) {
    const double distance = outer.at - left.at + strength / left.rate;
    return std::abs(outer.rate * distance - strength) < pole_agreement * strength;
  };
  return left.rate < 0 && right.rate > 0 && strength > weakest_pole &&
         agrees(samples[before - 1]) && agrees(samples[before + 2]);
}

/// Adds the mode whose rate `rate_of` reads from a row of the table, if it has a valley.
template <class Rate>
void follow(std::vector<ModePath>& modes, const RateTable& table, const Rate& rate_of) {
  std::vector<ModePath::Sample> samples;
  samples.reserve(table.places.size());
  for (const auto& [at, cell] : table.places) {
    samples.push_back({at, cell});
  }
  double fallen = 0;
  for (int i = 0; i < count(samples); ++i) {
    samples[i].rate = rate_of(table.row(i));
    if (i > 0) {
      samples[i].climb =
          (samples[i].rate + samples[i - 1].rate) / 2 * (samples[i].at - samples[i - 1].at);
    }
    samples[i].depth = fallen = std::max(0.0, fallen - samples[i].climb);
  }
  bool found = false;
  double to_rise = 0;
  for (int i = count(samples) - 1; i >= 0; --i) {
    const bool is_bottom =
        samples[i].climb <= 0 && i + 1 < count(samples) && samples[i + 1].climb > 0;
    const double depth = std::min(samples[i].depth, to_rise);
    samples[i].depth = is_bottom && depth > least_valley_depth ? depth : 0.0;
    samples[i].is_pole = is_bottom && turns_at_a_pole(samples, i);
    found = found || samples[i].depth > 0 || samples[i].is_pole;
    to_rise = std::max(0.0, to_rise + samples[i].climb);
  }
  if (found) {
    modes.push_back({std::move(samples)});
  }
}

void follow_each_mode(std::vector<ModePath>& modes, const RateTable& table, bool is_scalar) {
  const int states = table.states;
  // A mode that turns passes the slow ones, so it leaves the order of the rates at one place and
  // enters it at another.
  for (int growing = 0; growing < states && table.has_eigenvalues; ++growing) {
    for (int decaying = growing; decaying < states; ++decaying) {
      follow(modes, table, [=](const double* rates) {
        const double up = std::max(0.0, rates[growing]);
        const double down = std::max(0.0, -rates[decaying]);
        return up > dominance * down || down > dominance * up ? up - down : 0.0;
      });
    }
  }
  // Two modes that turn opposite ways at one place leave that order as it was.
  for (int s = 0; s < states && !is_scalar; ++s) {
    follow(modes, table, [=](const double* rates) { return rates[states + s]; });
  }
}

}  // namespace

std::vector<ModePath> modes_with_valleys(const System& system) {
  std::vector<ModePath> modes;
  for (const RateTable& table : rate_tables(system)) {
    follow_each_mode(modes, table, system.layout().unknowns == 1);
  }
  return modes;
}

ModePath::Sample deepest_valley(const std::vector<ModePath>& modes) {
  ModePath::Sample deepest;
  for (const ModePath& mode : modes) {
    for (const ModePath::Sample& sample : mode.samples) {
      deepest = sample.depth > deepest.depth ? sample : deepest;
    }
  }
  return deepest;
}

}  // namespace tiba::detail
