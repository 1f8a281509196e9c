#include "spectrum/census.hpp"

#include <numeric>

#include "adapt/edges.hpp"
#include "adapt/layers.hpp"
#include "pencil/refused.hpp"
#include "polish/ending.hpp"
#include "polish/mode_tails.hpp"
#include "spectrum/rate_edges.hpp"
#include "step/size_limits.hpp"

namespace tiba::detail {
namespace {

/// The first panels hold this many modes of each unknown: about three half-waves.
constexpr double modes_per_panel = 2.8;
/// Enough to grade the panels towards a singular end. After the first few, a round needs work to
/// spare.
constexpr int most_rounds = 60;
constexpr int free_rounds = 6;
/// A rough grid overrates the radius, so its rim cuts a panel into no more than this.
constexpr double most_rim_pieces = 4;
/// Panels that just suffice at the shift are not all halved for a rim that is a little higher.
constexpr double rim_slack = 1.25;
/// The Krylov space has about three states for each value, and those for the block. Together they
/// may hold a gigabyte.
constexpr double krylov_unknowns = 2e7;
constexpr double block_values = 16;

/// One more than the modes of a ring, so that a full block shows that there may be more.
constexpr int first_block = 3;
/// Relative to the distance from the shift. Arnoldi's method cannot part closer eigenvalues.
constexpr double repeated_distance = 1e-8;
/// The rounding of the nearest eigenvalue parts the copies of another by up to this, times the
/// ratio of their distances.
constexpr double drowning = 100 * epsilon;

/// A shift this near one eigenvalue, beside the farthest, drowns that one in rounding. It is moved
/// by a larger share.
constexpr double too_near = 1e-10;
constexpr double step_off_share = 1e-6;
/// Where no other shows, the farthest is taken to be this many natural sizes away, plus the
/// shift's.
constexpr double hidden_distance = 1e3;
constexpr int most_moves = 4;
/// Eigenvalues within this share of their own size are on the shift, to rounding.
constexpr double on_the_shift = 1e-13;
/// The blocks of a polynomial's states are in balance while the radius is between these multiples
/// of the reach.
constexpr double least_reaches = 0.01;
constexpr double most_reaches = 8;
/// Unknowns whose sizes are this far apart are given scales of their own.
constexpr double scale_spread = 1e3;

/// Eigenvalues pile up if finer panels bring even the last that is wanted this much nearer, more
/// often than this with no retreat, and in all to this share of where it began.
constexpr double piling_share = 0.7;
constexpr int most_piling_rounds = 4;
constexpr double piled_share = 1e-3;

class CensusTaker {
 public:
  CensusTaker(FiniteProblem& problem, const CensusRequest& request)
      : problem_(problem),
        request_(request),
        block_(request.patience == Patience::glance ? 2 : first_block),
        reach_(std::min(request.within, std::max(request.unit, std::abs(request.shift) / 2))) {
    census_.shift = request.shift;
    census_.scales.assign(problem.layout.unknowns, 1.0);
    census_.is_symmetric = !problem.model.is_complex;
    const int functions = problem.layout.unknowns / (problem.model.is_complex ? 2 : 1);
    const double each =
        std::isfinite(request.within) ? 0.0 : request.wanted / modes_per_panel / functions;
    census_.edges = request.edges.empty()
                        ? subdivided(problem.first_edges, 1 + static_cast<int>(each))
                        : request.edges;
  }

  Census run() {
    for (bool has_room = make_room_at_shift(); has_room; has_room = fits(count(census_.edges))) {
      Pencil pencil(problem_, census_.edges, census_.scales);
      pencil.factor(census_.shift, reach_);
      ++round_;
      const RitzValues ritz =
          nearest_values(pencil, request_.wanted, request_.within, block_, request_.patience);
      record(ritz);
      if (request_.patience == Patience::glance) {
        return census_;
      }
      if (round_ > 2 * most_rounds) {
        break;
      }
      // The radius can be believed once the modes are resolved.
      if (!(step_off() || fit_reach() || widen_block() || refine_for_modes(pencil, ritz) ||
            make_room_at_rim(pencil))) {
        return census_;
      }
    }
    Census nothing;
    nothing.is_too_large = true;
    return nothing;
  }

