#include "spectrum/trend.hpp"

namespace tiba::detail {
namespace {

/// Real parts that gain this share of the distance from the shift rise for good.
constexpr double rising_share = 0.1;
/// Otherwise they may yet fall by this many times their spread.
constexpr double spreads_to_come = 4;
/// A fall that shrinks by less than this from one quarter to the next has no limit: a logarithm's
/// shrinks to 0.7.
constexpr double slowest_shrinking = 0.6;

bool lies_left_of(Complex a, Complex b) { return a.real() < b.real(); }

}  // namespace

Trend trend_of(std::span<const Complex> values, Complex shift, double noise) {
  const auto is_real_and_right = [shift, noise](Complex value) {
    return std::abs(value.imag()) <= noise && lies_left_of(shift, value);
  };
  if (!values.empty() && std::all_of(values.begin(), values.end(), is_real_and_right)) {
    return {values.back().real()};
  }
  if (count(values) < least_for_trend) {
    return {};
  }
  const auto quarter = [&values](int k) { return values.begin() + k * count(values) / 4; };
  const auto least_in = [&](int k) {
    return *std::min_element(quarter(k), quarter(k + 1), lies_left_of);
  };
  const Complex second = least_in(1);
  const Complex third = least_in(2);
  const Complex last = least_in(3);
  const double gain = last.real() - third.real();
  if (gain > noise && gain >= rising_share * (std::abs(last - shift) - std::abs(third - shift))) {
    return {last.real()};
  }
  if (gain < -noise && lies_left_of(third, second) &&
      gain < slowest_shrinking * (third.real() - second.real())) {
    return {-unbounded, true};
  }
  const auto [low, high] = std::minmax_element(quarter(2), values.end(), lies_left_of);
  return {low->real() - spreads_to_come * (high->real() - low->real()) - noise};
}

}  // namespace tiba::detail
