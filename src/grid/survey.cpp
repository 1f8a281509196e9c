#include "grid/survey.hpp"

#include <array>
#include <numbers>
#include <numeric>

#include "curve/roots.hpp"

namespace tiba::detail {
namespace {

constexpr int samples = 16;       // Chebyshev-Lobatto points, so that pieces leave no gap
constexpr int first_pieces = 22;  // gives a widest spacing of 0.48%
/// Bounds the work on data that never becomes smooth.
constexpr int piece_budget = 200'000;
/// Each pass starts afresh between the corners found so far; and may find a step that a far larger
/// one hid.
constexpr int most_passes = 5;
/// The zeros of a switch are sought from this many pieces, which bisection then refines.
constexpr int switch_pieces = 8;

// The tail of a piece's series, relative to the size of the data.
/// Below this the piece is smooth: a hundredth of the default tolerance.
constexpr double smoothness = 1e-10;
/// Roughness below this that bisection does not reduce is left to refinement.
constexpr double tiny_roughness = 1e-5;
/// Where the data has faded, its tail is measured against this share of its largest value.
constexpr double faded_share = 1e-4;
/// A tail above this share of the data's range is real, however much rounding blurs the samples.
constexpr double largest_blur = 1e-3;
/// A floor is set this many times above measured noise, which varies from piece to piece.
constexpr double noise_margin = 30;

// By how much a bisection reduces the roughness.
/// At most this in both halves, so many times in a row: the data is rough everywhere.
constexpr double stuck_gain = 8;
constexpr int most_stuck = 3;
/// More than this: the series is converging, so the nodes of the wider piece see the feature.
constexpr double converging_gain = 30;

// Widths, as shares of the interval.
/// A feature this narrow would cost more to resolve than to treat as a corner.
constexpr double corner_width = 1e-7;
/// Near x = 0, points are told apart as finely as at this distance, so that bisection ends.
constexpr double least_distance = 1e-3;
/// Edges closer than this are one, even at x = 0.
constexpr double least_edge_gap = 1e-30;

// Widths, relative to the distance from x = 0.
/// The uncertainty of a sample's position.
constexpr double position_rounding = 8 * epsilon;
/// Edges closer than this would make a panel whose nodes rounding moves noticeably.
constexpr double least_relative_edge_gap = 4096 * epsilon;
/// Noise is measured on at least the first, and so only within pieces wider than the second.
constexpr double narrowest_noise_probe = 1e-13;
constexpr double narrowest_probed_piece = 1e-9;

/// Noise is measured on this share of a piece, across which a real feature is smooth.
constexpr double noise_probe_share = 1e-7;
/// Bisection stops at this many finest steps. It stops sooner at an end, which is an edge already.
constexpr double narrowest_inside = 64;
constexpr double narrowest_at_end = 4096;
/// Noise that lasts this many bisections towards an end is a formula that cancels there.
constexpr int cancelling_depth = 4;
/// Floors raised from this depth on are local to one feature, and are dropped on the way back.
constexpr int local_floor_depth = 2;
/// On the way down to an end, one edge in this many is enough for the nodes to see everything.
constexpr int levels_per_landmark = 4;

// Shares of a piece that avoid round numbers, where removable singularities like to sit.
constexpr double edge_offset = 0.0137;
constexpr double near_half = 0.4999;
constexpr double noise_probe_place = 0.618;
/// An integrand is followed along a line this share of the way from the diagonal to its lower
/// limit.
constexpr double below_diagonal = 0.382;
/// A sample steps in from an end by at most one such part of its piece, which hides nothing.
constexpr double inset_parts = 1000;

struct SampleRule {
  std::array<double, samples> fractions;
  std::array<std::array<double, samples>, 2> top_coefficients;
};

const SampleRule& sample_rule() {
  static const SampleRule rule = [] {
    SampleRule made{};
    for (int i = 0; i < samples; ++i) {
      const double cosine = std::cos(std::numbers::pi * i / (samples - 1));
      const double weight = (i % 2 == 0 ? 1.0 : -1.0) * (i % (samples - 1) == 0 ? 1 : 2) / samples;
      made.fractions[i] = (1 - cosine) / 2;
      made.top_coefficients[0][i] = weight;
      made.top_coefficients[1][i] = weight * cosine;
    }
    return made;
  }();
  return rule;
}

class Surveyor {
 public:
  Surveyor(const Program& program, std::span<const int> kernels, double from, double to)
      : from_(from), length_(to - from) {
    for (const int index : kernels) {
      kernels_.push_back(&program.kernels[index]);
      for (int k = 0; k < kernels_.back()->knowns; ++k, ++channels_) {
        partners_.push_back(channels_);
        if (kernels_.back()->is_imaginary_known(k)) {
          std::swap(partners_[channels_], partners_[channels_ - 1]);
        }
      }
    }
    values_.resize(static_cast<std::size_t>(channels_) * samples);
    floors_.resize(channels_);
  }