 private:
  [[nodiscard]] double distance(int k) const { return std::abs(census_.values[k] - census_.shift); }

  [[nodiscard]] bool fits(double edges) const {
    const double unknowns = (edges - 1) * panel_unknowns(problem_.model);
    const double states =
        (request_.wanted + block_values) * std::max(1, problem_.model.eigenvalue_degree);
    // Eigenvalues are sought even on first panels that leave no room to refine, as a long table's
    // do.
    return edges <= count(problem_.first_edges) ||
           (2 * unknowns <= problem_.max_unknowns && unknowns * states <= krylov_unknowns);
  }

  [[nodiscard]] bool may_go_on() const {
    return round_ < free_rounds || (round_ < most_rounds && problem_.spare_work() > 0);
  }

  /// Returns false if there are none.
  bool add_edges(const Vector& more) {
    const std::size_t before = census_.edges.size();
    census_.edges.insert(census_.edges.end(), more.begin(), more.end());
    sort_distinct(census_.edges);
    return census_.edges.size() > before;
  }

  /// Returns false if that takes too many panels.
  bool make_room_at_shift() {
    for (int round = 0; round < most_rounds && fits(count(census_.edges)); ++round) {
      Pencil pencil(problem_, census_.edges, census_.scales);
      pencil.evaluate(census_.shift, reach_);
      const Vector pieces = pieces_for_rates(pencil.system());
      if (!fits(std::accumulate(pieces.begin(), pieces.end(), 1.0))) {
        return false;
      }
      if (!add_edges(cut_evenly(pencil.grid(), pieces))) {
        add_edges(edges_with_layers(problem_, pencil.system()));
        rescale(pencil);
        break;
      }
    }
    return fits(count(census_.edges));
  }

  /// Leaves the pencil fit only to be destroyed. Returns false if there was room already.
  bool make_room_at_rim(Pencil& pencil) {
    const double radius = std::isfinite(census_.radius) || census_.converged == 0
                              ? std::min(census_.radius, request_.within)
                              : distance(census_.converged - 1);
    const bool all_real =
        std::all_of(census_.values.begin(), census_.values.begin() + census_.converged,
                    [](Complex value) { return value.imag() == 0; });
    Small<Complex> directions{1.0, -1.0};
    if (!census_.is_symmetric) {
      directions.insert(directions.end(), {{0, 1}, {0, -1}});
    } else if (!all_real || problem_.model.eigenvalue_degree > 1) {
      directions.push_back({0, census_.shift.imag() < 0 ? -1.0 : 1.0});
    }
    Vector pieces(pencil.grid().cells.size(), 1.0);
    Vector layers;
    for (int k = 0; k < count(directions) && std::isfinite(radius); ++k) {
      pencil.evaluate(census_.shift + radius * directions[k], reach_);
      const Vector own = pieces_for_rates(pencil.system(), rim_slack);
      for (int p = 0; p < count(own); ++p) {
        pieces[p] = std::clamp(own[p], pieces[p], most_rim_pieces);
      }
      const Vector more = edges_with_layers(problem_, pencil.system());
      layers.insert(layers.end(), more.begin(), more.end());
    }
    // Beside a steep wall there is always a thinner layer.
    return add_edges(cut_evenly(pencil.grid(), pieces)) ||
           (!std::exchange(rim_has_layers_, true) && add_edges(layers));
  }

  /// Gives each unknown its size in a generic response, if the units differ widely. Near the shift
  /// one mode might rule that response, and its shape pass for the units.
  void rescale(Pencil& pencil) {
    if (problem_.layout.unknowns == 1 || problem_.layout.is_complex_scalar()) {
      return;
    }
    const double away = hidden_distance * request_.unit + std::abs(census_.shift);
    pencil.factor(census_.shift - generic_fraction * away, away);
    Noise noise(0);
    Field rough{Vector(pencil.grid().size()), {}};
    std::generate(rough.real.begin(), rough.real.end(), [&noise] { return noise.next(); });
    const Field response = pencil.image(pencil.state_of(rough, census_.shift));
    const Scales sizes = magnitudes(pencil.grid(), pencil.dofs_of(response).real);
    const auto [least, most] = std::minmax_element(sizes.begin(), sizes.end());
    if (std::isnormal(*least) && std::isfinite(*most) && *most > scale_spread * *least) {
      std::transform(sizes.begin(), sizes.end(), census_.scales.begin(),
                     [overall = *most](double size) { return size / overall; });
    }
  }

