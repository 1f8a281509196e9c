#include "curve/examine.hpp"

#include "curve/bisection.hpp"
#include "curve/caps.hpp"

namespace tiba::detail {
namespace {

/// A result that passes has five digits at worst, and mostly more, since bounds on errors run high.
constexpr double least_allowed_doubt = 1e-5;
/// An ordinary expression magnifies the errors of its inputs less than this.
constexpr double ordinary_gain = 100;

/// Terms cancel if they are this many times the size of the function.
constexpr double cancellation = 10;

/// A function that may jump starts from this many pieces, whose samples are under 0.5% of the
/// interval apart.
constexpr int pieces_for_jumps = 16;
/// An edge this close to a corner, as a share of the piece behind it, would leave a sliver.
constexpr double sliver_share = 1e-4;
/// Corners this close, relative to their distance from 0, are one.
constexpr double same_corner = 64 * epsilon;
/// A second search finds a singular point that lay too close to another for the first.
constexpr int searches = 2;

/// The way to infinity is followed for this many doublings, to 1e15 times the finite part.
constexpr int far_doublings = 50;
/// It starts at most this many halvings inside that part, at which doubles run out.
constexpr int near_halvings = 45;
/// Endless waves are followed until one doubling takes this many pieces.
constexpr int most_far_pieces = 1000;
/// A table goes on beyond the finite part while the function is this far from its limit.
constexpr double visible_share = 1e-3;

/// A ladder starts at this share of the way to the next corner, so that two never meet.
constexpr double ladder_share = 0.25;
/// A piece with a larger relative error than this may hide a singularity of an input.
constexpr double smooth_error = least_allowed_doubt;
/// A ladder ends at a shell with this relative error, or a smaller one if the loss is the
/// formula's own: that soon turns into steps, which look smooth.
constexpr double useless_error = 0.1;
constexpr double useless_cancellation = 1e-6;

/// Edges at distances from `origin` that halve towards it, or double towards infinity.
struct Ladder {
  double origin = 0;
  Vector rungs;
};

/// Adds an edge, in place of one that would leave a sliver beside it. Corners and ends stay.
void add_edge(Mesh& mesh, double at) {
  Vector& edges = mesh.edges;
  const int above =
      static_cast<int>(std::lower_bound(edges.begin(), edges.end(), at) - edges.begin());
  if (above == 0 || above == count(edges) || edges[above] == at) {
    return;
  }
  const int near = at - edges[above - 1] < edges[above] - at ? above - 1 : above;
  const double gap = std::abs(edges[near] - at);
  if (near > 0 && near + 1 < count(edges) &&
      !std::binary_search(mesh.corners.begin(), mesh.corners.end(), edges[near]) &&
      gap < sliver_share * std::min(edges[near + 1] - edges[near], edges[near] - edges[near - 1]) +
                same_corner * std::abs(at)) {
    edges[near] = at;
  } else if (gap > same_corner * std::abs(at)) {
    edges.insert(edges.begin() + above, at);
  }
}

class Examiner {
 public:
  explicit Examiner(Subject subject)
      : subject_(std::move(subject)),
        fitter_{.sampler = subject_.sampler,
                .allowed = allowed_doubt(subject_.accuracy),
                .may_cancel = subject_.may_cancel} {}

  CurvePointer run() {
    lay_edges();
    set_scale();
    for (const int end : {0, 1}) {
      if (mesh_.endless[end]) {
        go_far(end);
      }
    }
    patches_ = resolve(fitter_, mesh_.edges, {});
    for (int search = 0;
         search < searches && count(patches_) < count(mesh_.edges) + spare_patches &&
         add_singular_points();
         ++search) {
      patches_ = resolve(fitter_, mesh_.edges, innermost_);
    }
    for (const Ladder& ladder : ladders_) {
      cap_point(patches_, ladder.origin, ladder.rungs);
    }
    for (const int end : {0, 1}) {
      if (mesh_.endless[end]) {
        notes_.far[end] = cap_infinity(patches_, far_[end].origin, far_[end].rungs);
        check_limit(notes_.far[end]);
      }
    }
    return assemble();
  }

