#include "grid/quadrature.hpp"

#include <numeric>

#include "numeric/parts.hpp"
#include "numeric/wide.hpp"

namespace tiba::detail {
namespace {

/// Two rows, at these shares of the interval, cross any narrow ridge that runs along a kernel.
constexpr std::array trial_rows{0.382, 0.977};
/// Each is integrated from this many pieces, whose nodes are about 0.5% of the interval apart.
constexpr int pieces_for_ridges = 16;

/// Of a piece, relative to the whole integral: a few roundings, so that it costs no digit.
constexpr double target_error = 4e-15;
/// An integral whose pieces could not get below this error has a singularity that is too strong.
constexpr double integrable_error = 1e-4;
/// Bounds the work on an integrand that never becomes smooth.
constexpr int piece_budget = 20'000;
/// Differences between samples below this, relative to their size, are rounding.
constexpr double sample_noise = 100 * epsilon;
/// Two integrals that differ by less than this, relative to their size, are the same.
constexpr double same_integral = 1e-13;
/// A discrepancy this many times an error estimate is not explained by it.
constexpr double unexplained = 10;
/// The most that the decay of the coefficients is trusted to go on, beyond those that were seen.
constexpr double steepest_decay = 1e-8;
/// Rounding that moves the nodes by more than this share of a piece would spoil the target.
constexpr double visible_rounding = 1e-14;
/// A power law is integrable for exponents below 1; the fit cannot tell a closer one from 1.
constexpr double strongest_exponent = 0.999;

// Lengths of a piece, as shares of its tile.
/// Ends the descent to a point at 0, where doubles do not run out.
constexpr double narrowest_share = 1e-40;
/// A power law is tried once the smooth factor of the integrand is nearly constant on the piece:
/// at the first share, or up to the second where rounding blurs so short a piece.
constexpr double power_law_share = 1e-7;
constexpr double widest_power_law_share = 1e-3;
/// A piece at the anchor below one such part is on its way to a singularity.
constexpr double descending_parts = 40;

// Lengths of a piece, in units of the rounding of its points.
/// Below this, the Gauss nodes run together.
constexpr double shortest_piece = 16;
/// The power law's innermost sample lies as little as 1/128 of the way along the piece.
constexpr double shortest_power_law = 128;
/// A split quarters a piece at the anchor, which must stay above that.
constexpr double shortest_at_anchor = 1024;
/// At this length rounding costs the power law as much as it gains from a shorter piece.
constexpr double blurred_power_law = 1e7;

/// Fractions of a piece, from its near end. The first two guard the gaps at its ends; the rest
/// look for a peak at the anchor that is too narrow for the Gauss nodes.
constexpr std::array<double, 8> probe_fractions{1 - 1e-12, 1e-12, 1e-3, 1e-4,
                                                1e-5,      1e-6,  1e-7, 1e-9};
/// The share of a piece that lies outside its outer Gauss node.
constexpr double end_gap = 5e-3;
/// Each probe after the first two speaks for a peak up to ten times as wide as its own distance.
constexpr double probe_reach = 10;
/// Stands for an exponent of zero, the logarithm, at which the closed form is 0 / 0.
constexpr double logarithm_exponent = 1e-30;

/// Takes values at the Gauss nodes to the values of their interpolant at the probes.
const Vector& probe_matrix() {
  static const Vector matrix = [] {
    const Vector& nodes = gauss_rule().nodes;
    Vector entries;
    for (const double node : nodes) {
      for (const double fraction : probe_fractions) {
        Wide cardinal = 1;
        for (const Wide other : nodes) {
          cardinal *= other == node ? 1 : (2 * Wide(fraction) - 1 - other) / (node - other);
        }
        entries.push_back(static_cast<double>(cardinal));
      }
    }
    return entries;
  }();
  return matrix;
}

/// The error of the Gauss rule for the mean of these values, which go on to `probes` probes.
double mean_error(const double* values, int probes) {
  std::array<double, 8> work{};
  simd().multiply(gauss_rule().spectrum.data(), 8, panel_nodes, values, 1, work.data());
  const double tail = std::abs(work[6]) + std::abs(work[7]);
  const double floor = sample_noise * largest(values, panel_nodes);
  // The rule is exact to twice the degree, so decay over the last four degrees goes on four times.
  const double decay = std::min(1.0, tail / (std::abs(work[4]) + std::abs(work[5]) + floor));
  double error = tail > floor ? tail * std::max(integer_power(decay, 4), steepest_decay) : 0.0;
  if (probes > 0) {
    simd().multiply(probe_matrix().data(), 8, panel_nodes, values, 1, work.data());
    for (int i = 0; i < probes; ++i) {
      const double mismatch = std::abs(values[panel_nodes + i] - work[i]);
      if (std::isfinite(mismatch) && mismatch > unexplained * (tail + floor)) {
        error += mismatch * (i < 2 ? end_gap : probe_reach * probe_fractions[i]);
      }
    }
  }
  return error;
}

struct PowerLaw {
  double exponent = 0;  // alpha in c s^-alpha + d; 0 is the logarithm
  double mean = 0;
};

/// The mean over [0, reach] of the power law through values at distances 16, 4 and 1.
PowerLaw fit_power_law(const double* values, double reach) {
  const double last_step = values[2] - values[1];
  const double ratio = last_step / (values[1] - values[0]);
  if (!(ratio > 0) || !std::isfinite(ratio) ||
      std::abs(last_step) < sample_noise * std::abs(values[2])) {
    return {0, values[0]};
  }
  const double alpha = ratio == 1 ? logarithm_exponent : std::log2(ratio) / 2;
  const double shape = std::expm1(-alpha * std::log(reach) - std::log1p(-alpha)) /
                       -std::expm1(-alpha * std::log(4.0));
  return {alpha, values[2] + last_step * shape};
}

}  // namespace

Quadrature::Quadrature(const Program& program, const Kernel& kernel, bool over_t,
                       bool with_partials, std::span<const double> edges)
    : inputs(kernel.input_count),
      kernel_(kernel),
      over_t_(over_t),
      channels_(with_partials ? 1 + kernel.input_count : 1),
      edges_(edges),
      typical_sizes_(channels_),
      arguments_(static_cast<std::size_t>(kernel.input_count) * batch_size),
      results_(static_cast<std::size_t>(1 + kernel.input_count) * batch_size),
      knowns_(static_cast<std::size_t>(kernel.knowns) * batch_size) {
  for (int i = 0; i < kernel.input_count; ++i) {
    argument_rows_.push_back(&arguments_[static_cast<std::size_t>(i) * batch_size]);
    partial_rows_.push_back(channel(1 + i));
    partners_.push_back(partner(program.inputs_of(kernel), i));
  }
}

double Quadrature::reference_point(const Piece& piece, double step) const {
  const double left = edges_[piece.tile];
  return 2 * ((piece.anchor - left) + step) / (edges_[piece.tile + 1] - left) - 1;
}

/// The uncertainty that rounding leaves in the position of a point of this piece.
double Quadrature::resolution(const Piece& piece) const {
  const bool exact = over_t_ && kernel_.exact_offset;
  return epsilon * (std::abs(piece.far) + (exact ? 0.0 : std::abs(piece.anchor)));
}

void Quadrature::sample(const Piece& piece, int size) {
  std::array<double, batch_size> points;
  std::array<double, batch_size> offsets;
  std::array<double, batch_size> fixed;
  const double start = reference_point(piece, 0);
  const double stretch = 2 / (edges_[piece.tile + 1] - edges_[piece.tile]);
  for (int i = 0; i < batch_size; ++i) {
    points[i] = std::clamp(piece.anchor + steps_[i], reach_.first, reach_.second);
    offsets[i] = (x_ - piece.anchor) - steps_[i];
    references_[i] = start + stretch * steps_[i];
    fixed[i] = x_;
  }
  for (int i = 0; i < count(inputs); ++i) {
    double* const row = &arguments_[static_cast<std::size_t>(i) * batch_size];
    if (inputs[i].series != nullptr) {
      simd().sum_series(inputs[i].series + piece.tile * series_terms, references_.data(),
                        batch_size, row);
    }
  }
  const Batch batch{.count = size,
                    .x = over_t_ ? fixed.data() : points.data(),
                    .t = points.data(),
                    .offset = offsets.data(),
                    .knowns = knowns_.data(),
                    .inputs = argument_rows_.data(),
                    .values = channel(0),
                    .partials = partial_rows_.data(),
                    .moduli = moduli_.data()};
  kernel_.prepare(kernel_.expression, batch);
  kernel_.evaluate(kernel_.expression, batch);
}

/// How large the other part of a channel is at the latest samples; 0 if there is none.
double Quadrature::other_part(int of, int size) {
  if (!kernel_.is_part) {
    return 0;
  }
  return of == 0 ? largest(moduli_.data(), size) : largest(channel(1 + partners_[of - 1]), size);
}

bool Quadrature::accepts(const double* errors, const double* noise, bool last_resort) {
  for (int c = 0; c < std::max(1, channels_ - kernel_.rough_partials) && !last_resort; ++c) {
    if (!(errors[c] <= std::max(target_error * sizes_[c], noise[c]))) {
      return false;
    }
  }
  for (int c = 0; c < channels_; ++c) {
    errors_[c] += errors[c];
  }
  return true;
}

void Quadrature::accumulate(const Piece& piece, int channel, const double* weighted) {
  if (channel > 0 && inputs[channel - 1].moves) {
    simd().add_moments(references_.data(), weighted,
                       &inputs[channel - 1].moments[piece.tile * series_terms]);
  } else {
    (channel == 0 ? result_.value : inputs[channel - 1].partial) +=
        std::accumulate(weighted, weighted + panel_nodes, 0.0);
  }
}

/// Moves the values, to first order, from the rounded points to the Gauss nodes.
void Quadrature::undo_rounding(const Piece& piece) {
  for (int c = 0; c < channels_; ++c) {
    std::array<double, panel_nodes> slopes;
    simd().multiply(gauss_rule().differentiation.data(), panel_nodes, panel_nodes, channel(c),
                    2 / (piece.far - piece.near), slopes.data());
    for (int i = 0; i < panel_nodes && all_finite(slopes.data(), panel_nodes); ++i) {
      channel(c)[i] += slopes[i] * (steps_[i] - ((piece.anchor + steps_[i]) - piece.anchor));
    }
  }
}

bool Quadrature::try_gauss(const Piece& piece, bool last_resort) {
  const GaussRule& rule = gauss_rule();
  const double span = piece.far - piece.near;
  const double length = std::abs(span);
  const bool beside_x = over_t_ && std::abs((piece.anchor - x_) + piece.near) < end_gap * length;
  const int probes = kernel_.wild || kernel_.moving_feature ? (beside_x ? 8 : 2) : 0;
  for (int i = 0; i < panel_nodes; ++i) {
    steps_[i] = piece.near + span * (1 + rule.nodes[i]) / 2;
  }
  // A probe stays clear of the ends, where rounding could carry it onto a jump or outside.
  const double least = std::min(end_gap, 4 * resolution(piece) / length);
  for (int i = 0; i < batch_size - panel_nodes; ++i) {
    steps_[panel_nodes + i] = piece.near + span * std::clamp(probe_fractions[i], least, 1 - least);
  }
  sample(piece, panel_nodes + probes);
  if (resolution(piece) > visible_rounding * length) {
    undo_rounding(piece);
  }

  Small<double> errors(channels_);
  Small<double> noise(channels_);
  for (int c = 0; c < channels_; ++c) {
    const double* const values = channel(c);
    if (!all_finite(values, panel_nodes)) {
      result_.trouble = Integral::Trouble::not_finite;
      result_.trouble_at = piece.anchor + (piece.near + piece.far) / 2;
      return true;
    }
    const auto [low, high] = std::minmax_element(values, values + panel_nodes);
    if (*low != 0 || *high != 0 || probes > 0) {
      errors[c] = length * mean_error(values, probes);
      noise[c] = resolution(piece) * (*high - *low);
      sizes_[c] =
          std::max(sizes_[c], length * std::max({-*low, *high, other_part(c, panel_nodes)}) / 2);
    }
  }
  if (!accepts(errors.data(), noise.data(), last_resort)) {
    return false;
  }
  for (int c = 0; c < channels_; ++c) {
    std::array<double, panel_nodes> weighted;
    for (int i = 0; i < panel_nodes; ++i) {
      weighted[i] = sign_ * length / 2 * rule.weights[i] * channel(c)[i];
    }
    accumulate(piece, c, weighted.data());
  }
  return true;
}

bool Quadrature::try_singular(const Piece& piece, bool last_resort) {
  // Powers of two add to the anchor with no rounding.
  const double length = std::abs(piece.far);
  const double first = std::exp2(std::floor(std::log2(length)));
  for (int i = 0; i < 4; ++i) {
    steps_[i] = std::copysign(first / (1 << (2 * i)), piece.far);
  }
  sample(piece, 4);
  Small<double> errors(channels_);
  Small<double> noise(channels_);
  Small<PowerLaw> laws;
  for (int c = 0; c < channels_; ++c) {
    double* const values = channel(c);
    // Rounding follows no power law.
    if (largest(values, 4) < sample_noise * other_part(c, 4)) {
      std::fill_n(values, 4, 0.0);
    }
    laws.push_back(fit_power_law(values + 1, 64 * length / first));
    if (!(laws[c].exponent < strongest_exponent) || !all_finite(values, 4)) {
      if (last_resort) {
        result_.trouble = Integral::Trouble::not_integrable;
        result_.trouble_at = piece.anchor;
      }
      return last_resort;
    }
    errors[c] = length * std::abs(laws[c].mean - fit_power_law(values, 16 * length / first).mean);
    noise[c] = std::max(resolution(piece), sample_noise * length) * std::abs(values[0]);
  }
  if (!accepts(errors.data(), noise.data(), last_resort)) {
    return false;
  }
  for (int c = 0; c < channels_; ++c) {
    const double alpha = laws[c].exponent;
    references_[0] = reference_point(piece, piece.far * (1 - alpha) / (2 - alpha));
    const std::array<double, panel_nodes> weighted{sign_ * length * laws[c].mean};
    accumulate(piece, c, weighted.data());
  }
  return true;
}

void Quadrature::split(const Piece& piece) {
  const double no_end = std::numeric_limits<double>::quiet_NaN();
  const bool whole_side = !std::isnan(piece.other_end);
  const double cut = piece.near == 0 && !whole_side ? piece.far / 4 : (piece.near + piece.far) / 2;
  pending_.push_back({piece.tile, piece.anchor, piece.near, cut, no_end});
  pending_.push_back(whole_side ? Piece{piece.tile, piece.other_end, 0, -cut, no_end}
                                : Piece{piece.tile, piece.anchor, cut, piece.far, no_end});
}

void Quadrature::add_side(int tile, double anchor, double other_end) {
  if (anchor != other_end) {
    pending_.push_back({tile, anchor, 0, other_end - anchor, other_end});
  }
}

Integral Quadrature::integrate(double x, double from, double to) {
  x_ = over_t_ ? x : from;
  sign_ = from <= to ? 1 : -1;
  reach_ = std::minmax(from, to);
  result_ = {};
  sizes_.assign(channels_, 0.0);
  errors_.assign(channels_, 0.0);
  const int tiles = count(edges_) - 1;
  for (int i = 0; i < count(inputs); ++i) {
    IntegrandInput& input = inputs[i];
    input.partial = 0;
    input.moments.assign(input.moves && channels_ > 1 ? tiles * series_terms : 0, 0.0);
    std::fill_n(&arguments_[static_cast<std::size_t>(i) * batch_size], batch_size, input.value);
  }
  pending_.clear();
  for (int tile = 0; tile < tiles; ++tile) {
    const double left = std::max(edges_[tile], reach_.first);
    const double right = std::min(edges_[tile + 1], reach_.second);
    if (left < right) {
      add_side(tile, std::clamp(x_, left, right), left);
      add_side(tile, std::clamp(x_, left, right), right);
    }
  }
  // First in, first out: the wide pieces set the size that the narrow ones are judged against.
  double worst_place = from;
  for (int next = 0; next < count(pending_) && result_.trouble == Integral::Trouble::none; ++next) {
    const Piece piece = pending_[next];
    const double length = std::abs(piece.far - piece.near);
    const double tile_width = edges_[piece.tile + 1] - edges_[piece.tile];
    const bool at_anchor = piece.near == 0;
    const bool last_resort =
        next > piece_budget + 2 * tiles || length < narrowest_share * tile_width ||
        length < (at_anchor ? shortest_at_anchor : shortest_piece) * resolution(piece);
    const bool singular =
        at_anchor &&
        (length < std::clamp(blurred_power_law * resolution(piece), power_law_share * tile_width,
                             widest_power_law_share * tile_width) ||
         last_resort) &&
        length > shortest_power_law * resolution(piece);
    // On the way down to a singularity the innermost piece nearly always fails, so it is tried only
    // at some of the levels.
    const bool worth_trying = !at_anchor || last_resort || length > tile_width / descending_parts ||
                              std::ilogb(length) % 6 >= -1;
    const bool done =
        length <= widest_piece && ((worth_trying && try_gauss(piece, last_resort && !singular)) ||
                                   (singular && try_singular(piece, last_resort)));
    if (!done) {
      split(piece);
    }
    worst_place = piece.anchor + piece.near;
  }
  for (int c = 0; c < channels_; ++c) {
    if (errors_[c] > 0) {
      result_.relative_error =
          std::max(result_.relative_error, errors_[c] / std::max(sizes_[c], typical_sizes_[c]));
    }
  }
  result_.size = sizes_.front();
  if (result_.trouble == Integral::Trouble::none && !(result_.relative_error < integrable_error)) {
    result_.trouble = Integral::Trouble::not_integrable;
    result_.trouble_at = worst_place;
  }
  return result_;
}

void Quadrature::look_for_ridges(double from, double to, bool up_to_x) {
  if (!kernel_.wild && !kernel_.moving_feature && kernel_.exact_offset) {
    return;
  }
  const double fine = (to - from) / pieces_for_ridges;
  for (const double fraction : trial_rows) {
    const double x = from + fraction * (to - from);
    if (misses_features(x, from, up_to_x ? x : to, fine)) {
      widest_piece = fine;
      return;
    }
  }
}

bool Quadrature::misses_features(double x, double from, double to, double fine_width) {
  const auto totals = [&](double widest) {
    widest_piece = widest;
    Small<double> all{integrate(x, from, to).value};
    for (const IntegrandInput& input : inputs) {
      all.push_back(input.partial);
      for (int k = 0; k < count(input.moments); k += series_terms) {
        all.back() += input.moments[k];
      }
    }
    return all;
  };
  const Small<double> fine = totals(fine_width);
  const Small<double> coarse = totals(unbounded);
  typical_sizes_ = sizes_;
  for (int c = 0; c < channels_; ++c) {
    if (std::abs(fine[c] - coarse[c]) > same_integral * sizes_[c] + unexplained * errors_[c]) {
      return true;
    }
  }
  return false;
}

}  // namespace tiba::detail
