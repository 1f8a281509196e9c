#include "result/jumps.hpp"

#include "curve/steps.hpp"
#include "kernel/inputs.hpp"
#include "kernel/values.hpp"
#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// At a corner of the data or of a comparison, a jump is seen down to the first share of the terms
/// there. Elsewhere it must be found first, which takes the second share of the kernel's size.
constexpr double least_jump = 1e-13;
constexpr double least_hidden_jump = 1e-11;
constexpr double term_rounding = 1e-15;
/// A relative change of an input that acts linearly, and stands well above rounding.
constexpr double probing_share = 1e-6;
/// Bisection brackets a jump to within this share of its distance from 0, which counts as at least
/// the second share of the interval.
constexpr double bracket_share = 1e-11;
constexpr double least_distance = 1e-3;
constexpr double blurred_bracket = 1e3;

/// A number is changed by ever larger steps. They start at the first share of its size, or at the
/// least step if it has none. They end at the last share of that, of the interval or of 1, since
/// its units are not known.
constexpr double first_step_share = 1e-13;
constexpr double least_step = 1e-40;
constexpr double last_step_share = 1e-4;
constexpr double step_growth = 16;
/// While a jump stays, its height changes as a low power of the step. When some of it leaves the
/// bracket, the change grows by more than this at once, to above the share of the terms or to half
/// the jump.
constexpr double sudden_growth = 1e4;
constexpr double least_slip = 1e-9;

/// Quadrature sees a step whose narrowest pieces are this share of the interval, and any that lies
/// within so many of them from t = x.
constexpr double narrowest_integrated_step = 5e-4;
constexpr double graded_widths = 8;
/// An integrand in t is followed along both variables, with the other at these shares.
constexpr std::array other_places{0.382, 0.977};

Vector edges_within(const Vector& all, double from, double to) {
  Vector edges{from};
  std::copy_if(all.begin(), all.end(), std::back_inserter(edges),
               [from, to](double at) { return at > from && at < to; });
  edges.push_back(to);
  return edges;
}

/// Where the program's comparisons of the unknowns change sides.
Vector switching_places(Query& query, const Program& program, const Vector& edges) {
  Vector places;
  for (const int kernel : program.moving_switches) {
    const auto is_above = [&](double at) { return query.at_point(kernel, at, Side::both) > 0; };
    double last = edges.front();
    bool was_above = is_above(last);
    for (int k = 1; k <= (count(edges) - 1) * series_terms; ++k) {
      const int piece = (k - 1) / series_terms;
      const double next = std::lerp(edges[piece], edges[piece + 1],
                                    static_cast<double>(k - piece * series_terms) / series_terms);
      if (is_above(next) != was_above) {
        double beyond = next;
        for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
          const double middle = (last + beyond) / 2;
          (is_above(middle) == was_above ? last : beyond) = middle;
        }
        places.push_back(beyond);
        was_above = !was_above;
      }
      last = next;
    }
  }
  return places;
}

}  // namespace

Jumps::Jumps(const Answer& answer, const Program& program, const Kernel& kernel, Role role,
             std::span<const Symbol> solved_for)
    : mesh_(*answer.profile.unknowns.front()->mesh),
      kernel_(kernel),
      inputs_(program.inputs_of(kernel)),
      sizes_(inputs_.size()) {
  const Vector& edges = mesh_.edges;
  length_ = edges.back() - edges.front();
  Query query(answer, program);
  for (int i = 0; i < count(inputs_); ++i) {
    const Input& input = inputs_[i];
    if (input.order > 0 &&
        std::any_of(solved_for.begin(), solved_for.end(), [&input](const Symbol& unknown) {
          return unknown.name == input.name && unknown.order == input.order;
        })) {
      frozen_.push_back(i);
      sizes_[i] = std::max(
          magnitude(*query.unknown(input)),
          magnitude(*query.unknown({.name = input.name})) / integer_power(length_, input.order));
    }
  }
  const auto samples = [&](Vector xs, Vector ts) {
    std::vector<Vector> rows = query.inputs_at(kernel, xs, ts);
    for (int i = 0; i < count(rows); ++i) {
      if (std::find(frozen_.begin(), frozen_.end(), i) == frozen_.end()) {
        sizes_[i] = std::max(sizes_[i], largest(rows[i]));
      }
    }
    return Samples{std::move(xs), std::move(ts), std::move(rows)};
  };
  if (!is_integral_in_t(role)) {
    look_along(
        edges,
        [&](std::span<const double> at) {
          return samples({at.begin(), at.end()}, {});
        },
        not_a_number, kernel.moving_corner ? switching_places(query, program, edges) : Vector{});
    return;
  }
  for (const double share : other_places) {
    const double x = edges.front() + share * length_;
    const double t = edges.back() - share * length_;
    const bool is_running = role == Role::volterra;
    look_along(
        edges_within(edges, edges.front(), is_running ? x : edges.back()),
        [&](std::span<const double> at) {
          return samples(Vector(at.size(), x), {at.begin(), at.end()});
        },
        x);
    look_along(
        edges_within(edges, is_running ? t : edges.front(), edges.back()),
        [&](std::span<const double> at) {
          return samples({at.begin(), at.end()}, Vector(at.size(), t));
        },
        t);
  }
}