 private:
  /// Adds the edges and corners that belong in a stretch between two edges.
  void furnish(double from, double to) {
    Mesh found;
    if (subject_.survey) {
      subject_.survey(from, to, found);
    }
    for (int i = 1; i < pieces_for_jumps && subject_.may_jump; ++i) {
      add_edge(mesh_, from + (to - from) * i / pieces_for_jumps);
    }
    found.corners.insert(found.corners.end(), subject_.mesh.corners.begin(),
                         subject_.mesh.corners.end());
    const auto is_outside = [&](double at) { return at < from || at > to; };
    std::erase_if(found.landmarks, is_outside);
    std::erase_if(found.corners, is_outside);
    for (const double at : found.landmarks) {
      add_edge(mesh_, at);
      mesh_.landmarks.push_back(at);
    }
    sort_distinct(found.corners);
    for (const double at : found.corners) {
      add_corner(at);
    }
  }

  void add_corner(double at) {
    add_edge(mesh_, at);
    const auto place = std::lower_bound(mesh_.corners.begin(), mesh_.corners.end(), at);
    if (at != subject_.range[0] && at != subject_.range[1] &&
        std::binary_search(mesh_.edges.begin(), mesh_.edges.end(), at) &&
        (place == mesh_.corners.end() || *place != at)) {
      mesh_.corners.insert(place, at);
    }
  }

  /// The edges of the inputs within the range, and ever wider pieces on to a finite end of it.
  void lay_edges() {
    const Vector& own = subject_.mesh.edges;
    auto [from, to] = subject_.range;
    mesh_.endless = {std::isinf(from), std::isinf(to)};
    mesh_.landmarks = subject_.mesh.landmarks;
    const double span = own.back() - own.front();
    from = std::isinf(from) ? (to > own.front() ? own.front() : to - span) : from;
    to = std::isinf(to) ? (from < own.back() ? own.back() : from + span) : to;
    Vector stages{from, to};
    for (double past = 0; own.back() + past < to || own.front() - past > from;
         past += past + span) {
      stages.insert(stages.end(), {own.back() + past, own.front() - past});
    }
    const auto is_outside = [from = from, to = to](double at) { return at < from || at > to; };
    std::erase_if(stages, is_outside);
    sort_distinct(stages);
    mesh_.edges = stages;
    for (const double at : own) {
      const double margin = same_corner * std::abs(at);
      if (at > from + margin && at < to - margin) {
        mesh_.edges.push_back(at);
      }
    }
    sort_distinct(mesh_.edges);
    for (int i = 0; i + 1 < count(stages); ++i) {
      furnish(stages[i], stages[i + 1]);
    }
    notes_.core = subject_.core.value_or(std::array{from, to});
    length_ = notes_.core[1] - notes_.core[0];
    fitter_.least_width = subject_.narrowest_share * length_;
  }

  /// A function that is noise throughout is zero, to the accuracy of its terms.
  void set_scale() {
    Fitter plain = fitter_;
    plain.may_cancel = false;
    double size = 0;
    double noise = 0;
    bool heard = false;
    for (int i = 0; i < mesh_.pieces(); ++i) {
      if (mesh_.edges[i + 1] > notes_.core[0] && mesh_.edges[i] < notes_.core[1]) {
        const Patch patch = plain.fit(mesh_.edges[i], mesh_.edges[i + 1]);
        size = std::max(size, patch.trusted);
        noise = std::max(noise, patch.note.error);
        heard = heard || patch.audible || std::isinf(noise);
      }
    }
    notes_.allowed = fitter_.allowed;
    // Noise as large as the terms is a jump within the error, as across a branch cut.
    const bool jumps = !heard && subject_.terms > 0 && noise > subject_.terms;
    notes_.scale = std::max({size, subject_.terms, heard || jumps ? 0.0 : noise / subject_.accuracy,
                             near_underflow / epsilon});
    notes_.leniency =
        size > 0 ? std::max(1.0, notes_.scale / (cancellation * size)) : (jumps ? 1.0 : unbounded);
    fitter_.scale = notes_.scale;
  }

