#include "curve/search.hpp"

#include "curve/calculus.hpp"
#include "curve/roots.hpp"

namespace tiba::detail {
namespace {

/// A value this small beside the rise of its tangent is zero by a condition, and not by fading.
constexpr double exactly_zero = 1e-12;
/// The shape of a zero is judged where the curve has risen to this many times its noise.
constexpr double clear_of_noise = 10;
/// Over two doublings of the distance, the logarithm of a power grows equally in both, and that of
/// an exponential twice as much in the second.
constexpr double power_like_growth = 1.3;
/// Even a tenth root grows by more than this in one doubling.
constexpr double least_growth = 1.05;
/// Of the distance from 0. Rounding would distort a shorter step, and the place it starts from.
constexpr double least_step = 256 * epsilon;
/// Enough to halve any interval down to a layer at the limit of double precision.
constexpr int most_halvings = 100;

/// Of a piece. A longer step is not the mending of rounding, but noise on a flat stretch.
constexpr double largest_polish = 1e-4;

/// A station, with the noise in its value.
struct Stop : CurveStation {
  double noise = 0;
  int piece = 0;

  [[nodiscard]] bool is_zero() const { return std::abs(value) <= noise; }
};

/// Calls `visit` with the note on each stretch that has no series, and where it starts.
template <class Visit>
void for_each_flaw(const Curve& curve, Visit visit) {
  if (!curve.notes) {
    return;
  }
  const Mesh& mesh = *curve.mesh;
  for (const Flaw flaw : {Flaw::undefined, Flaw::drowned}) {
    for (int index = 0; index < mesh.pieces(); ++index) {
      if (curve.notes->pieces[index].flaw == flaw) {
        visit(curve.notes->pieces[index], mesh.edges[index]);
      }
    }
    for (const int end : {0, 1}) {
      if (curve.notes->far[end].flaw == flaw) {
        visit(curve.notes->far[end], mesh.ends()[end]);
      }
    }
  }
}

std::vector<Stop> stops_of(const Curve& curve) {
  const Mesh& mesh = *curve.mesh;
  const double everywhere = curve.notes ? 0.0 : zero_band * curve.accuracy * magnitude(curve);
  std::vector<Stop> stops;
  for (int index = 0; index < mesh.pieces(); ++index) {
    const Note* const note = curve.notes ? &curve.notes->pieces[index] : nullptr;
    const double noise = note != nullptr ? zero_band * note->error : everywhere;
    const double left = mesh.edges[index];
    const double right = mesh.edges[index + 1];
    if (note != nullptr && note->flaw != Flaw::none) {
      stops.push_back({{left, Side::right, note->mean}, 0, index});
      stops.push_back({{right, Side::left, note->mean}, 0, index});
    } else if (note != nullptr && note->cap) {
      for (const auto& [at, side] : {std::pair(left, Side::right), std::pair(right, Side::left)}) {
        stops.push_back({{at, side, note->cap->at(at)},
                         at == note->cap->origin ? note->cap->limit_error : noise,
                         index});
      }
    } else {
      std::vector<CurveStation> stations;
      add_stations(curve, index, may_cross_noise(curve.piece(index), noise), stations);
      for (const CurveStation& station : stations) {
        stops.push_back({station, noise, index});
      }
    }
  }
  return stops;
}

/// Whether the curve leaves `point` towards `clear` as a power of the distance, as from a zero,
/// and not as an exponential, as from a stretch where it has faded.
bool rises_as_power(const Curve& curve, double point, const Stop& clear, double noise) {
  double step = clear.at - point;
  const auto size_at = [&](double steps) {
    return std::abs(value_at(curve, point + steps * step));
  };
  const double level = clear_of_noise * std::max(noise, size_at(0));
  step /= 2 * 4;  // the farthest sample lies halfway there
  for (int pass = 0; pass < most_halvings && size_at(0.5) > level &&
                     std::abs(step) > least_step * std::abs(point);
       ++pass) {
    step /= 2;
  }
  const double first = size_at(2) / size_at(1);
  return size_at(1) > noise && first > least_growth &&
         size_at(4) / size_at(2) < std::pow(first, power_like_growth);
}

class RootFinder {
 public:
  explicit RootFinder(const Curve& curve) : curve_(curve), stops_(stops_of(curve)) {}