Vector Jumps::values(const Samples& samples) const {
  return kernel_values(kernel_, samples.xs, samples.ts, samples.inputs);
}

Jumps::Samples Jumps::frozen(Samples samples) const {
  for (const int i : frozen_) {
    samples.inputs[i].assign(samples.xs.size(), generic_fraction * sizes_[i]);
  }
  return samples;
}

void Jumps::look_along(const Vector& edges, const Line& line, double diagonal,
                       const Vector& places) {
  const auto look_at = [&](double edge, double widening) {
    const double gap =
        widening * bracket_share * std::max(std::abs(edge), least_distance * length_);
    Vector points;
    for (const double offset : bracket_points) {
      points.push_back(std::clamp(edge + offset * gap, edges.front(), edges.back()));
    }
    return points[1] > edges.front() && points[points.size() - 2] < edges.back() &&
           look_across(edge, line(points));
  };
  std::map<double, bool> seen;
  const auto is_jump = [&](double edge) {
    const auto found = seen.find(edge);
    return found != seen.end() ? found->second : seen.emplace(edge, look_at(edge, 1)).first->second;
  };
  std::for_each(mesh_.corners.begin(), mesh_.corners.end(), is_jump);
  std::for_each(places.begin(), places.end(), is_jump);
  // The survey has found every corner that x and the given parameters alone make.
  if (!kernel_.may_step && !kernel_.moving_corner && std::isnan(diagonal)) {
    return;
  }
  const Steps steps = find_steps(
      [&](const double* points, double* out) {
        std::copy_n(values(frozen(line({points, series_terms}))).begin(), series_terms, out);
      },
      edges, least_hidden_jump, is_jump);
  double covered = -unbounded;
  for (const double edge : steps.suspects) {
    // A step that is neither a jump nor resolved counts as a jump across a wider bracket.
    if (edge > covered && (is_jump(edge) || look_at(edge, blurred_bracket))) {
      covered = edge + bracket_share * std::abs(edge);
    }
  }
  if (std::isnan(diagonal)) {
    steep_edges_.insert(steep_edges_.end(), steps.steep_edges.begin(), steps.steep_edges.end());
    return;
  }
  // Quadrature in t starts from pieces of its own, and grades them only towards t = x.
  for (int i = 1; i < count(steps.steep_edges); ++i) {
    const double width = steps.steep_edges[i] - steps.steep_edges[i - 1];
    if (width < narrowest_integrated_step * length_ &&
        std::abs(steps.steep_edges[i] - diagonal) > graded_widths * width) {
      steep_in_t_ = steps.steep_edges[i];
    }
  }
}