  /// Lays a ladder from within the finite part towards an infinite end.
  void go_far(int end) {
    const auto [from, to] = notes_.core;
    Ladder& ladder = far_[end];
    ladder.origin = mesh_.endless[1 - end] ? (from < 0 && to > 0 ? 0.0 : from + length_ / 2)
                                           : notes_.core[1 - end];
    double nearest = length_;
    for (const double edge : subject_.mesh.edges) {
      nearest = edge == ladder.origin ? nearest : std::min(nearest, std::abs(edge - ladder.origin));
    }
    const int top = std::ilogb(std::max(length_, std::abs(ladder.origin)));
    const int first = std::max(std::ilogb(ladder_share * nearest), top - near_halvings);
    for (int power = first; power <= top + far_doublings; ++power) {
      const double rung = ladder.origin + std::ldexp(end == 0 ? -1.0 : 1.0, power);
      const double edge = end == 0 ? mesh_.edges.front() : mesh_.edges.back();
      if (end == 0 ? rung >= edge : rung <= edge) {
        add_edge(mesh_, rung);
        ladder.rungs.push_back(rung);
        continue;
      }
      const auto [low, high] = std::minmax(edge, rung);
      const std::vector<Patch> trial = resolve(fitter_, {low, high}, {}, 2 * most_far_pieces);
      const auto has_no_values = [](const Patch& patch) { return std::isinf(patch.note.error); };
      const auto is_undefined = [](const Patch& patch) {
        return patch.note.flaw == Flaw::undefined && patch.settled;
      };
      const bool undefined = std::any_of(trial.begin(), trial.end(), is_undefined);
      const bool overflows = has_no_values(end == 0 ? trial.front() : trial.back()) && !undefined;
      if (count(ladder.rungs) > 1 && (overflows || count(trial) > most_far_pieces)) {
        break;
      }
      mesh_.edges.insert(end == 0 ? mesh_.edges.begin() : mesh_.edges.end(), rung);
      const int before = mesh_.pieces();
      furnish(low, high);
      // Data with endless waves is of no account out here, or the function would have them too.
      if (mesh_.pieces() > before + most_far_pieces) {
        subject_.survey = nullptr;
      }
      add_edge(mesh_, edge);
      ladder.rungs.push_back(rung);
      if (undefined && count(ladder.rungs) > 1) {
        break;
      }
    }
  }

  /// Lays a ladder from `point` towards `other`, unless the function is smooth there.
  void descend(double point, double other) {
    Ladder ladder{point, {}};
    const double reach =
        std::min(std::abs(other - point), length_ + std::abs(point - notes_.core[0]));
    const auto fit = [this](double a, double b) {
      return fitter_.fit(std::min(a, b), std::max(a, b));
    };
    // A wider piece may look smooth only because its samples miss the trouble.
    const int beside = subject_.mesh.locate(point, other > point ? Side::right : Side::left);
    const double first_piece =
        std::binary_search(subject_.mesh.edges.begin(), subject_.mesh.edges.end(), point)
            ? subject_.mesh.edges[beside + 1] - subject_.mesh.edges[beside]
            : unbounded;
    bool heard = false;
    for (double step =
             std::copysign(std::ldexp(1.0, std::ilogb(ladder_share * reach)), other - point);
         std::abs(step) > narrowest_piece(fitter_, point); step /= 2) {
      const Patch inner = fit(point, point + step);
      if (std::abs(step) <= first_piece && inner.settled &&
          (inner.note.flaw == Flaw::undefined ||
           (inner.note.flaw == Flaw::none && inner.note.error <= smooth_error * inner.height))) {
        return;
      }
      ladder.rungs.push_back(point + step);
      const Patch shell = fit(point + step / 2, point + step);
      const bool useless =
          shell.settled &&
          (shell.cancels ? shell.note.roughness > useless_cancellation * shell.height
                         : shell.note.error > useless_error * shell.height);
      if (useless && heard) {
        ladder.rungs.push_back(point + step / 2);
        break;
      }
      heard = heard || !useless;
    }
    if (heard) {
      for (const double rung : ladder.rungs) {
        add_edge(mesh_, rung);
      }
      const auto [low, high] = std::minmax(point, ladder.rungs.back());
      innermost_.push_back({low, high});
      ladders_.push_back(std::move(ladder));
    }
  }

  /// Moves a corner onto a pole beside it, which the survey places only roughly.
  double sharpened(double corner) {
    const double reach = narrowest_piece(fitter_, corner) / 2;
    const double found = pinpoint(fitter_.sampler, corner - reach, corner + reach);
    const auto edge = std::lower_bound(mesh_.edges.begin(), mesh_.edges.end(), corner);
    const std::array points{found, corner};
    std::array<Sample, 2> samples;
    fitter_.sampler(points, samples.data());
    if (std::abs(samples[0].value) <= 2 * std::abs(samples[1].value) ||
        !(found > *(edge - 1) && found < *(edge + 1))) {
      return corner;
    }
    *std::lower_bound(mesh_.corners.begin(), mesh_.corners.end(), corner) = found;
    return *edge = found;
  }