  /// A run of stops that cannot be told from zero is at most one root.
  [[nodiscard]] Vector all() const {
    const int faded_before = faded_tail(0);
    const int faded_from = faded_tail(1);
    Vector found;
    for (int next = 0; next < count(stops_); ++next) {
      const int first = next;
      while (next < count(stops_) && stops_[next].is_zero()) {
        ++next;
      }
      if (first <= faded_before || next >= faded_from) {
        continue;
      }
      if (const std::optional<double> root = root_in(first, next)) {
        found.push_back(*root);
      }
    }
    sort_distinct(found);
    return found;
  }

 private:
  /// The innermost stop from which the curve stays within its accuracy of zero out to an infinite
  /// end. A change of sign there is the truncation's. One past the outermost if there is none.
  [[nodiscard]] int faded_tail(int end) const {
    const int inwards = end == 0 ? 1 : -1;
    int innermost = end == 0 ? -1 : count(stops_) + 1;
    if (!curve_.notes || !curve_.notes->far[end].cap || curve_.notes->far[end].cap->limit != 0) {
      return innermost;
    }
    const double band = zero_band * curve_.accuracy * curve_.notes->scale;
    for (int k = end == 0 ? 0 : count(stops_) - 1;
         k >= 0 && k < count(stops_) && std::abs(stops_[k].value) <= band; k += inwards) {
      innermost = end == 0 ? k + 1 : k;
    }
    return innermost;
  }

  /// The stop some way on from `start`, as far as the curve keeps rising and has no corner.
  [[nodiscard]] const Stop& summit(int start, int direction) const {
    const Vector& corners = curve_.mesh->corners;
    int best = start;
    for (int k = start + direction; k >= 0 && k < count(stops_); k += direction) {
      const bool same_place = stops_[k].at == stops_[best].at;
      if (same_place ? std::binary_search(corners.begin(), corners.end(), stops_[k].at)
                     : !(stops_[k].value / stops_[best].value > 1)) {
        break;
      }
      best = k;
    }
    return stops_[best];
  }

  /// Whether the run [first, next) is a zero at `point`, as seen from each side that it has.
  [[nodiscard]] bool is_sharp(double point, int first, int next) const {
    const auto rises = [&](int inside, int direction) {
      const int outside = inside + direction;
      if (outside < 0 || outside == count(stops_)) {
        return true;
      }
      const Vector& corners = curve_.mesh->corners;
      return std::binary_search(corners.begin(), corners.end(), stops_[inside].at) ||
             rises_as_power(curve_, point, summit(outside, direction), stops_[inside].noise);
    };
    return rises(first, -1) && rises(next - 1, 1);
  }

  /// Whether a series passes through zero at the stop, to within rounding.
  [[nodiscard]] bool is_exact(const Stop& stop) const {
    const Vector& edges = curve_.mesh->edges;
    const double rise = std::abs(value_at(curve_, stop.at, 1, stop.side)) *
                        (edges[stop.piece + 1] - edges[stop.piece]);
    const auto passes = [&](double rounding) {
      return std::abs(stop.value) < rounding + exactly_zero * rise && rounding > near_underflow &&
             rise > series_terms * series_terms * rounding;
    };
    return passes(series_accuracy * largest(curve_.piece(stop.piece), series_terms)) ||
           (curve_.notes && passes(curve_.notes->pieces[stop.piece].roughness));
  }

  [[nodiscard]] std::optional<double> root_in(int first, int next) const {
    const bool at_start = first == 0;
    const bool at_end = next == count(stops_);
    if (!at_start && !at_end && (stops_[first - 1].value > 0) != (stops_[next].value > 0) &&
        stops_[first - 1].at < stops_[next].at) {
      const double root = bisect(curve_, stops_[first - 1], stops_[next]);
      // Two stops share an edge; more lie in a stretch of noise, where the sign says nothing.
      if (next > first && stops_[first].at < stops_[next - 1].at && !is_sharp(root, first, next)) {
        throw_flaw(Flaw::drowned, "a root", root);
      }
      return root;
    }
    if (next == first || (at_start ? curve_.mesh->endless[0] : at_end && curve_.mesh->endless[1])) {
      return std::nullopt;
    }
    const auto is_lower = [](const Stop& a, const Stop& b) {
      return std::abs(a.value) < std::abs(b.value);
    };
    const Stop& lowest =
        at_start
            ? stops_.front()
            : (at_end ? stops_.back() : *std::min_element(&stops_[first], &stops_[next], is_lower));
    const bool is_root =
        is_sharp(lowest.at, first, next) || ((at_start || at_end) && is_exact(lowest));
    return is_root ? std::optional(lowest.at) : std::nullopt;
  }

