#include "curve/calculus.hpp"

#include "curve/examine.hpp"
#include "curve/gauge.hpp"
#include "curve/poles.hpp"
#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// The slope of noise is about the square of the effective degree, over the half width.
constexpr double noise_slope = 200;
/// Away from the ends of a piece, it is only about the degree.
constexpr double inner_noise_slope = 10;
/// No integral is summed that converges more slowly than this power of the distance.
constexpr double least_area_power = 1e-3;

/// The note on the stretch that holds `at`.
const Note& note_at(const Curve& curve, double at, Side side) {
  const Mesh& mesh = *curve.mesh;
  const int end = at > mesh.edges.back() ? 1 : 0;
  return mesh.endless[end] && (end == 1 || at < mesh.edges.front())
             ? curve.notes->far[end]
             : curve.notes->pieces[mesh.locate(at, side)];
}

Sample without_value(Flaw flaw) {
  const double error = flaw == Flaw::drowned ? unbounded : 0.0;
  return {not_a_number, error, error};
}

template <class Read>
CurvePointer examine_along(const Curve& curve, double accuracy, double terms, Read read) {
  Subject subject;
  subject.sampler = [&read](std::span<const double> points, Sample* samples) {
    std::transform(points.begin(), points.end(), samples, read);
  };
  subject.mesh = *curve.mesh;
  subject.range = curve.mesh->ends();
  subject.accuracy = accuracy;
  subject.terms = terms;
  if (curve.notes) {
    subject.core = curve.notes->core;
  }
  return examine(std::move(subject));
}

SharedCurve examined(const SharedCurve& curve, double size) {
  const Gauge gauge(curve, size, false);
  return examine_along(*curve, curve->accuracy, size, [&](double at) { return gauge.read(at); });
}

/// An integral over a stretch.
struct Area {
  double value = 0;  // NaN across a pole that has none
  double size = 0;
  double error = 0;
  double doubt = 0;
  Flaw flaw = Flaw::none;  // set if the value is not known
  double at = 0;
};

Area area_of(const Note& note, double width, double at) {
  Area area{note.mean * width, note.size * width, note.error * width, note.doubt * width};
  area.at = at;
  if (const std::optional<Cap>& cap = note.cap) {
    area = {cap->area, std::abs(cap->area), std::max(cap->area_error, 0.0), cap->area_error};
    area.at = std::isinf(at) ? at : cap->origin;
  }
  if (note.flaw == Flaw::undefined || std::isnan(area.value) || std::isinf(area.error)) {
    area.flaw = note.flaw == Flaw::undefined ? Flaw::undefined : Flaw::drowned;
  } else if (std::isinf(area.value) && std::isfinite(at)) {
    area.value = not_a_number;
  }
  return area;
}

/// From a left infinite end, over each piece, and on to a right infinite end.
std::vector<Area> areas_of(const Curve& curve) {
  const Mesh& mesh = *curve.mesh;
  std::vector<Area> areas{area_of(curve.notes->far[0], 0, -unbounded)};
  for (int index = 0; index < mesh.pieces(); ++index) {
    const double width = mesh.edges[index + 1] - mesh.edges[index];
    areas.push_back(area_of(curve.notes->pieces[index], width, mesh.edges[index]));
  }
  areas.push_back(area_of(curve.notes->far[1], 0, unbounded));
  return areas;
}

/// Samples the integral from the left end of a curve with notes.
class RunningArea {
 public:
  explicit RunningArea(const Curve& curve) : curve_(curve), parts_(areas_of(curve)), before_(1) {
    if (parts_.front().flaw != Flaw::none || std::isinf(parts_.front().value)) {
      throw_flaw(parts_.front().flaw, "the integral from the left end", -unbounded);
    }
    for (const Area& part : parts_) {
      Area sum = before_.back();
      sum.value += part.value;
      sum.error += part.error;
      sum.doubt += part.doubt;
      sum.flaw = sum.flaw != Flaw::none ? sum.flaw : part.flaw;
      before_.push_back(sum);
    }
  }

  Sample operator()(double at) const {
    const Vector& edges = curve_.mesh->edges;
    const int index = curve_.mesh->locate(at);
    const int slot = index + (at < edges.front() ? 0 : (at > edges.back() ? 2 : 1));
    const Area& start = before_[slot];
    const Area& part = parts_[slot];
    const Note& note = note_at(curve_, at, Side::right);
    if (start.flaw != Flaw::none || std::isnan(start.value) || part.flaw != Flaw::none) {
      return without_value(start.flaw != Flaw::none || std::isnan(start.value) ? start.flaw
                                                                               : part.flaw);
    }
    const double width = edges[index + 1] - edges[index];
    double share = (at - edges[index]) / width;
    double added = share * part.value;
    if (note.cap) {
      const Cap& cap = *note.cap;
      const bool rim_first = slot == index + 1 ? cap.rim < cap.origin : slot > 0;
      if (!std::isfinite(part.value)) {
        return without_value(rim_first ? Flaw::drowned : Flaw::undefined);
      }
      // The power of the distance that has the cap's area, and its value at the rim.
      const double power =
          std::max(least_area_power, std::abs(cap.value * (cap.rim - cap.origin) / cap.area));
      const double distance = (at - cap.origin) / (cap.rim - cap.origin);
      const double rest = std::pow(distance, slot == index + 1 ? power : -power);
      share = rim_first ? 1 - rest : rest;
      added = share * part.value;
    } else if (note.flaw == Flaw::none) {
      added =
          width / 2 * sum_series(series_antiderivative(curve_.piece(index)).data(), 2 * share - 1);
    }
    const double error = start.error + share * part.error + near_underflow;
    return {start.value + added, error, error, series_terms * epsilon * part.size,
            std::max(start.doubt + share * part.doubt, 0.0) / error};
  }