  /// Makes each new singular point a corner, with ladders. Returns false if there was none.
  bool add_singular_points() {
    Vector anchors = mesh_.corners;
    anchors.insert(anchors.begin(), mesh_.edges.front());
    anchors.push_back(mesh_.edges.back());
    Vector points = singular_points(fitter_.sampler, patches_, anchors, length_);
    std::erase_if(points, [&](double at) {
      return std::binary_search(visited_.begin(), visited_.end(), at) ||
             (mesh_.endless[0] && at == anchors.front()) ||
             (mesh_.endless[1] && at == anchors.back()) ||
             std::any_of(innermost_.begin(), innermost_.end(),
                         [at](const auto& ends) { return at >= ends[0] && at <= ends[1]; });
    });
    for (double& at : points) {
      if (const auto old = std::find(anchors.begin() + 1, anchors.end() - 1, at);
          old != anchors.end() - 1) {
        *old = at = sharpened(at);
      }
      add_corner(at);
      anchors.push_back(at);
      visited_.push_back(at);
    }
    sort_distinct(anchors);
    sort_distinct(visited_);
    for (const double at : points) {
      const auto place = std::lower_bound(anchors.begin(), anchors.end(), at);
      if (place != anchors.begin()) {
        descend(at, *(place - 1));
      }
      if (place + 1 != anchors.end()) {
        descend(at, *(place + 1));
      }
    }
    return !points.empty();
  }

  /// A limit with too few digits only bounds the function.
  void check_limit(Note& note) const {
    if (note.cap && note.flaw == Flaw::none &&
        note.cap->limit_error >
            notes_.allowed * std::max(notes_.scale, std::abs(note.cap->limit))) {
      note.flaw = Flaw::drowned;
      note.low -= note.cap->limit_error;
      note.high += note.cap->limit_error;
      note.cap->limit = not_a_number;
    }
  }

  void widen_core(const Patch& patch) {
    const int end = patch.middle() > notes_.core[0] ? 1 : 0;
    const std::optional<Cap>& cap = notes_.far[end].cap;
    if (cap && patch.note.flaw == Flaw::none &&
        std::abs(patch.note.mean - cap->limit) > visible_share * notes_.scale &&
        std::isfinite(cap->limit)) {
      notes_.core = {std::min(notes_.core[0], patch.left), std::max(notes_.core[1], patch.right)};
    }
  }

  CurvePointer assemble() {
    auto curve = std::make_shared<Curve>();
    curve->accuracy = subject_.accuracy;
    mesh_.edges = {patches_.front().left};
    for (Patch& patch : patches_) {
      check_limit(patch.note);
      if (subject_.reads_data) {
        patch.note.error = std::max(patch.note.error, subject_.accuracy * notes_.scale);
      }
      widen_core(patch);
      if (patch.note.flaw != Flaw::none) {
        patch.series.fill(not_a_number);
      }
      if (patch.depth > 0 && patch.right < notes_.core[1] && patch.right > notes_.core[0]) {
        mesh_.landmarks.push_back(patch.right);
      }
      mesh_.edges.push_back(patch.right);
      curve->coefficients.insert(curve->coefficients.end(), patch.series.begin(),
                                 patch.series.end());
      notes_.pieces.push_back(patch.note);
    }
    notes_.core = {std::max(notes_.core[0], mesh_.edges.front()),
                   std::min(notes_.core[1], mesh_.edges.back())};
    sort_distinct(mesh_.landmarks);
    curve->mesh = std::make_shared<const Mesh>(std::move(mesh_));
    curve->notes = std::make_shared<const Notes>(std::move(notes_));
    return curve;
  }

  Subject subject_;
  Fitter fitter_;
  Mesh mesh_;
  double length_ = 0;  // of the finite part
  Notes notes_;
  std::vector<Patch> patches_;
  std::array<Ladder, 2> far_;
  std::vector<Ladder> ladders_;
  std::vector<std::array<double, 2>> innermost_;  // from each ladder's last rung to its origin
  Vector visited_;
};

}  // namespace

double allowed_doubt(double accuracy) {
  return std::max(least_allowed_doubt, ordinary_gain * accuracy);
}

CurvePointer examine(Subject subject) { return Examiner(std::move(subject)).run(); }

}  // namespace tiba::detail
