#include "ends/stretched_model.hpp"

#include "ends/end_switches.hpp"
#include "ends/placing.hpp"
#include "ends/stretched_kernel.hpp"
#include "infinite/truncation.hpp"
#include "kernel/plain_kernels.hpp"
#include "step/features.hpp"

namespace tiba::detail {
namespace {

/// A corner within this share of the interval from an unknown end may be where that end belongs. It
/// moves with the end, which it would otherwise leave no room.
constexpr double least_room = 1e-6;
/// In a moving part below this share, the slopes of the sensitivities lose their fifth digit.
constexpr double least_room_for_rates = 1e-5;

Interval finite_part(const Model& placed) {
  return is_finite(placed.interval) ? placed.interval : Truncation(placed).interval();
}

Stretch stretch_for(const Model& original, const Model& placed, Corners corners) {
  const Interval whole = placed.interval;
  const Interval finite = finite_part(placed);
  const double length = finite.to - finite.from;
  Vector pins = fixed_points(original);
  const auto is_within = [&](double room) {
    return [&, reach = room * length](double at) {
      return (!placed.unknown_ends[0].empty() && std::abs(at - whole.from) < reach) ||
             (!placed.unknown_ends[1].empty() && std::abs(at - whole.to) < reach);
    };
  };
  // The conditions at the jump of a flux are written for a fixed point.
  const Vector found = corners == Corners::stay || placed.has_rough_flux
                           ? survey_model(placed, finite, {}).corners
                           : Vector{};
  std::remove_copy_if(found.begin(), found.end(), std::back_inserter(pins), is_within(least_room));
  std::erase_if(pins, [whole](double at) { return !(at > whole.from && at < whole.to); });
  sort_distinct(pins);
  Stretch stretch(
      placed, whole,
      pins.empty() ? std::nullopt : std::optional<Interval>({pins.front(), pins.back()}), length);
  for (const Vector& places : {pins, found, placed.program.corners}) {
    stretch.is_cramped |=
        std::any_of(places.begin(), places.end(), is_within(least_room_for_rates));
  }
  return stretch;
}

bool reads_end(const Program& program, int kernel, std::string_view name) {
  const std::span<const Input> inputs = program.inputs_of(program.kernels[kernel]);
  return std::any_of(inputs.begin(), inputs.end(), [name](const Input& input) {
    return input.name == name || input.places[0] == name || input.places[1] == name ||
           (input.role == Role::integrate && input.whole);
  });
}

int highest_order_at_x(const Program& program, int kernel) {
  int order = 0;
  for (const Input& input : program.inputs_of(program.kernels[kernel])) {
    order = std::max(order, input.order);
  }
  return order;
}

/// From the `first` kernel on. An integrand gains the slope of the stretch.
void stretch_from(int first, Program& program, const Stretch& stretch,
                  std::span<const Symbol> parameters, std::vector<SlopeFactor> factors = {}) {
  factors.resize(program.kernels.size() - first);
  for (int index = first; index < count(program.kernels); ++index) {
    for (const Input& input : program.inputs_of(program.kernels[index])) {
      if (input.operand >= first && input.role != Role::point) {
        factors[input.operand - first] = {1, input.role != Role::integrate};
      }
    }
  }
  for (int index = first; index < count(program.kernels); ++index) {
    if (std::find(program.switches.begin(), program.switches.end(), index) ==
        program.switches.end()) {
      stretch_kernel(program, index, stretch, parameters, factors[index - first]);
    }
  }
}

}  // namespace

bool has_features(const Model& model) {
  const Program& program = model.program;
  return program.corners.size() > program.point_sources.size() || !program.switches.empty() ||
         !program.landmarks.empty() || !model.breakpoints.empty() || !wild_kernels(model).empty() ||
         !end_switches(model).empty();
}

StretchedModel::StretchedModel(const Model& original, Interval reference, Corners corners)
    : model(placed_on(original, reference)), stretch_(stretch_for(original, model, corners)) {
  for (const MovingEnd& end : stretch_.ends) {
    std::vector<int>& own = conditions_at_ends_.emplace_back();
    for (int c = 0; c < count(model.conditions); ++c) {
      own.insert(
          own.end(),
          reads_end(model.program, model.conditions[c], model.unknown_ends[end.side]) ? 1 : 0, c);
    }
  }
  if (!end_switches(model).empty()) {
    // These move with the ends, so they are edges of the panels but no pins.
    const Vector places = places_of_end_switches(model, finite_part(model));
    model.program.landmarks.insert(model.program.landmarks.end(), places.begin(), places.end());
  }
  add_kinks();
  stretch_kernels(corners);
  model.frame = &frame_;
  model.wants_sensitivities = model.wants_sensitivities && corners == Corners::stay;
  for (const MovingEnd& end : stretch_.ends) {
    model.guesses.push_back(
        {model.parameters[end.parameter].name, add_constant(model.guess_program, 1)});
  }
}

/// Across a kink it is the derivatives in the user's x that are continuous.
void StretchedModel::add_kinks() {
  for (const MovingEnd& end : stretch_.ends) {
    if (!end.has_kink) {
      continue;
    }
    model.program.corners.push_back(end.pivot);
    for (const Symbol& unknown : model.unknowns) {
      for (int order = 0; order < unknown.order; ++order) {
        model.conditions.push_back(add_jump(model.program, unknown, order, end.pivot));
      }
    }
  }
}

void StretchedModel::stretch_kernels(Corners corners) {
  Program& program = model.program;
  std::vector<SlopeFactor> factors(program.kernels.size());
  for (const int equation : model.equations) {
    // Multiplied through, an equation still depends on the ends where its highest derivative is
    // zero, as it is at the default start.
    factors[equation].power = highest_order_at_x(program, equation);
    Kernel& kernel = program.kernels[equation];
    kernel.moving_corner = kernel.moving_corner || (corners == Corners::may_move && kernel.wild);
  }
  for (const GivenPartial& partial : program.given_partials) {
    factors[partial.kernel] = factors[partial.relation];
  }
  for (const Flux& flux : program.fluxes) {
    factors[flux.expansion].power = 1;
  }
  stretch_from(0, program, stretch_, model.parameters, std::move(factors));
  const auto then_stretching = [this](auto lower) {
    return [this, lower](Program& into, auto&... rest) {
      const int first = count(into.kernels);
      lower(into, rest...);
      stretch_from(first, into, stretch_, model.parameters);
    };
  };
  for (SeamWriter& writer : model.seam_writers) {
    writer.write = then_stretching(writer.write);
    if (writer.note_factors) {
      writer.note_factors = then_stretching(writer.note_factors);
    }
  }
}

Profile StretchedModel::as_start(Profile profile) const {
  for (const MovingEnd& end : stretch_.ends) {
    profile.parameters[end.parameter] = 1;
  }
  return profile;
}

std::optional<Model> StretchedModel::with_ends_held(int skipped) const {
  static constexpr double at_reference = 1;
  Model held = model;
  held.wants_sensitivities = false;
  int taken = -1;
  for (int e = 0; e < count(stretch_.ends); ++e) {
    std::vector<int> choices = conditions_at_ends_[e];
    std::erase(choices, taken);
    if (skipped >= count(choices)) {
      return std::nullopt;
    }
    taken = choices[choices.size() - 1 - skipped];
    held.conditions[taken] = add_pinning(
        held.program,
        {.role = Role::parameter, .name = model.parameters[stretch_.ends[e].parameter].name},
        &at_reference);
  }
  return held;
}

double StretchedModel::move_of(const Profile& profile) const {
  const Positions positions = positions_in(profile);
  return std::max(std::abs(positions[0] - 1), std::abs(positions[1] - 1));
}

double StretchedModel::distortion_of(const Profile& profile) const {
  double most = 1;
  for (const MovingEnd& end : stretch_.ends) {
    const double slope = stretch_.slope(end.reference, positions_in(profile));
    most = std::max({most, slope, slope > 0 ? 1 / slope : unbounded});
  }
  return most;
}

const MovingEnd* StretchedModel::end_for(int parameter) const {
  const auto found =
      std::find_if(stretch_.ends.begin(), stretch_.ends.end(),
                   [parameter](const MovingEnd& end) { return end.parameter == parameter; });
  return found == stretch_.ends.end() ? nullptr : &*found;
}

/// No piece changes by more than it varies, however steep it is.
double StretchedModel::shift_error(const Outcome& outcome) const {
  const Positions positions = positions_in(outcome.profile);
  double worst = 0;
  for (int j = 0; j < count(outcome.profile.unknowns); ++j) {
    const Curve& curve = *outcome.profile.unknowns[j];
    const double size = std::max(magnitude(curve), outcome.least_size(j)) + near_underflow;
    for (int piece = 0; piece < curve.mesh->pieces(); ++piece) {
      const Extent extent{curve.mesh->edges[piece], curve.mesh->edges[piece + 1]};
      double shift = 0;
      for (int e = 0; e < count(stretch_.ends); ++e) {
        shift += stretch_.ends[e].share(extent.point(0)) * outcome.parameter_error *
                 std::abs(stretch_.ends[e].unit * positions[e]);
      }
      const double share =
          shift / (stretch_.slope(extent.point(0), positions) * extent.half_width());
      worst = std::max(
          worst, std::min(1.0, share) * largest(curve.piece(piece) + 1, series_terms - 1) / size);
    }
  }
  return worst;
}

void StretchedModel::restore(Outcome& outcome) const {
  Profile& profile = outcome.profile;
  const Positions positions = positions_in(profile);
  const double shifted = shift_error(outcome);
  outcome.error += shifted;
  Mesh mesh = *profile.unknowns.front()->mesh;
  for (Vector* const points : {&mesh.edges, &mesh.corners, &mesh.landmarks}) {
    std::transform(points->begin(), points->end(), points->begin(),
                   [&](double at) { return stretch_.x(at, positions); });
  }
  for (int e = 0; e < count(stretch_.ends); ++e) {
    const MovingEnd& end = stretch_.ends[e];
    profile.parameters[end.parameter] = end.side == 0 ? mesh.edges.front() : mesh.edges.back();
    if (!outcome.least_sizes.empty()) {
      outcome.least_sizes[profile.unknowns.size() + end.parameter] =
          std::abs(end.unit * positions[e]);
    }
  }
  const auto moved = std::make_shared<const Mesh>(std::move(mesh));
  add_lasting_error(profile, shifted);
  move_curves(profile, moved, positions);
  for (Outcome& sensitivity : outcome.sensitivities) {
    if (sensitivity.status == Status::solved) {
      move_curves(sensitivity.profile, moved, positions);
      for (const MovingEnd& end : stretch_.ends) {
        sensitivity.profile.parameters[end.parameter] *= end.unit;
      }
    }
  }
}

void StretchedModel::move_curves(const Profile& profile, const std::shared_ptr<const Mesh>& moved,
                                 const Positions& positions) const {
  const std::shared_ptr<const Mesh> reference = profile.unknowns.front()->mesh;
  for (const CurvePointer& curve : profile.unknowns) {
    int order = 0;
    for (Curve* level = curve.get(); level != nullptr; level = level->slope.get(), ++order) {
      level->mesh = moved;
      for (int k = 0; k < count(level->coefficients); ++k) {
        const Extent extent{reference->edges[k / series_terms],
                            reference->edges[k / series_terms + 1]};
        level->coefficients[k] /= integer_power(stretch_.slope(extent.point(0), positions), order);
      }
    }
  }
  for (int j = 0; j < count(profile.unknowns); ++j) {
    if (model.unknowns[j].part == Part::imaginary) {
      for (Curve* part : {profile.unknowns[j - 1].get(), profile.unknowns[j].get()}) {
        for (; part != nullptr; part = part->slope.get()) {
          part->other_part_size = 0;
        }
      }
      join_parts(*profile.unknowns[j - 1], *profile.unknowns[j]);
    }
  }
}

}  // namespace tiba::detail