  /// Surveys each stretch between neighbouring `ends`.
  Survey run(const Vector& ends) {
    found_ = {};
    pieces_ = 0;
    for (int i = 0; i + 1 < count(ends); ++i) {
      ends_ = {ends[i], ends[i + 1]};
      survey_stretch();
    }
    return std::move(found_);
  }

 private:
  /// Each stretch has floors of its own: what is tiny beside another layer's data may rule here.
  void survey_stretch() {
    std::fill(floors_.begin(), floors_.end(), 0.0);
    const double span = ends_[1] - ends_[0];
    const int pieces = static_cast<int>(std::ceil(first_pieces * span / length_));
    const auto edge = [&](int k) {
      return k == pieces ? ends_[1] : ends_[0] + span * (k == 0 ? 0 : k + edge_offset) / pieces;
    };
    Small<int> suspects;
    for (int k = 0; k < pieces; ++k) {
      if (roughness(edge(k), edge(k + 1)) > 0) {
        suspects.push_back(k);
      }
    }
    for (const int k : suspects) {
      // The floors have risen since the first look.
      const double rough = roughness(edge(k), edge(k + 1));
      if (rough > 0 && explore(edge(k), edge(k + 1), rough, 0, 0) > Finding::harmless) {
        found_.landmarks.insert(found_.landmarks.end(), {edge(k), edge(k + 1)});
      }
    }
  }

  enum class Finding {
    harmless,  // smooth, noise, or a singularity at an end, which any nodes see
    visible,   // the nodes of a panel this wide see it
    hidden,    // needs narrower panels
  };

  void sample(const double* points, int size) {
    std::array<double, samples> ts;
    std::array<double, samples> offsets;
    for (int i = 0; i < size; ++i) {
      offsets[i] = below_diagonal * (points[i] - from_);
      ts[i] = points[i] - offsets[i];
    }
    double* knowns = values_.data();
    for (const Kernel* kernel : kernels_) {
      kernel->prepare(kernel->expression, {size, points, ts.data(), offsets.data(), knowns});
      knowns += kernel->knowns * size;
    }
  }

  [[nodiscard]] double finest(double left, double right) const {
    return position_rounding *
           std::max({std::abs(left), std::abs(right), least_distance * length_});
  }

  [[nodiscard]] double tail_of(int channel) const {
    const double* const values = &values_[static_cast<std::size_t>(channel) * samples];
    const auto& top = sample_rule().top_coefficients;
    return std::abs(dot(top[0].data(), values, samples)) +
           std::abs(dot(top[1].data(), values, samples));
  }

  /// The largest tail of any channel relative to its size; zero if all are smooth.
  double roughness(double left, double right) {
    const SampleRule& rule = sample_rule();
    const double inset = std::min(finest(left, right), (right - left) / inset_parts);
    const double first =
        left == ends_[0] ? std::max(left + inset, std::nextafter(left, right)) : left;
    const double last =
        right == ends_[1] ? std::min(right - inset, std::nextafter(right, left)) : right;
    std::array<double, samples> points;
    for (int i = 0; i < samples; ++i) {
      points[i] = std::min(last, first + (last - first) * rule.fractions[i]);
    }
    sample(points.data(), samples);
    ++pieces_;
    const double blur =
        position_rounding * std::max(std::abs(left), std::abs(right)) / (right - left);
    double worst = 0;
    for (int c = 0; c < channels_; ++c) {
      const double* const values = &values_[static_cast<std::size_t>(c) * samples];
      const double tail = tail_of(c);
      if (!std::isfinite(tail)) {
        // The edge of a region where the data is undefined is a corner; its inside is not.
        const auto is_defined = [](double value) { return std::isfinite(value); };
        worst = std::any_of(values, values + samples, is_defined) ? 1 : worst;
        continue;
      }
      double inner = largest(values + 1, samples - 2);
      if (partners_[c] != c) {
        const double other = largest(&values_[partners_[c] * samples + 1], samples - 2);
        inner = std::isfinite(other) ? std::max(inner, other) : inner;
      }
      floors_[c] = std::max(floors_[c], faded_share * inner);
      const double size =
          std::max({inner, floors_[c], std::abs(values[0]), std::abs(values[samples - 1])});
      if (tail > smoothness * size) {
        const auto [low, high] = std::minmax_element(values, values + samples);
        worst = tail > std::min(blur, largest_blur) * (*high - *low) ? std::max(worst, tail / size)
                                                                     : worst;
      }
    }
    return worst;
  }

