// The finite part of an infinite interval: how long it starts, and how it grows.
#include "solve/drivers.hpp"
#include "solve/start.hpp"
#include "system/rates.hpp"

namespace tiba::detail {
namespace {

constexpr int octaves = 40;
constexpr int samples_per_octave = 256;

/// What some data does between one distance and twice that.
struct Octave {
  double variation = 0;
  bool turns = false;
};

Octave describe(std::span<const double> values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  if (!all_finite(values.data(), count(values))) {
    return {unbounded, false};
  }
  const double noise = 1e-13 * largest(values);
  const auto [lower_end, higher_end] = std::minmax(values.front(), values.back());
  return {*high - *low > noise ? *high - *low : 0.0,
          *low < lower_end - 1e4 * noise || *high > higher_end + 1e4 * noise};
}

/// The octaves of each known of a kernel, and of its partial derivatives at zero.
std::vector<std::vector<Octave>> octaves_of(const Kernel& kernel, double centre,
                                            double first_step) {
  const std::size_t channels = kernel.knowns + kernel.input_count;
  std::vector<std::vector<Octave>> all(channels);
  Vector points(samples_per_octave);
  const Vector offsets(samples_per_octave, std::abs(first_step));
  const Vector zeros(samples_per_octave);
  Vector samples((channels + 1) * samples_per_octave);
  const Small<const double*> inputs(kernel.input_count, zeros.data());
  Small<double*> partials;
  for (std::size_t c = kernel.knowns; c < channels; ++c) {
    partials.push_back(&samples[c * samples_per_octave]);
  }
  for (int octave = 0; octave < octaves; ++octave) {
    // Octaves overlap a little, so that no turn falls between two.
    for (int i = 0; i < samples_per_octave; ++i) {
      points[i] = centre + std::ldexp(first_step, octave) * (1 + i / (samples_per_octave - 4.0));
    }
    const Batch batch{samples_per_octave,
                      points.data(),
                      points.data(),
                      offsets.data(),
                      samples.data(),
                      inputs.data(),
                      &samples[channels * samples_per_octave],
                      partials.data()};
    kernel.prepare(kernel.expression, batch);
    kernel.evaluate(kernel.expression, batch);
    for (std::size_t c = 0; c < channels; ++c) {
      all[c].push_back(
          describe(std::span(samples).subspan(c * samples_per_octave, samples_per_octave)));
    }
  }
  return all;
}

/// The last octave with a bump or a step; or, if `wells`, with a turn that is not one of a series.
int last_feature(const std::vector<Octave>& data, bool wells) {
  for (int k = octaves - 3; k >= 2; --k) {
    const double variation = data[k].variation;
    const bool bump = variation > 2 * std::max(data[k - 2].variation, data[k + 2].variation);
    const bool well = wells && data[k].turns && (!data[k - 1].turns || !data[k - 2].turns) &&
                      !data[k + 1].turns && !data[k + 2].turns;
    if (std::isfinite(variation) && variation > 1e-100 && (bump || well)) {
      return k;
    }
  }
  return -1;
}

/// How far out the last feature of the data lies. A solution that has settled before it would be
/// taken for the answer.
double farthest_feature(const Model& model, double centre, double first_step) {
  const bool eigenproblem = model.spectrum.count > 0;
  Small<int> kernels = wild_kernels(model);
  if (eigenproblem) {
    kernels.insert(kernels.end(), model.equations.begin(), model.equations.end());
  }
  int last = -1;
  for (const int index : kernels) {
    for (const auto& data : octaves_of(model.program.kernels[index], centre, first_step)) {
      last = std::max(last, last_feature(data, eigenproblem));
    }
  }
  return last < 0 ? 0.0 : std::ldexp(std::abs(first_step), last + 1);
}

/// By how many e-folds or radians the modes change across a part, at the default start.
double change_across(Model& model, Interval part) {
  const bool eigenproblem = model.spectrum.count > 0;
  Tally tally;
  Job job(model, part, tally, eigenproblem);
  System system(Grid(job.layout, {part.from, part.to}));
  system.eigenvalue = model.spectrum.shift.real();
  const bool at_zero = model.linear || eigenproblem;
  const Vector dofs = at_zero ? Vector{} : to_dofs(system.grid, first_start(job, nullptr).profile);
  if (system.evaluate(at_zero ? nullptr : &dofs)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const Rates rates = local_rates(system, 0, std::isinf(model.interval.to) ? 9 : 6, 0);
  return std::max({rates.growing, rates.decaying, rates.oscillating}) * (part.to - part.from);
}

/// The least distance over which the equations have an effect, so that the unit of x does not
/// matter. It is `usual` if there is none, or if that is about right.
double natural_reach(const Model& model, double centre, double usual) {
  Model bare = model;
  bare.guesses.clear();
  bare.earlier = nullptr;
  bare.breakpoints.clear();
  bare.program.corners.clear();
  bare.program.switches.clear();
  bare.program.landmarks.clear();
  for (Kernel& kernel : bare.program.kernels) {
    kernel.wild = false;
  }
  // A term such as y / x^2 has the same effect at every scale.
  double scale_free = std::numeric_limits<double>::quiet_NaN();
  for (int power = centre == 0 ? -30 : -15; power <= 30; ++power) {
    const double reach = std::ldexp(usual, 2 * power);
    const double change = change_across(bare, {std::max(model.interval.from, centre - reach),
                                               std::min(model.interval.to, centre + reach)});
    if (std::abs(change - scale_free) > 0.5) {
      return std::abs(power) <= 2 ? usual : reach;
    }
    scale_free = std::isnan(scale_free) ? change : scale_free;
  }
  return usual;
}

bool has_interfaces(const Model& model) {
  return std::any_of(model.program.inputs.begin(), model.program.inputs.end(),
                     [](const Input& input) { return input.side != Side::both; });
}

}  // namespace

Truncation::Truncation(const Model& model) : whole_(model.interval) {
  Vector points = named_points(model.program);
  points.insert(points.end(), model.breakpoints.begin(), model.breakpoints.end());
  points.insert(points.end(), model.program.corners.begin(), model.program.corners.end());
  std::erase_if(points, [this](double at) { return !(at > whole_.from && at < whole_.to); });
  centre_ = std::isfinite(whole_.from) ? whole_.from : (std::isfinite(whole_.to) ? whole_.to : 0.0);
  reach_ = centre_ != 0 ? std::abs(centre_) : 1.0;
  if (!has_interfaces(model)) {
    reach_ = natural_reach(model, centre_, reach_);
  }
  for (const double at : points) {
    reach_ = std::min(reach_, at != centre_ ? 2 * std::abs(at - centre_) : reach_);
  }
  // No stage should end on a round number, where the data may have a corner.
  reach_ *= 1.0137;
  double needed = 0;
  for (const double at : points) {
    needed = std::max(needed, 1.5 * std::abs(at - centre_));
  }
  for (const double end : {whole_.from, whole_.to}) {
    if (std::isinf(end)) {
      needed = std::max(needed, farthest_feature(model, centre_, std::copysign(reach_ / 4, end)));
    }
  }
  stages = {std::max(whole_.from, centre_ - reach_), std::min(whole_.to, centre_ + reach_)};
  while (reach_ < needed) {
    double_reach();
  }
}

void Truncation::double_reach() {
  reach_ *= 2.0311;  // an exact doubling would repeat the modes of a box
  if (std::isinf(whole_.from)) {
    stages.insert(stages.begin(), centre_ - reach_);
  }
  if (std::isinf(whole_.to)) {
    stages.push_back(centre_ + reach_);
  }
}

bool Truncation::lengthen() {
  double_reach();
  if (++steps_ > 8) {
    double_reach();
  }
  return steps_ < 48;
}

}  // namespace tiba::detail
