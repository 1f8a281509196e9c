#include "curve/series_sum.hpp"

#include "curve/notes.hpp"

namespace tiba::detail {
namespace {

/// A term this many times its error has two digits, which show a trend.
constexpr double least_significance = 100;
/// One with this relative error tells a ratio of 1 from any that is summed.
constexpr double sharp_error = 1e-5;
/// Terms that shrink by a smaller share than this are not told from constant ones.
constexpr double least_gap = 1e-3;
/// Terms that fall by this factor as they sink into noise leave less than the first one lost.
constexpr double sudden_fall = 0.25;
/// For terms like k^-m, the inverse of the gap grows by 1/m a term; for geometric ones it stays.
constexpr double slow_drift = 0.2;
constexpr double divergent_drift = 0.9;
/// Such a drift lasts, whereas that which a smooth factor causes halves with each term.
constexpr double lasting_drift = 0.75;
/// Ratios closer to 1 than this may be those of such a power of k.
constexpr double slow_gap = 0.25;
/// A ratio that falls by more than this from term to term may be on its way over a hump.
constexpr double steady_ratio = 0.98;
/// A term with this share of its size has one sign throughout, more or less.
constexpr double one_signed = 0.5;
/// This many terms span a wave in the logarithm of the distance.
constexpr int window = 10;
/// Each removes one geometric sequence. More would only magnify the noise.
constexpr int most_eliminations = 4;
/// Most of a term's error shows in the scatter of the estimates. This share is added for the rest.
constexpr double unseen_error = 0.1;
/// An estimate from earlier terms must lie within this many errors of one from later terms.
constexpr double agreement = 3;

double ratio_at(std::span<const Term> terms, int k) { return terms[k].size / terms[k - 1].size; }

double blur_at(std::span<const Term> terms, int k) {
  return 2 * (terms[k].error / terms[k].size + terms[k - 1].error / terms[k - 1].size);
}

/// The largest size in the window that ends at term k.
double peak(std::span<const Term> terms, int k) {
  double size = 0;
  for (const Term& term : terms.subspan(k + 1 - window, window)) {
    size = std::max(size, term.size);
  }
  return size;
}

/// The term whose ratio says most: the latest that agrees with the last and would show a drift.
int clearest(std::span<const Term> terms, int last) {
  // A term that rises out of noise owes nothing to those before.
  if (!terms[last - 1].is_significant() && ratio_at(terms, last) > 1) {
    return last;
  }
  for (int k = last; k >= 2; --k) {
    if (!(std::abs(ratio_at(terms, k) / ratio_at(terms, last) - 1) <= 2 * blur_at(terms, last))) {
      return std::min(k + 1, last);
    }
    const double gap = std::max(0.0, 1 - ratio_at(terms, k));
    if (blur_at(terms, k) < std::max(sharp_error, slow_drift * gap * gap / 2)) {
      return k;
    }
  }
  return last;
}

/// What the series sums to if its terms do not shrink geometrically at term k.
std::optional<double> failure_at(std::span<const Term> terms, int k) {
  const double ratio = ratio_at(terms, k);
  const double before = ratio_at(terms, k - 1);
  const double blur = blur_at(terms, k);
  const double gap = 1 - ratio;
  const bool steady = std::abs(terms[k].value) > one_signed * terms[k].size &&
                      terms[k].value * std::copysign(1.0, terms[k - 1].value) > 0 &&
                      std::abs(terms[k - 1].value) > one_signed * terms[k - 1].size &&
                      ratio >= (steady_ratio - blur) * before;
  const double endless = steady ? std::copysign(unbounded, terms[k].value) : not_a_number;
  if (!(gap > least_gap + blur)) {
    return endless;
  }
  // Terms that rise and fall in turn may happen to be falling.
  if (k >= 2 * window && !(std::abs(ratio - before) < 1 - steady_ratio + blur) &&
      peak(terms, k) > peak(terms, k - window) / 2) {
    return not_a_number;
  }
  const double drift = (ratio - before - blur) / (gap * gap);
  if (gap < slow_gap && drift > slow_drift &&
      (k < 3 || ratio - before > slow_drift * gap ||
       ratio - before > lasting_drift * (before - ratio_at(terms, k - 2)))) {
    return drift > divergent_drift && k >= window ? endless : not_a_number;
  }
  return std::nullopt;
}

/// Improves on `best`, the sum beyond the last term, by Wynn's epsilon algorithm.
Remainder accelerated(std::span<const Term> terms, Remainder best) {
  const int size = count(terms);
  // Partial sums are counted from the far end, which keeps the digits of a small remainder.
  std::vector<Vector> columns{Vector(size), Vector(size)};
  for (int k = size - 2; k >= 0; --k) {
    columns[1][k] = columns[1][k + 1] - terms[k + 1].value;
  }
  for (int column = 2; column <= 2 * most_eliminations + 1; ++column) {
    Vector next(size, not_a_number);
    for (int k = 1; k < size; ++k) {
      next[k] =
          columns[column - 2][k - 1] + 1 / (columns[column - 1][k] - columns[column - 1][k - 1]);
    }
    columns.push_back(std::move(next));
  }
  for (int k = size - 1; k >= 3; --k) {
    for (int column = 1; column < count(columns); column += 2) {
      const Vector& sums = columns[column];
      const double error = (std::abs(sums[k] - sums[k - 1]) + std::abs(sums[k - 1] - sums[k - 2]) +
                            std::abs(sums[k - 2] - sums[k - 3]) + unseen_error * terms[k].error) /
                           (1 - best.ratio);
      if (error < best.error && std::abs(sums[k] - best.value) <= agreement * best.error) {
        best = {sums[k], error, best.ratio, k + 1};
      }
    }
  }
  return best;
}

}  // namespace

bool Term::is_significant() const { return size > least_significance * error; }

Remainder remainder_from(std::span<const Term> terms, int first) {
  int last = count(terms) - 1;
  while (last >= 0 && !terms[last].is_significant()) {
    --last;
  }
  if (last < 0) {
    return {.used = first};
  }
  const double lost =
      last + 1 < count(terms) ? terms[last + 1].size + terms[last + 1].error : unbounded;
  Remainder rest{0, lost, lost / terms[last].size};
  if (!(rest.ratio < sudden_fall)) {
    if (last < 2) {
      return {not_a_number, unbounded, 1, first};
    }
    const int judged = clearest(terms, last);
    rest.ratio = ratio_at(terms, judged);
    if (const std::optional<double> failure = failure_at(terms, judged)) {
      return {*failure, 0, rest.ratio, first};
    }
    rest.error = terms[last].size / (1 - rest.ratio);
  } else if (terms[last + 1].size < sudden_fall * terms[last].size) {
    // The term that was lost is too rough to show a trend, but better than nothing.
    ++last;
    const double ratio = terms[last].size / terms[last - 1].size;
    rest.value = terms[last].value * ratio / (1 - ratio);
    rest.error = terms[last].error + terms[last].size * ratio / (1 - ratio);
  }
  rest.used = last + 1;
  rest = accelerated(terms.first(last + 1), rest);
  for (int k = std::min(first, last + 1); k < std::max(first, last + 1); ++k) {
    rest.value += k <= last ? terms[k].value : -terms[k].value;
  }
  return rest;
}

}  // namespace tiba::detail
