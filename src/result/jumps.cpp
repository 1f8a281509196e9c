#include "result/jumps.hpp"

#include "curve/steps.hpp"
#include "kernel/values.hpp"
#include "numeric/text.hpp"

namespace tiba::detail {
namespace {

/// A jump below this share of the kernel's size is not seen.
constexpr double least_jump = 1e-11;
/// Bisection brackets a jump to within this share of its distance from 0, which counts as at least
/// the second share of the interval.
constexpr double bracket_share = 1e-11;
constexpr double least_distance = 1e-3;
/// Across a bracket this many times as wide, each side of a jump changes by less than its height.
/// That of a steep slope, a root or a corner does not.
constexpr double wider_bracket = 16;
constexpr double blurred_bracket = 1e3;

/// A number is changed by ever larger steps. They start at the first share of its size, or at the
/// least step if it has none. They end at the last share of that, of the interval or of 1, since
/// its units are not known.
constexpr double first_step_share = 1e-13;
constexpr double least_step = 1e-40;
constexpr double last_step_share = 1e-4;
constexpr double step_growth = 16;
/// While a jump stays, its height changes as a low power of the step. When some of it leaves the
/// bracket, the change grows by more than this at once, to above the share of its values.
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
  Small<bool> is_frozen(inputs_.size());
  for (int i = 0; i < count(inputs_); ++i) {
    const Input& input = inputs_[i];
    is_frozen[i] =
        std::any_of(solved_for.begin(), solved_for.end(), [&input](const Symbol& unknown) {
          return unknown.name == input.name && unknown.order == input.order;
        });
    if (is_frozen[i]) {
      sizes_[i] = std::max(
          magnitude(*query.unknown(input)),
          magnitude(*query.unknown({.name = input.name})) / integer_power(length_, input.order));
    }
  }
  const auto samples = [&](Vector xs, Vector ts) {
    std::vector<Vector> rows = query.inputs_at(kernel, xs, ts);
    for (int i = 0; i < count(rows); ++i) {
      if (is_frozen[i] && inputs_[i].order > 0) {
        rows[i].assign(xs.size(), generic_fraction * sizes_[i]);
      }
      sizes_[i] = std::max(sizes_[i], largest(rows[i]));
    }
    return Samples{std::move(xs), std::move(ts), std::move(rows)};
  };
  if (role != Role::fredholm && role != Role::volterra) {
    look_along(
        edges,
        [&](std::span<const double> at) {
          return samples({at.begin(), at.end()}, {});
        },
        not_a_number);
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

void Jumps::look_along(const Vector& edges, const Line& line, double diagonal) {
  const auto look_at = [&](double edge, double widening) {
    const double gap =
        widening * bracket_share * std::max(std::abs(edge), least_distance * length_);
    const double wide = wider_bracket * gap;
    const std::size_t before = jumps_.size();
    if (edge - wide <= edges.front() || edge + wide >= edges.back()) {
      return false;
    }
    Samples near = line(std::array{edge - gap, edge + gap});
    Samples far = line(std::array{edge - wide, edge + wide});
    note_if_jump(edge, near, far);
    const bool jumps = jumps_.size() > before;
    // Where the data jump, the unknowns may jump too, so as to cancel that.
    if (std::binary_search(mesh_.corners.begin(), mesh_.corners.end(), edge)) {
      for (int i = 0; i < count(inputs_); ++i) {
        near.inputs[i][1] = far.inputs[i][0] = far.inputs[i][1] = near.inputs[i][0];
      }
      note_if_jump(edge, near, far);
    }
    return jumps;
  };
  std::map<double, bool> seen;
  const auto is_jump = [&](double edge) {
    const auto found = seen.find(edge);
    return found != seen.end() ? found->second : seen.emplace(edge, look_at(edge, 1)).first->second;
  };
  std::for_each(mesh_.corners.begin(), mesh_.corners.end(), is_jump);
  // The survey has found every corner that x and the given parameters alone make.
  if (!kernel_.may_step && !kernel_.moving_corner && std::isnan(diagonal)) {
    return;
  }
  const Steps steps = find_steps(
      [&](const double* points, double* out) {
        std::copy_n(values(line({points, series_terms})).begin(), series_terms, out);
      },
      edges, least_jump, is_jump);
  double covered = -unbounded;
  for (const double edge : steps.suspects) {
    // A step that is neither a jump nor resolved counts as a jump across a wider bracket.
    if (edge > covered && (is_jump(edge) || look_at(edge, blurred_bracket))) {
      covered = edge + bracket_share * std::abs(edge);
    }
  }
  for (const double edge : steps.steep_edges) {
    steep_edges_.insert(steep_edges_.end(), std::isnan(diagonal) ? 1 : 0, edge);
  }
  // Quadrature in t starts from pieces of its own, and grades them only towards t = x.
  for (int i = 1; i < count(steps.steep_edges) && !std::isnan(diagonal); ++i) {
    const double width = steps.steep_edges[i] - steps.steep_edges[i - 1];
    if (width < narrowest_integrated_step * length_ &&
        std::abs(steps.steep_edges[i] - diagonal) > graded_widths * width) {
      steep_in_t_ = steps.steep_edges[i];
    }
  }
}

void Jumps::note_if_jump(double at, const Samples& near, const Samples& far) {
  const Vector sides = values(near);
  if (const double height = std::abs(sides[1] - sides[0]); height > least_jump * largest(sides)) {
    if (const Vector outer = values(far);
        std::abs(outer[0] - sides[0]) + std::abs(outer[1] - sides[1]) < height) {
      jumps_.push_back({at, height, near});
    }
  }
}

bool Jumps::slips(const Jump& jump, double size,
                  const std::function<Vector(double step)>& values_after) const {
  const double last = last_step_share * std::max({size, length_, 1.0});
  double before = 0;
  for (double step = size > 0 ? first_step_share * size : least_step;
       step <= last && 2 * before < jump.height; step *= step_growth) {
    const Vector both = values_after(step);
    const double change = std::abs(std::abs(both[1] - both[0]) - jump.height);
    if (change > sudden_growth * before &&
        change > least_slip * std::max(jump.height, largest(both))) {
      return true;
    }
    before = change;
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
      if (is_picked(inputs_[i]) && slips(jump, sizes_[i], values_after)) {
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
    if (slips(jump, std::abs(own), values_after)) {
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