 private:
  const Curve& curve_;
  std::vector<Area> parts_;
  std::vector<Area> before_;  // the sum of the parts before each
};

}  // namespace

void throw_flaw(Flaw flaw, std::string_view what, double at) {
  const std::string where = std::isinf(at)
                                ? std::string("towards x = ") + (at < 0 ? "-" : "") + "infinity"
                                : "near x = " + place(at);
  throw std::domain_error(
      "tiba: " + std::string(what) + " cannot be found: " +
      (flaw == Flaw::undefined
           ? "the expression is undefined " + where +
                 "; check the domains of sqrt, log, pow and any table, or guard it with where"
           : where + " the expression does not settle, or depends on more digits than the "
                     "solution has; tighten the tolerance, or leave that part out"));
}

SharedCurve with_singularities(const SharedCurve& curve) {
  for (int index = 0; index < curve->mesh->pieces() && !curve->notes; ++index) {
    if (is_singular_piece(*curve, index)) {
      return examined(curve, ordinary_size(*curve));
    }
  }
  return curve;
}

SharedCurve with_far_field(const SharedCurve& curve) {
  const bool endless = curve->mesh->endless[0] || curve->mesh->endless[1];
  return endless && !curve->notes ? examined(curve, magnitude(*curve)) : curve;
}

double checked_value(const Curve& curve, double at, Side side) {
  const double value = value_at(curve, at, 0, side);
  if (curve.notes && std::isnan(value) && note_at(curve, at, side).flaw != Flaw::undefined) {
    throw_flaw(Flaw::drowned, "the value", at);
  }
  if (curve.notes && std::isfinite(at)) {
    const std::optional<Cap>& cap = note_at(curve, at, side).cap;
    if (cap && cap->is_rough &&
        std::abs(value - cap->limit) > curve.notes->allowed * curve.notes->scale) {
      throw_flaw(Flaw::drowned, "the value", at);
    }
  }
  return value;
}

SharedCurve checked_derivative(const SharedCurve& curve) {
  if (!curve->notes || curve->slope) {
    return with_singularities(derivative(*curve));
  }
  const Mesh& mesh = *curve->mesh;
  const Notes& notes = *curve->notes;
  const CurvePointer series = derivative(*curve);
  const double length = notes.core[1] - notes.core[0];
  return examine_along(*curve, curve->accuracy, notes.scale / length, [&](double at) {
    const Note& note = note_at(*curve, at, Side::right);
    if (note.flaw != Flaw::none) {
      return without_value(note.flaw);
    }
    if (note.cap) {
      // Given as noise, so that the derivative's cap comes from its own trend.
      const double slope = note.cap->at(at, 1);
      return Sample{slope, 2 * std::abs(slope), 2 * std::abs(slope), 0, 0};
    }
    const int index = mesh.locate(at);
    const double slope = value_at(*series, at);
    const double height = largest(curve->piece(index), series_terms) + note.error;
    const double scatter = note.roughness / (mesh.edges[index + 1] - mesh.edges[index]);
    const double error =
        noise_slope * scatter +
        note.error * (std::abs(slope) / height + 1 / (length + std::abs(at - notes.core[0])));
    return Sample{slope, error, error, inner_noise_slope * scatter, 0};
  });
}

SharedCurve checked_antiderivative(const SharedCurve& original) {
  const SharedCurve curve = with_far_field(original);
  CurvePointer area;
  if (curve->notes) {
    const Notes& notes = *curve->notes;
    const double terms = notes.leniency > 1 ? notes.scale * (notes.core[1] - notes.core[0]) : 0.0;
    area = examine_along(*curve, curve->accuracy, terms, RunningArea(*curve));
  } else {
    area = std::make_shared<Curve>(antiderivative(*curve));
  }
  // Nothing writes to a curve that a Function holds, so the two can share it.
  area->slope = std::const_pointer_cast<Curve>(original);
  return area;
}

double checked_integral(const SharedCurve& original) {
  const SharedCurve curve = with_far_field(original);
  if (!curve->notes) {
    return integral(*curve);
  }
  const std::vector<Area> parts = areas_of(*curve);
  Area sum;
  const Area* worst = &parts.front();
  for (const Area& part : parts) {
    if (part.flaw == Flaw::undefined) {
      throw_flaw(part.flaw, "the integral", part.at);
    }
    sum.value += part.flaw == Flaw::none ? part.value : 0.0;
    sum.size += part.size;
    sum.doubt += part.doubt;
    worst = worst->flaw == Flaw::none && (part.flaw != Flaw::none || part.doubt > worst->doubt)
                ? &part
                : worst;
  }
  const Notes& notes = *curve->notes;
  if (!std::isnan(sum.value) &&
      (worst->flaw != Flaw::none || sum.doubt > notes.allowed * notes.leniency * sum.size)) {
    throw_flaw(Flaw::drowned, "the integral", worst->at);
  }
  return sum.value;
}

}  // namespace tiba::detail
