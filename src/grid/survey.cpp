#include "grid/survey.hpp"

#include <array>
#include <numbers>
#include <numeric>

#include "function/approximate.hpp"

namespace tiba::detail {
namespace {

constexpr int samples = 16;       // Chebyshev-Lobatto points, so that pieces leave no gap
constexpr int first_pieces = 22;  // gives a widest spacing of 0.48%
constexpr int piece_budget = 200'000;
constexpr double smoothness = 1e-10;
constexpr double tiny_roughness = 1e-5;
constexpr double corner_width = 1e-7;  // of the interval: anything narrower counts as a corner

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
      channels_ += kernels_.back()->knowns;
    }
    values_.resize(static_cast<std::size_t>(channels_) * samples);
    floors_.resize(channels_);
  }

  /// Surveys each stretch between neighbouring `ends`.
  Survey run(const Vector& ends) {
    found_ = {};
    pieces_ = 0;
    std::fill(floors_.begin(), floors_.end(), 0.0);
    std::vector<std::array<double, 2>> suspects;
    for (int i = 0; i + 1 < count(ends); ++i) {
      const double span = ends[i + 1] - ends[i];
      const int pieces = static_cast<int>(std::ceil(first_pieces * span / length_));
      // Uneven edges avoid round numbers, where removable singularities like to sit.
      const auto edge = [&](int k) {
        return k == pieces ? ends[i + 1] : ends[i] + span * (k == 0 ? 0 : k + 0.0137) / pieces;
      };
      ends_ = {ends[i], ends[i + 1]};
      for (int k = 0; k < pieces; ++k) {
        if (roughness(edge(k), edge(k + 1)) > 0) {
          suspects.push_back({edge(k), edge(k + 1)});
        }
      }
    }
    for (const auto& [left, right] : suspects) {
      const auto above = std::upper_bound(ends.begin(), ends.end(), left);
      ends_ = {*(above - 1), *above};
      // The floors have risen since the first look.
      const double rough = roughness(left, right);
      const Finding finding = rough > 0 ? explore(left, right, rough, 0, 0) : Finding::harmless;
      if (finding > Finding::harmless) {
        found_.landmarks.insert(found_.landmarks.end(), {left, right});
      }
    }
    return std::move(found_);
  }

 private:
  enum class Finding {
    harmless,  // smooth, noise, or a singularity at an end, which any nodes see
    visible,   // the nodes of a panel this wide see it
    hidden,    // needs narrower panels
  };

  void sample(const double* points, int size) {
    // An integrand is followed along a line that stays below the diagonal.
    std::array<double, samples> ts;
    std::array<double, samples> offsets;
    for (int i = 0; i < size; ++i) {
      offsets[i] = 0.382 * (points[i] - from_);
      ts[i] = points[i] - offsets[i];
    }
    double* knowns = values_.data();
    for (const Kernel* kernel : kernels_) {
      kernel->prepare(kernel->expression, {size, points, ts.data(), offsets.data(), knowns});
      knowns += kernel->knowns * size;
    }
  }

  [[nodiscard]] double finest(double left, double right) const {
    return 8 * epsilon * std::max({std::abs(left), std::abs(right), 1e-3 * length_});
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
    const double inset = std::min(finest(left, right), (right - left) / 1000);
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
    const double blur = 8 * epsilon * std::max(std::abs(left), std::abs(right)) / (right - left);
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
      const double inner = largest(values + 1, samples - 2);
      floors_[c] = std::max(floors_[c], 1e-4 * inner);
      const double size =
          std::max({inner, floors_[c], std::abs(values[0]), std::abs(values[samples - 1])});
      if (tail > smoothness * size) {
        const auto [low, high] = std::minmax_element(values, values + samples);
        worst = tail > std::min(blur, 1e-3) * (*high - *low) ? std::max(worst, tail / size) : worst;
      }
    }
    return worst;
  }

  /// Narrows a bracket down to neighbouring doubles, by following the larger change.
  double pinpoint(double left, double right) {
    if (left <= 0 && right >= 0) {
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
        lean += std::isfinite(change) ? change / (largest(v, 3) + 1e-300)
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
      floors_[c] =
          std::max(floors_[c], std::isfinite(tail_of(c)) ? 30 * tail_of(c) / smoothness : 0.0);
    }
    return true;
  }

  /// Bisects a piece that is not smooth. `stuck` counts the bisections in a row that helped
  /// neither half, as happens with many tiny steps or corners.
  Finding explore(double left, double right, double rough, int depth, int stuck) {
    const bool at_end = left == ends_[0] || right == ends_[1];
    const double width = right - left;
    const double middle = left + 0.4999 * width;
    const bool exhausted = width < (at_end ? 4096 : 64) * finest(left, right);
    if ((exhausted && at_end) || (stuck >= 3 && rough < tiny_roughness)) {
      return Finding::harmless;
    }
    if (pieces_ > piece_budget) {
      return Finding::hidden;
    }
    // Beside a singularity the floors rise without bound, which must not blind the rest.
    const Small<double> floors = floors_;
    const bool noisy =
        width > 1e-9 * std::abs(middle) &&
        discount_noise(left + 0.618 * width, std::max(1e-7 * width, 1e-13 * std::abs(middle)));
    // A formula that cancels at an end, like (1 - cos x) / x^2, gets only noisier closer to it.
    const bool abandoned = noisy && at_end && depth >= 4;
    const std::array<double, 2> halves{exhausted || abandoned ? 0 : roughness(left, middle),
                                       exhausted || abandoned ? 0 : roughness(middle, right)};
    stuck = std::min(halves[0], halves[1]) > rough / 8 ? stuck + 1 : 0;
    const std::array findings{
        halves[0] > 0 ? explore(left, middle, halves[0], depth + 1, stuck) : Finding::harmless,
        halves[1] > 0 ? explore(middle, right, halves[1], depth + 1, stuck) : Finding::harmless};
    floors_ = depth >= 2 ? floors : floors_;
    if (halves[0] == 0 && halves[1] == 0 && !noisy) {
      if (width < corner_width * length_ && !at_end) {
        found_.corners.push_back(pinpoint(left, right));
      }
      return Finding::visible;
    }
    const Finding finding = std::max(findings[0], findings[1]);
    if (finding == Finding::harmless ||
        (finding == Finding::visible && std::max(halves[0], halves[1]) < rough / 30)) {
      return finding;
    }
    // On the way down to an end, one edge in four is enough for the nodes to see everything.
    const bool towards_end = (left == ends_[0] && findings[1] == Finding::harmless) ||
                             (right == ends_[1] && findings[0] == Finding::harmless);
    if (!towards_end || depth % 4 == 3) {
      found_.landmarks.push_back(middle);
    }
    return Finding::hidden;
  }

  double from_;
  double length_;
  Small<const Kernel*> kernels_;
  int channels_ = 0;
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
    const double gap =
        4096 * epsilon * std::abs(candidate) + 1e-30 * (points[known - 1] - points[0]);
    if (above != points.begin() && above != points.begin() + known && *above - candidate > gap &&
        candidate - std::max(last, *(above - 1)) > gap) {
      points.push_back(last = candidate);
    }
  }
  std::inplace_merge(points.begin(), points.begin() + known, points.end());
}

Vector switch_points(const Program& program, int index, double from, double to) {
  const Kernel& kernel = program.kernels[index];
  Vector edges;
  for (int k = 0; k < 8; ++k) {
    edges.push_back(from + (to - from) * k / 8);
  }
  edges.push_back(to);
  const Curve curve = approximate(known_function(kernel), edges, 1e-14);
  return all_finite(curve.coefficients) ? roots(curve) : Vector{};
}

}  // namespace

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
    for (int pass = 0; pass < 3; ++pass) {
      found = surveyor.run(ends);
      const int before = count(ends);
      merge_into(ends, found.corners);
      if (pass == 0) {
        for (const int index : program.switches) {
          merge_into(ends, switch_points(program, index, from, to));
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
