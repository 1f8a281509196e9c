#include "curve/calculus.hpp"

#include <numeric>

#include "curve/examine.hpp"
#include "curve/gauge.hpp"
#include "curve/poles.hpp"
#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// The slope of noise is about the square of the effective degree, over the half width.
constexpr double noise_slope = 200;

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
SharedCurve examine_along(const Curve& curve, double accuracy, double terms, Read read) {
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
  return examine_along(*curve, curve->accuracy, size, [&](double at) {
    Sample sample = gauge.read(at);
    sample.blame = 0;
    return sample;
  });
}

/// The integral over each piece, after that from a left infinite end and before that to a right
/// one, with how much of each is in doubt.
struct Areas {
  struct Part {
    double value = 0;
    double size = 0;
    double error = 0;
    double doubt = 0;
    double at = 0;
    Flaw flaw = Flaw::none;  // set if there is no value
  };
  std::vector<Part> parts;

  explicit Areas(const Curve& curve) {
    const Mesh& mesh = *curve.mesh;
    add(curve.notes->far[0], 0, mesh.edges.front());
    for (int index = 0; index < mesh.pieces(); ++index) {
      const double width = mesh.edges[index + 1] - mesh.edges[index];
      add(curve.notes->pieces[index], width, mesh.edges[index] + width / 2);
    }
    add(curve.notes->far[1], 0, mesh.edges.back());
  }

  void add(const Note& note, double width, double at) {
    Part part{note.mean * width, note.size * width, note.error * width, note.doubt * width, at};
    if (const std::optional<Cap>& cap = note.cap) {
      part = {cap->area, std::abs(cap->area), cap->area_error, cap->area_error,
              width > 0 ? cap->origin : at};
    }
    if (note.flaw == Flaw::undefined || std::isnan(part.value) || std::isinf(part.error)) {
      part.flaw = note.flaw == Flaw::undefined ? Flaw::undefined : Flaw::drowned;
    } else if (std::isinf(part.value) && width > 0) {
      part.value = not_a_number;
    }
    parts.push_back(part);
  }
};

}  // namespace

void throw_flaw(Flaw flaw, std::string_view what, double at) {
  const std::string where = std::isinf(at) ? std::string("towards x = ") + (at < 0 ? "-" : "") + "infinity"
                                           : "near x = " + place(at);
  throw std::domain_error(
      "tiba: " + std::string(what) + " cannot be found: " +
      (flaw == Flaw::undefined
           ? "the expression is undefined " + where +
                 "; check the domains of sqrt, log and pow, or guard it with where"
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
    const double error =
        noise_slope * note.roughness / (mesh.edges[index + 1] - mesh.edges[index]) +
        note.error * (std::abs(slope) / height + 1 / (length + std::abs(at - notes.core[0])));
    return Sample{slope, error, error, 0, 0};
  });
}

SharedCurve checked_antiderivative(const SharedCurve& original) {
  const SharedCurve curve = with_far_field(original);
  CurvePointer area;
  if (!curve->notes) {
    area = std::make_shared<Curve>(antiderivative(*curve));
  } else {
    const Mesh& mesh = *curve->mesh;
    const std::vector<Areas::Part> parts = Areas(*curve).parts;
    if (parts.front().flaw != Flaw::none || std::isinf(parts.front().value)) {
      throw_flaw(parts.front().flaw, "the integral from the left end", -unbounded);
    }
    std::vector<Areas::Part> before{{}};
    for (const Areas::Part& part : parts) {
      Areas::Part sum = before.back();
      sum.value += part.value;
      sum.error += part.error;
      sum.doubt += part.doubt;
      sum.flaw = sum.flaw != Flaw::none ? sum.flaw : part.flaw;
      before.push_back(sum);
    }
    const auto read = [&](double at) {
      const Note& note = note_at(*curve, at, Side::right);
      const int index = mesh.locate(at);
      const int part = index + (at < mesh.edges.front() ? 0 : (at > mesh.edges.back() ? 2 : 1));
      const Areas::Part& start = before[part];
      if (start.flaw != Flaw::none || std::isnan(start.value) ||
          (!note.cap && parts[part].flaw != Flaw::none)) {
        return without_value(start.flaw != Flaw::none ? start.flaw : parts[part].flaw);
      }
      const double left = mesh.edges[index];
      const double width = mesh.edges[index + 1] - left;
      Sample sample{start.value};
      double vague = 0;
      if (note.cap || note.flaw != Flaw::none) {
        // Given as noise, so that the antiderivative's cap comes from its own trend.
        if (!std::isfinite(parts[part].value)) {
          return without_value(std::isnan(parts[part].value) && note.cap && at < note.cap->rim &&
                                       part > 0 && std::isinf(note.cap->area)
                                   ? Flaw::undefined
                                   : Flaw::drowned);
        }
        vague = parts[part].size + parts[part].error;
      } else {
        const Series24 series = series_antiderivative(curve->piece(index));
        sample.value += width / 2 * sum_series(series.data(), 2 * (at - left) / width - 1);
        sample.rounding = series_terms * epsilon * parts[part].size;
      }
      const double share = part == index + 1 ? (at - left) / width : 0.0;
      sample.below = sample.above = start.error + share * parts[part].error + vague;
      sample.blame = (start.doubt + share * parts[part].doubt + vague) / (sample.below + near_underflow);
      return sample;
    };
    const Notes& notes = *curve->notes;
    const double terms = notes.leniency > 1 ? notes.scale * (notes.core[1] - notes.core[0]) : 0.0;
    area = std::const_pointer_cast<Curve>(examine_along(*curve, curve->accuracy, terms, read));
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
  const std::vector<Areas::Part> parts = Areas(*curve).parts;
  const auto place_of = [&](const Areas::Part& part) {
    return &part == &parts.front() ? -unbounded : (&part == &parts.back() ? unbounded : part.at);
  };
  Areas::Part sum;
  const Areas::Part* worst = &parts.front();
  for (const Areas::Part& part : parts) {
    if (part.flaw == Flaw::undefined) {
      throw_flaw(part.flaw, "the integral", place_of(part));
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
    throw_flaw(Flaw::drowned, "the integral", place_of(*worst));
  }
  return sum.value;
}

}  // namespace tiba::detail