  /// Whether a bracket around 0 holds a step that lies wholly to one side of it.
  bool steps_beside_zero(double left, double right) {
    const double gap = least_edge_gap * length_;
    const std::array<double, 4> points{left, -gap, gap, right};
    sample(points.data(), 4);
    for (int c = 0; c < channels_; ++c) {
      const double* const v = &values_[static_cast<std::size_t>(c) * 4];
      const double step = std::abs(v[3] - v[0]);
      if (step > tiny_roughness * floors_[c] &&
          std::min(std::abs(v[3] - v[1]), std::abs(v[2] - v[0])) < tiny_roughness * step) {
        return true;
      }
    }
    return false;
  }

  /// Narrows a bracket down to neighbouring doubles, by following the larger change.
  double pinpoint(double left, double right) {
    if (left <= 0 && right >= 0 && !steps_beside_zero(left, right)) {
      return 0;
    }
    for (double middle = std::midpoint(left, right); middle != left && middle != right;
         middle = std::midpoint(left, right)) {
      const std::array<double, 3> points{left, middle, right};
      sample(points.data(), 3);
      double lean = 0;
      for (int c = 0; c < channels_; ++c) {
        const double* const v = &values_[static_cast<std::size_t>(c) * 3];
        if (!std::isfinite(v[1]) && std::isfinite(v[0] + v[2])) {
          return middle;
        }
        const double change = std::abs(v[1] - v[0]) - std::abs(v[2] - v[1]);
        lean += std::isfinite(change) ? change / (largest(v, 3) + near_underflow)
                                      : (std::isfinite(v[0]) == std::isfinite(v[1]) ? -1 : 1);
      }
      (lean > 0 ? right : left) = middle;
    }
    return right;
  }

  /// On a very short piece any tail is rounding noise. Raises the floors above it, and returns
  /// whether there was any that mattered.
  bool discount_noise(double at, double width) {
    if (roughness(at, at + width) == 0) {
      return false;
    }
    for (int c = 0; c < channels_; ++c) {
      floors_[c] = std::max(
          floors_[c], std::isfinite(tail_of(c)) ? noise_margin * tail_of(c) / smoothness : 0.0);
    }
    return true;
  }