  const Curve& curve_;
  std::vector<Stop> stops_;
};

/// The zero of a far cap that changes sign on its way to infinity.
std::optional<double> far_root(const Note& note) {
  if (!note.cap || note.flaw != Flaw::none) {
    return std::nullopt;
  }
  const Cap& cap = *note.cap;
  if (!(cap.value * cap.limit < 0) || std::abs(cap.value) <= zero_band * note.error) {
    return std::nullopt;
  }
  const double log_distance = std::log1p(-cap.value * cap.exponent / cap.rate) / cap.exponent;
  return cap.origin + (cap.rim - cap.origin) * std::exp(log_distance);
}

/// A turning point after a step of Newton's method, since eigenvalues place it only roughly.
Extreme polished(const Curve& curve, Extreme extreme) {
  const Vector& edges = curve.mesh->edges;
  const int index = curve.mesh->locate(extreme.at);
  if (extreme.at > edges[index] && extreme.at < edges[index + 1]) {
    const double step = value_at(curve, extreme.at, 1) / value_at(curve, extreme.at, 2);
    if (std::abs(step) < largest_polish * (edges[index + 1] - edges[index])) {
      extreme.at = std::clamp(extreme.at - step, edges[index], edges[index + 1]);
    }
  }
  return extreme;
}

}  // namespace

Vector checked_roots(const Curve& curve) {
  for_each_flaw(curve, [](const Note& note, double at) {
    if (note.flaw == Flaw::undefined || !(note.low > 0 || note.high < 0)) {
      throw_flaw(note.flaw, "the roots", at);
    }
  });
  for (int end = 0; end < 2 && curve.notes; ++end) {
    // A cap gives the trend, but too few digits to place a root by.
    if (const std::optional<double> root = far_root(curve.notes->far[end])) {
      throw_flaw(Flaw::drowned, "a root", *root);
    }
  }
  return RootFinder(curve).all();
}

Vector crossings(const Curve& curve) {
  std::vector<Stop> stops = stops_of(curve);
  std::erase_if(stops, [](const Stop& stop) { return stop.is_zero(); });
  Vector found;
  for (int i = 1; i < count(stops); ++i) {
    if ((stops[i - 1].value > 0) != (stops[i].value > 0)) {
      found.push_back(bisect(curve, stops[i - 1], stops[i]));
    }
  }
  return found;
}

Extreme checked_extreme(const Curve& curve, double sign) {
  if (!curve.notes) {
    const auto [at, side] = extreme_point(curve, sign);
    return polished(curve, {at, value_at(curve, at, 0, side)});
  }
  const Mesh& mesh = *curve.mesh;
  const Notes& notes = *curve.notes;
  Extreme best{0, -sign * unbounded};
  double error = 0;
  const auto consider = [&](double at, double value, double its_error) {
    if (sign * value > sign * best.value) {
      best = {at, value};
      error = its_error;
    }
  };
  for (const bool turning_points : {false, true}) {
    for (int index = 0; index < mesh.pieces(); ++index) {
      const Note& note = notes.pieces[index];
      if (note.cap) {
        consider(note.cap->origin, note.cap->limit, note.cap->limit_error);
      } else if (sign * curve.piece(index)[0] + swing(curve.piece(index)) > sign * best.value) {
        std::vector<CurveStation> stations;
        add_stations(curve, index, turning_points, stations);
        for (const CurveStation& station : stations) {
          consider(station.at, station.value, note.error);
        }
      }
    }
  }
  for (const int end : {0, 1}) {
    const std::optional<Cap>& cap = notes.far[end].cap;
    const double other = mesh.ends()[1 - end];
    if (cap && std::isfinite(other) && std::abs(value_at(curve, other) - best.value) <= error) {
      best = {other, value_at(curve, other)};
    }
    const bool at_an_end = best.at == other && std::isfinite(other);
    // A curve that has settled on its limit seems to reach it, or pass it, by noise alone.
    if (cap &&
        sign * (cap->limit - best.value) > (at_an_end ? 1 : -1) * (error + cap->limit_error)) {
      best = {mesh.ends()[end], cap->limit};
      error = cap->limit_error;
    }
  }
  const double slack =
      std::isinf(best.value) ? 0.0 : notes.allowed * std::max(notes.scale, std::abs(best.value));
  const std::string_view what = sign > 0 ? "the maximum" : "the minimum";
  for_each_flaw(curve, [&](const Note& note, double at) {
    const double bound = sign > 0 ? note.high : -note.low;
    if (note.flaw == Flaw::undefined || !(bound <= sign * best.value + slack)) {
      throw_flaw(note.flaw, what, at);
    }
  });
  return polished(curve, best);
}

}  // namespace tiba::detail