bool Jumps::look_across(double at, const Samples& bracket) {
  const auto hold = [](Vector& row) { row.assign(row.size(), double{row[left_of_bracket]}); };
  std::vector<Samples> views{frozen(bracket)};
  // Where the solution is small, its typical size would drown the jump. It may yet grow.
  if (!frozen_.empty()) {
    Samples& local = views.emplace_back(bracket);
    for (const int i : frozen_) {
      hold(local.inputs[i]);
    }
  }
  bool jumps = false;
  for (Samples& view : views) {
    jumps = note_if_jump(at, view) || jumps;
    // Where the data jump, the unknowns may jump too, so as to cancel that.
    if (std::binary_search(mesh_.corners.begin(), mesh_.corners.end(), at)) {
      std::for_each(view.inputs.begin(), view.inputs.end(), hold);
      note_if_jump(at, view);
    }
  }
  return jumps;
}

bool Jumps::note_if_jump(double at, const Samples& bracket) {
  const double height = jump_height(values(bracket));
  if (height == 0) {
    return false;
  }
  const auto inner = [](const Vector& row) {
    return row.empty() ? row : Vector{row[left_of_bracket], row[left_of_bracket + 1]};
  };
  Samples sides{inner(bracket.xs), inner(bracket.ts), bracket.inputs};
  std::transform(sides.inputs.begin(), sides.inputs.end(), sides.inputs.begin(), inner);
  const double terms = size_of_terms(sides);
  if (!(height > least_jump * terms)) {
    return false;
  }
  jumps_.push_back({at, height, terms, std::move(sides)});
  return true;
}

/// They may cancel, as those of an equation do. Of a change up and one down, only one can cross the
/// jump.
double Jumps::size_of_terms(const Samples& sides) const {
  const Vector own = values(sides);
  double size = largest(own);
  for (int i = 0; i < count(inputs_); ++i) {
    double change = unbounded;
    for (const double factor : {1 - probing_share, 1 + probing_share}) {
      Samples moved = sides;
      moved.inputs[i][0] *= factor;
      change = std::min(change, std::abs(values(moved)[0] - own[0]));
    }
    size += std::isfinite(change) ? change / probing_share : 0.0;
  }
  return size;
}

bool Jumps::slips(const Jump& jump, double size, double typical,
                  const std::function<Vector(double step)>& values_after) const {
  const double last = last_step_share * std::max({typical, length_, 1.0});
  const Vector own = values(jump.sides);
  double before = 0;
  for (double step = size > 0 ? first_step_share * size : least_step;
       step <= last && 2 * before < jump.height; step *= step_growth) {
    const Vector both = values_after(step);
    const double terms = std::max(jump.terms, largest(both));
    const double change = std::abs((both[1] - both[0]) - (own[1] - own[0]));
    const double visible = std::max(jump.height, least_jump * terms) / 2;
    if (change > sudden_growth * before && change > std::min(least_slip * terms, visible)) {
      return true;
    }
    before = change > term_rounding * terms ? change : 0.0;
  }
  return false;
}

std::optional<double> Jumps::moving_with(const std::function<bool(const Input&)>& is_picked) const {
  for (const Jump& jump : jumps_) {
    for (int i = 0; i < count(inputs_); ++i) {
      const auto values_after = [&](double step) {
        Samples moved = jump.sides;
        moved.inputs[i] = {moved.inputs[i][0] + step, moved.inputs[i][1] + step};
        return values(moved);
      };
      if (is_picked(inputs_[i]) &&
          slips(jump, largest(jump.sides.inputs[i]), sizes_[i], values_after)) {
        return jump.at;
      }
    }
  }
  return std::nullopt;
}

std::optional<double> Jumps::moving_with(double& number) const {
  const double own = number;
  for (const Jump& jump : jumps_) {
    const auto values_after = [&](double step) {
      number = own + step;
      Vector both = values(jump.sides);
      number = own;
      return both;
    };
    if (slips(jump, std::abs(own), std::abs(own), values_after)) {
      return jump.at;
    }
  }
  return std::nullopt;
}

std::string steep_step_text(double at) {
  return "an integrand in t steps too steeply near " + place(at) +
         " for its derivative to be integrated; widen the step to 0.1% of the interval";
}

std::string moving_jump_text(const char* what, double at) {
  return what + (" jumps near " + place(at)) +
         ", at a place that may move with the parameter; smooth the jump with tanh. If it comes "
         "from a corner in k of d1(k * d1(y)), make k * d1(y) an unknown of its own";
}

}  // namespace tiba::detail
