#include "curve/gauge.hpp"

#include <numeric>

namespace tiba::detail {
namespace {

/// Grading takes a piece at a singularity far below this share of the interval.
constexpr double widest_singular_piece = 1e-3;
/// A series whose last terms are this large beside its largest has not converged.
constexpr double unconverged_tail = 1e-5;
/// A solver's series has at least this degree, unless rounding ends it sooner.
constexpr int least_cut_degree = panel_nodes - 4;
/// A high derivative may lose more than this factor of the solution's accuracy. That is known and
/// documented, so what it loses beyond is no reason to refuse a query.
constexpr double expected_loss = 10;
/// Halving the panels of a smooth solution gains at least this factor, and what is left is at most
/// so many times the last terms of some piece.
constexpr double halving_gain = 1e4;
constexpr double error_per_truncation = 20;
/// Gauss nodes make the error at a piece's ends, which is all that it passes on, far smaller than
/// that within it: by at least this share.
constexpr double passed_share = 1e-3;
/// The least error, as a share of the size: none to a sum, but all there is in a quotient of zeros.
constexpr double least_error = 1e-200;
/// Summing a series loses this share of the sum of its terms' magnitudes.
constexpr double rounding_terms = 4 * epsilon;

double height_of(const double* series, int first = 0) {
  return std::accumulate(series + first, series + series_terms, 0.0,
                         [](double total, double term) { return total + std::abs(term); });
}

/// The terms beyond those that the nodes determine, or else the last two that stand above rounding.
double truncation_of(const double* series) {
  const double floor = series_accuracy * largest(series, series_terms);
  int degree = series_terms - 1;
  while (degree >= least_cut_degree && std::abs(series[degree]) <= floor) {
    --degree;
  }
  const int first = std::min(panel_nodes, degree - 1);
  return degree < least_cut_degree ? 0.0 : height_of(series, first);
}

/// The curve's own error, where its `accuracy` is that of a solve on panels twice as wide.
double likely_accuracy(const Curve& curve, double truncation, double size) {
  return std::min(curve.accuracy, series_accuracy + promised_error * curve.lasting_error +
                                      curve.accuracy / halving_gain +
                                      error_per_truncation * truncation / (size + near_underflow));
}

/// A slope that drops at an interface, as into a good conductor, takes its error down with it. For
/// each piece, the product of such drops on the way from the peak.
Vector interface_drops(const Curve& slope, int peak) {
  const Mesh& mesh = *slope.mesh;
  Vector drops(mesh.pieces(), 1.0);
  for (const int step : {-1, 1}) {
    for (int index = peak + step; index >= 0 && index < mesh.pieces(); index += step) {
      const double edge = mesh.edges[step > 0 ? index : index + 1];
      const double ratio = std::binary_search(mesh.corners.begin(), mesh.corners.end(), edge)
                               ? std::abs(sum_series(slope.piece(index), -step) /
                                          sum_series(slope.piece(index - step), step))
                               : 1.0;
      drops[index] = std::min(1.0, drops[index - step] * ratio);
    }
  }
  return drops;
}

}  // namespace

bool is_singular_piece(const Curve& curve, int index) {
  const Mesh& mesh = *curve.mesh;
  const auto is_anchor = [&](int edge) {
    return (edge == 0 && !mesh.endless[0]) || (edge == mesh.pieces() && !mesh.endless[1]) ||
           std::binary_search(mesh.corners.begin(), mesh.corners.end(), mesh.edges[edge]);
  };
  return mesh.edges[index + 1] - mesh.edges[index] <
             widest_singular_piece * (mesh.edges.back() - mesh.edges.front()) &&
         truncation_of(curve.piece(index)) > unconverged_tail * height_of(curve.piece(index)) &&
         (is_anchor(index) || is_anchor(index + 1));
}

Gauge::Gauge(std::shared_ptr<const Curve> curve, double size, bool is_derivative,
             const Curve* other_part)
    : curve_(std::move(curve)),
      size_(size),
      is_exact_zero_(other_part != nullptr && largest(curve_->coefficients) == 0 &&
                     curve_->other_part_size > 0) {
  const int pieces = curve_->mesh->pieces();
  Vector cuts;
  for (int index = 0; index < pieces; ++index) {
    heights_.push_back(height_of(curve_->piece(index)));
    cuts.push_back(truncation_of(curve_->piece(index)));
    if (other_part != nullptr) {
      heights_.back() = std::max(heights_.back(), height_of(other_part->piece(index)));
      cuts.back() = std::max(cuts.back(), truncation_of(other_part->piece(index)));
    }
  }
  // An error that does not fade with the curve shows as a floor under all the pieces further out.
  const int peak =
      static_cast<int>(std::max_element(heights_.begin(), heights_.end()) - heights_.begin());
  Vector floors = heights_;
  for (int index = 1; index < peak; ++index) {
    floors[index] = std::min(floors[index], floors[index - 1]);
  }
  for (int index = pieces - 2; index > peak; --index) {
    floors[index] = std::min(floors[index], floors[index + 1]);
  }
  // What one piece gets wrong is carried on to the next, and fades only as the curve does.
  const double accuracy = likely_accuracy(*curve_, largest(cuts), size_);
  const double passed =
      std::min(promised_error * curve_->accuracy,
               series_accuracy + promised_error * curve_->lasting_error + passed_share * accuracy);
  Vector shares(pieces, passed);
  for (const int step : {-1, 1}) {
    for (int index = peak + step; index >= 0 && index < pieces; index += step) {
      shares[index] =
          shares[index - step] + cuts[index - step] / (heights_[index] + near_underflow);
    }
  }
  const Vector drops = is_derivative ? interface_drops(*curve_, peak) : Vector(pieces, 1.0);
  for (int index = 0; index < pieces; ++index) {
    const double cut = 2 * cuts[index];
    const double promised =
        accuracy * std::max(drops[index] * size_, heights_[index]) + (is_derivative ? cut : 0.0);
    // The error of the next piece out, which may be far less resolved, spreads back.
    const int outer = std::clamp(index + (index < peak ? -1 : 1), 0, pieces - 1);
    const double local = cut + 2 * cuts[outer] + shares[index] * heights_[index] +
                         std::min(2 * floors[index], passed * size_);
    errors_.push_back(is_singular_piece(*curve_, index)
                          ? std::max(promised, height_of(curve_->piece(index), 1))
                          : std::min(promised, local));
  }
  add_envelopes(peak);
}

void Gauge::add_envelopes(int peak) {
  const Mesh& mesh = *curve_->mesh;
  for (const int end : {0, 1}) {
    const double origin = mesh.endless[1 - end] ? mesh.edges[peak] : mesh.ends()[1 - end];
    envelopes_[end] =
        fit_envelope(*curve_, end, origin, [&](double at) { return errors_[mesh.locate(at)]; });
    if (!envelopes_[end]) {
      continue;
    }
    // What a condition at the end of the truncation took away there is missing further in too.
    const double edge = end == 0 ? mesh.edges.front() : mesh.edges.back();
    const double missing =
        std::min(std::abs(envelopes_[end]->at(edge)) - 2 * std::abs(value_at(*curve_, edge)),
                 curve_->accuracy * size_);
    for (double& error : errors_) {
      error = std::max(error, missing);
    }
  }
}

Sample Gauge::read(double at, Side side) const {
  if (is_exact_zero_) {
    return {};
  }
  const Mesh& mesh = *curve_->mesh;
  const int index = mesh.locate(at, side);
  double value = value_at(*curve_, at, 0, side);
  double error = errors_[index];
  double rounding = rounding_terms * heights_[index];
  const double distance = std::max(mesh.edges.front() - at, at - mesh.edges.back());
  if (distance > 0) {
    const int end = at > mesh.edges.back() ? 1 : 0;
    const int degree = count(curve_->beyond[end]) - 1;
    if (const std::optional<Envelope>& envelope = envelopes_[end]) {
      value = envelope->at(at);
      error = 2 * std::abs(value);
    }
    error *= integer_power(1 + distance / (mesh.edges.back() - mesh.edges.front()), degree);
    rounding = rounding_terms * std::abs(value);
  }
  error = std::min(error + rounding, 2 * std::abs(value)) + least_error * size_ + near_underflow;
  return {value, error, error, std::min(rounding, error),
          std::min(1.0, (expected_loss * curve_->accuracy * std::max(size_, std::abs(value)) +
                         near_underflow) /
                            error)};
}

}  // namespace tiba::detail
