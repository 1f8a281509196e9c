#include "nonlinear/guess_edges.hpp"

#include "curve/approximate.hpp"
#include "grid/panel_basis.hpp"

namespace tiba::detail {
namespace {

/// Four digits show the shape of a guess. Below one such part of the interval, one with corners
/// gets only two, since Newton's method smooths them out.
constexpr double guess_accuracy = 1e-4;
constexpr double corner_accuracy = 1e-2;
constexpr double corner_parts = 31;
/// What needs a piece below this share of the interval is a jump, and what needs more pieces than
/// this is noise. Neither is followed.
constexpr double jump_share = 1e-9;
constexpr int most_fine_pieces = 4000;
/// The samples of so many pieces are under 0.5% of the interval apart.
constexpr int scanned_pieces = 16;

struct Samples {
  Vector points;  // rising
  Vector values;
};

Samples scan(const Sampler& sampler, const Vector& edges, int pieces) {
  Samples all;
  const double length = edges.back() - edges.front();
  for (int i = 0; i + 1 < count(edges); ++i) {
    const double width = edges[i + 1] - edges[i];
    const int parts = static_cast<int>(std::ceil(pieces * width / length));
    for (int part = 0; part < parts; ++part) {
      for (const double reference : series_points()) {
        all.points.push_back(edges[i] + width * (part + (1 + reference) / 2) / parts);
      }
      all.values.resize(all.points.size());
      sampler(&all.points.back() + 1 - series_terms, &all.values.back() + 1 - series_terms);
    }
  }
  return all;
}

class GuessMesher {
 public:
  GuessMesher(const Kernel& guess, const Vector& edges, bool has_corners)
      : sampler_(known_function(guess)),
        samples_(scan(sampler_, edges, guess.wild ? scanned_pieces : 1)),
        size_(largest(samples_.values)),
        length_(edges.back() - edges.front()),
        has_corners_(has_corners) {}

  /// Appends the edges after `left`. Returns false if the guess cannot be followed there.
  bool resolve(double left, double right, Vector& edges) {
    const bool is_fine = (right - left) * corner_parts < length_;
    if (holds(left, right, is_fine)) {
      edges.push_back(right);
      return true;
    }
    const std::size_t before = edges.size();
    const double middle = left + (right - left) / 2;
    const bool may_split = right - left > jump_share * std::max(length_, std::abs(middle)) &&
                           (!is_fine || ++fine_pieces_ < most_fine_pieces);
    if (may_split && resolve(left, middle, edges) && resolve(middle, right, edges)) {
      return true;
    }
    edges.resize(before);
    edges.push_back(right);
    return (right - left) * corner_parts * 2 >= length_;
  }

 private:
  bool holds(double left, double right, bool is_fine) {
    const Series24 series = fit_piece(sampler_, left, right);
    if (!all_finite(series.data(), series_terms)) {
      return true;
    }
    size_ = std::max(size_, largest(series));
    double misfit = largest(&series[tail_degree], 4);
    const auto first = std::lower_bound(samples_.points.begin(), samples_.points.end(), left);
    for (auto at = first; at != samples_.points.end() && *at < right; ++at) {
      const double fitted =
          sum_series(series.data(), ((*at - left) - (right - *at)) / (right - left));
      misfit = std::max(misfit, std::abs(fitted - samples_.values[at - samples_.points.begin()]));
    }
    return misfit <= (is_fine && has_corners_ ? corner_accuracy : guess_accuracy) * size_;
  }

  Sampler sampler_;
  Samples samples_;
  double size_;
  double length_;
  bool has_corners_;
  int fine_pieces_ = 0;
};

}  // namespace

Vector edges_for_guess(const Model& model, const Kernel& guess, const Vector& edges) {
  const Program& program = model.guess_program;
  GuessMesher mesher(guess, edges, !program.corners.empty() || !program.switches.empty());
  Vector finer{edges.front()};
  for (int i = 1; i < count(edges); ++i) {
    mesher.resolve(edges[i - 1], edges[i], finer);
  }
  return finer;
}

}  // namespace tiba::detail