  /// Bisects a piece that is not smooth. `stuck` counts the bisections in a row that helped
  /// neither half, as happens with many tiny steps or corners.
  Finding explore(double left, double right, double rough, int depth, int stuck) {
    const bool at_end = left == ends_[0] || right == ends_[1];
    const double width = right - left;
    const double middle = left + near_half * width;
    const bool exhausted =
        width < (at_end ? narrowest_at_end : narrowest_inside) * finest(left, right);
    if ((exhausted && at_end) || (stuck >= most_stuck && rough < tiny_roughness)) {
      return Finding::harmless;
    }
    if (pieces_ > piece_budget) {
      return Finding::hidden;
    }
    // Beside a singularity the floors rise without bound, which must not blind the rest.
    const Small<double> floors = floors_;
    const bool noisy = width > narrowest_probed_piece * std::abs(middle) &&
                       discount_noise(left + noise_probe_place * width,
                                      std::max(noise_probe_share * width,
                                               narrowest_noise_probe * std::abs(middle)));
    // A formula that cancels at an end, like (1 - cos x) / x^2, gets only noisier closer to it.
    const bool abandoned = noisy && at_end && depth >= cancelling_depth;
    const std::array<double, 2> halves{exhausted || abandoned ? 0 : roughness(left, middle),
                                       exhausted || abandoned ? 0 : roughness(middle, right)};
    stuck = std::min(halves[0], halves[1]) > rough / stuck_gain ? stuck + 1 : 0;
    const std::array findings{
        halves[0] > 0 ? explore(left, middle, halves[0], depth + 1, stuck) : Finding::harmless,
        halves[1] > 0 ? explore(middle, right, halves[1], depth + 1, stuck) : Finding::harmless};
    floors_ = depth >= local_floor_depth ? floors : floors_;
    if (halves[0] == 0 && halves[1] == 0 && !noisy) {
      if (width < corner_width * length_ && !at_end) {
        found_.corners.push_back(pinpoint(left, right));
      }
      return Finding::visible;
    }
    const Finding finding = std::max(findings[0], findings[1]);
    if (finding == Finding::harmless ||
        (finding == Finding::visible && std::max(halves[0], halves[1]) < rough / converging_gain)) {
      return finding;
    }
    const bool towards_end = (left == ends_[0] && findings[1] == Finding::harmless) ||
                             (right == ends_[1] && findings[0] == Finding::harmless);
    if (!towards_end || (depth + 1) % levels_per_landmark == 0) {
      found_.landmarks.push_back(middle);
    }
    return Finding::hidden;
  }

  double from_;
  double length_;
  Small<const Kernel*> kernels_;
  int channels_ = 0;
  Small<int> partners_;  // of each channel: the other part of a complex value, or itself
  int pieces_ = 0;
  std::array<double, 2> ends_{};
  Vector values_;
  Small<double> floors_;  // below these a channel's detail does not matter
  Survey found_;
};

/// Adds the candidates that lie inside the interval and are not next to a point already there.
void merge_into(Vector& points, Vector candidates) {
  sort_distinct(candidates);
  const int known = count(points);
  double last = -unbounded;
  for (const double candidate : candidates) {
    const auto above = std::lower_bound(points.begin(), points.begin() + known, candidate);
    const double gap = least_relative_edge_gap * std::abs(candidate) +
                       least_edge_gap * (points[known - 1] - points[0]);
    if (above != points.begin() && above != points.begin() + known && *above - candidate > gap &&
        candidate - std::max(last, *(above - 1)) > gap) {
      points.push_back(last = candidate);
    }
  }
  std::inplace_merge(points.begin(), points.begin() + known, points.end());
}

}  // namespace

Vector switch_points(const Sampler& switched, double from, double to) {
  Vector edges;
  for (int k = 0; k < switch_pieces; ++k) {
    edges.push_back(from + (to - from) * k / switch_pieces);
  }
  edges.push_back(to);
  const Curve curve = approximate(switched, edges, series_accuracy);
  return all_finite(curve.coefficients) ? roots(curve) : Vector{};
}

Survey survey(const Program& program, std::span<const int> kernels, double from, double to,
              std::span<const double> breakpoints) {
  if (kernels.empty() && breakpoints.empty() && program.corners.empty() &&
      program.switches.empty()) {
    return {{}, program.landmarks};
  }
  Vector ends{from, to};
  merge_into(ends, {breakpoints.begin(), breakpoints.end()});
  merge_into(ends, program.corners);
  Survey found;
  if (!kernels.empty()) {
    Surveyor surveyor(program, kernels, from, to);
    // The way down to a corner leaves landmarks that are needless once the corner is an edge.
    for (int pass = 0; pass < most_passes; ++pass) {
      found = surveyor.run(ends);
      const int before = count(ends);
      merge_into(ends, found.corners);
      if (pass == 0) {
        for (const int index : program.switches) {
          merge_into(ends, switch_points(known_function(program.kernels[index]), from, to));
        }
      }
      if (count(ends) == before) {
        break;
      }
    }
  }
  found.corners.assign(ends.begin() + 1, ends.end() - 1);
  found.landmarks.insert(found.landmarks.end(), program.landmarks.begin(), program.landmarks.end());
  return found;
}

Vector edges_from(const Survey& survey, double from, double to) {
  Vector edges{from, to};
  if (!survey.corners.empty() || !survey.landmarks.empty()) {
    merge_into(edges, survey.corners);
    merge_into(edges, survey.landmarks);
  }
  return edges;
}

}  // namespace tiba::detail