  void record(const RitzValues& ritz) {
    problem_.effort.work += ritz.work;
    census_.values = ritz.values;
    census_.converged = count(ritz.modes);
    const int next = census_.converged;
    census_.radius = ritz.is_all
                         ? unbounded
                         : std::max(next > 0 ? distance(next - 1) : 0.0,
                                    next < count(ritz.values) ? empty_share * distance(next) : 0.0);
  }

  bool step_off() {
    if (census_.converged == 0) {
      return false;
    }
    const int last = std::min(request_.wanted, count(census_.values)) - 1;
    const double own_size = std::abs(census_.shift) + hidden_distance * request_.unit;
    const bool may_hide_others =
        std::isinf(census_.radius) || distance(last) < on_the_shift * own_size;
    const double size = may_hide_others ? std::max(distance(last), own_size) : distance(last);
    if (!(distance(0) < too_near * size)) {
      return false;
    }
    // Far from normal, the problem is singular to rounding wherever the shift goes.
    if (moves_ == most_moves) {
      census_.radius = 0;
      census_.converged = 0;
      return false;
    }
    census_.shift -= std::copysign(step_off_share * std::min(size, request_.within),
                                   (census_.values[last] - census_.shift).real());
    ++moves_;
    return true;
  }

  bool fit_reach() {
    if (problem_.model.eigenvalue_degree < 2 || census_.values.empty() || !may_go_on()) {
      return false;
    }
    const double farthest =
        std::min(distance(std::min(request_.wanted, count(census_.values)) - 1), request_.within);
    const bool fits_already = farthest > least_reaches * reach_ && farthest < most_reaches * reach_;
    reach_ = fits_already ? reach_ : farthest;
    return !fits_already;
  }

  /// An eigenvalue that fills the block may have more copies.
  bool widen_block() {
    const auto converged = std::span(census_.values).first(census_.converged);
    const bool is_full = std::any_of(converged.begin(), converged.end(), [&](Complex value) {
      const double own = std::abs(value - census_.shift);
      const double close = own * (repeated_distance + drowning * own / distance(0));
      return std::count_if(converged.begin(), converged.end(), [&](Complex other) {
               return std::abs(other - value) <= close;
             }) >= block_;
    });
    const bool widens = is_full && block_ < request_.wanted;
    block_ = widens ? std::min(2 * block_, request_.wanted) : block_;
    return widens;
  }

  /// Where eigenvalues tend to a limit, as an integral operator's do, each grid finds nearer ones.
  void watch_for_piling_up() {
    if (count(census_.values) < request_.wanted || std::isfinite(request_.within)) {
      return;
    }
    const double now = std::abs(census_.values[request_.wanted - 1] - request_.shift);
    if (last_distances_.empty() || piling_share * now > last_distances_.back()) {
      last_distances_ = {now};
    } else if (now < piling_share * last_distances_.back()) {
      last_distances_.push_back(now);
    }
    if (count(last_distances_) > most_piling_rounds + 1 &&
        now < piled_share * last_distances_.front()) {
      const Ending ending = piling_up();
      throw Refused{ending.status, ending.message};
    }
  }

  bool refine_for_modes(const Pencil& pencil, const RitzValues& ritz) {
    watch_for_piling_up();
    ModeTails tails(pencil, {request_.accuracy, request_.accuracy});
    for (const Field& mode : ritz.modes) {
      tails.include(mode);
    }
    const Vector finer = tails.refined_edges(problem_);
    return may_go_on() && fits(count(finer)) && add_edges(finer);
  }

  FiniteProblem& problem_;
  const CensusRequest& request_;
  Census census_;
  int block_;
  double reach_;
  int round_ = 0;
  int moves_ = 0;
  bool rim_has_layers_ = false;
  Vector last_distances_;  // of the last value wanted, each time that it came nearer
};

}  // namespace

Census take_census(FiniteProblem& problem, const CensusRequest& request) {
  return CensusTaker(problem, request).run();
}

}  // namespace tiba::detail
