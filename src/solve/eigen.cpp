// Refines for the wanted modes, then keeps what a finer grid confirms.
#include "solve/eigen.hpp"

#include "solve/arnoldi.hpp"
#include "solve/audit.hpp"
#include "solve/drivers.hpp"
#include "solve/overlap.hpp"
#include "solve/sensitivity.hpp"
#include "solve/start.hpp"
#include "tiba/solve.hpp"

namespace tiba::detail {
namespace {

using Complex = std::complex<double>;

/// An eigenvalue of zero is measured against the distance to its neighbours.
double size_of(Complex value, const std::vector<RitzPair>& all, double shift) {
  double gap = unbounded;
  for (const RitzPair& other : all) {
    const double distance = std::abs(other.value - value);
    gap = distance > 1e4 * std::abs(value) && distance > 1e-6 * std::abs(value - shift)
              ? std::min(gap, distance)
              : gap;
  }
  return std::max(std::abs(value), 1e-3 * (std::isfinite(gap) ? gap : std::abs(value - shift)));
}

class EigenSolver {
 public:
  EigenSolver(Job& job, Spectrum wanted, bool persistent)
      : job_(job),
        target_(wanted.shift),
        shift_(target_.real()),
        wanted_(static_cast<int>(wanted.count)),
        persistent_(persistent) {}

  std::vector<Mode> run() {
    auto coarse = std::make_unique<Iterate>(Grid(job_.layout, first_edges()));
    double accuracy = std::min(job_.tolerance / 10, 1e-6);
    std::vector<Mode> best;
    for (int attempt = 0, round = 0; attempt < 3 && round < 60; ++round) {
      const std::vector<RitzPair> pairs = pairs_on(*coarse);
      if (!job_.proceed(coarse->grid(), unbounded)) {
        throw SolveError(
            {.status = Status::inaccurate, .message = "stopped by the on_progress callback"});
      }
      watch_for_piling_up(pairs);
      Vector edges = refined_edges(*coarse, pairs, accuracy);
      const bool room =
          2.0 * count(edges) * coarse->grid().cell_dofs <= job_.max_unknowns && round < 59;
      if (edges.size() == coarse->grid().cells.size() + 1 || !room) {
        Iterate fine(Grid(job_.layout, halved_edges(coarse->grid())));
        fine.scales = coarse->scales;
        std::vector<Mode> modes = confirmed(*coarse, pairs, fine, pairs_on(fine));
        best = modes.size() >= best.size() ? std::move(modes) : std::move(best);
        if (count(best) >= std::min(wanted_, count(pairs)) &&
            (attempt > 0 || count(best) == wanted_)) {
          break;
        }
        attempt += room ? 1 : 3;
        balance(*coarse, pairs);
        accuracy = std::max(accuracy / 1000, 1e-15);
        edges = attempt == 1 ? refined_edges(*coarse, pairs, accuracy) : fine.grid().edges();
      }
      const Scales scales = coarse->scales;
      coarse = std::make_unique<Iterate>(Grid(job_.layout, edges));
      coarse->scales = scales;
    }
    return best;
  }

 private:
  /// A mode that lives in a thin layer is not found at all unless the panels resolve that layer.
  [[nodiscard]] Vector first_edges() const {
    System system(Grid(job_.layout, subdivided(job_.first_edges, 1 + wanted_ / 3)));
    evaluate(system, shift_);
    return shift_ == 0 ? system.grid.edges() : edges_with_layers(job_, system);
  }

  /// Gives each unknown its size in the modes, in case the units differ widely.
  static void balance(Iterate& iterate, const std::vector<RitzPair>& pairs) {
    Scales sizes(iterate.scales.size());
    for (const RitzPair& pair : pairs) {
      const Scales own = magnitudes(iterate.grid(), pair.real);
      for (int j = 0; j < count(own); ++j) {
        sizes[j] = std::max(sizes[j], own[j] / largest(own.data(), count(own)));
      }
    }
    if (std::find(sizes.begin(), sizes.end(), 0.0) == sizes.end()) {
      iterate.scales = sizes;
    }
  }

  /// An integral operator has eigenvalues that tend to a limit, and each grid finds nearer ones.
  void watch_for_piling_up(const std::vector<RitzPair>& pairs) {
    if (job_.layout.has_integrals && job_.layout.states == 0 && !pairs.empty()) {
      const double distance = std::abs(pairs.front().value - target_);
      const bool moved =
          std::abs(distance - std::exchange(nearest_distance_, distance)) > 1e-3 * distance;
      unsettled_rounds_ = moved && target_ == 0.0 ? unsettled_rounds_ + 1 : 0;
    }
    if (unsettled_rounds_ > 4) {
      throw_piling_up();
    }
  }

  void evaluate(System& system, double eigenvalue) const {
    system.eigenvalue = eigenvalue;
    for (Cell& cell : system.grid.cells) {
      cell.evaluated = false;
    }
    if (const Fault fault = system.evaluate(nullptr)) {
      const Outcome outcome = fault_outcome(job_, fault);
      throw SolveError({.status = outcome.status, .message = outcome.message});
    }
    if (largest(system.residual) != 0) {
      throw std::invalid_argument(
          "tiba: eigenpairs needs a homogeneous problem, in which every term of every equation "
          "and condition has an unknown function in it; remove the source or the nonzero value");
    }
  }

  /// The pairs nearest the target, in order, with a few to spare.
  std::vector<RitzPair> pairs_on(Iterate& iterate) {
    System mass(Grid(job_.layout, iterate.grid().edges()));
    evaluate(mass, dominant_eigenvalue);
    std::vector<RitzPair> pairs;
    for (int pass = 0, spare = 2; pass < 6; ++pass) {
      evaluate(iterate.system, shift_);
      iterate.factor();
      pairs = nearest_pairs(iterate, mass, wanted_ + spare, persistent_);
      if (pairs.empty() ||
          !(step_off_eigenvalue(iterate, mass, pairs.front()) || approach(pairs))) {
        const double searched = pairs.empty() ? 0.0 : std::abs(pairs.back().value - shift_);
        const bool is_all = count(pairs) < wanted_ + spare;
        order_by_distance(pairs);
        if (is_all || std::abs(pairs[wanted_ - 1].value - target_) + std::abs(target_ - shift_) <=
                          searched * (1 + 1e-9)) {
          break;
        }
        spare = 2 * spare + 2;
      }
    }
    return pairs;
  }

  /// A shift almost on an eigenvalue would drown the others in rounding.
  bool step_off_eigenvalue(const Iterate& iterate, const System& mass, const RitzPair& nearest) {
    if (moves_ >= 3) {
      return false;
    }
    // The size that the operator's terms give an eigenvalue of this mode.
    Vector weighted;
    mass.apply(nearest.real, weighted);
    const double response = iterate.norm(iterate.solve(weighted)) / dominant_eigenvalue;
    const double relative_nearness = singularity(iterate, nearest.real);
    if (!(relative_nearness > 1e5 * epsilon)) {
      return false;
    }
    const double unit = relative_nearness / epsilon * iterate.norm(nearest.real) / response;
    shift_ -= 1e-3 * unit;
    ++moves_;
    return true;
  }

  /// A shift far from the eigenvalues leaves them with its own rounding error.
  bool approach(const std::vector<RitzPair>& pairs) {
    const Complex nearest = pairs.front().value;
    double spread = std::abs(nearest);
    for (const RitzPair& pair : pairs) {
      spread = std::max(spread, std::abs(pair.value - nearest));
    }
    if (target_.imag() != 0 || spread == 0 || std::abs(shift_) < 1e3 * spread) {
      return false;
    }
    shift_ = std::copysign(10 * spread, shift_);
    target_ = shift_;
    return true;
  }

  void order_by_distance(std::vector<RitzPair>& pairs) const {
    std::stable_sort(pairs.begin(), pairs.end(), [this](const RitzPair& a, const RitzPair& b) {
      return std::abs(a.value - target_) < std::abs(b.value - target_);
    });
  }

  Vector refined_edges(Iterate& iterate, const std::vector<RitzPair>& pairs,
                       double accuracy) const {
    const Grid& grid = iterate.grid();
    Tails worst(grid.cells.size());
    Excess excess(grid.cells.size());
    for (int k = 0; k < std::min(wanted_ + 1, count(pairs)); ++k) {
      Scales sizes = magnitudes(grid, pairs[k].real);
      const double overall = largest(sizes.data(), count(sizes));
      for (double& size : sizes) {
        size = size > 1e-9 * overall ? size : overall;
      }
      for (const Vector* const part : {&pairs[k].real, &pairs[k].imaginary}) {
        if (!part->empty()) {
          mark_worst(excess, worst, tails_of(grid, *part, sizes), accuracy, 100 * accuracy);
        }
      }
    }
    return split_edges(job_, iterate.system, worst, excess);
  }

  std::vector<Mode> confirmed(const Iterate& coarse, std::vector<RitzPair> rough, Iterate& fine,
                              std::vector<RitzPair> pairs) const {
    std::vector<Mode> modes;
    for (int k = 0; k < std::min(wanted_, count(pairs)) && !rough.empty(); ++k) {
      const Complex value = pairs[k].value;
      const auto match =
          std::min_element(rough.begin(), rough.end(), [value](const auto& a, const auto& b) {
            return std::abs(a.value - value) < std::abs(b.value - value);
          });
      const double size = size_of(value, pairs, shift_);
      const double error =
          (std::abs(match->value - value) + 16 * epsilon * std::abs(shift_)) / size;
      if (error <= job_.tolerance) {
        rough.erase(match);
        orthogonalise(fine, pairs, k, size);
        modes.push_back(make_mode(coarse, fine, pairs[k], size, std::max(error, epsilon)));
        if (count(modes) <= k) {
          modes.back().real.message =
              "a nearer candidate was dropped, since a finer grid did not confirm it";
        }
      }
    }
    return modes;
  }

  /// Makes the modes of a repeated real eigenvalue orthogonal.
  static void orthogonalise(const Iterate& fine, std::vector<RitzPair>& pairs, int k, double size) {
    for (int j = 0; j < k && pairs[k].imaginary.empty(); ++j) {
      if (std::abs(pairs[j].value - pairs[k].value) <= 1e-10 * size) {
        const Vector earlier = weighted_samples(fine.grid(), pairs[j].real, fine.scales);
        const Vector own = weighted_samples(fine.grid(), pairs[k].real, fine.scales);
        add_scaled(pairs[k].real, -dot(own, earlier) / dot(earlier, earlier), pairs[j].real);
      }
    }
  }

  Mode make_mode(const Iterate& coarse, Iterate& fine, RitzPair pair, double size,
                 double error) const {
    const auto profile_of = [&](const Vector& dofs) {
      return to_profile(fine.grid(), dofs, true, job_.mesh(coarse.grid()));
    };
    Mode mode{pair.value, size, {Status::solved, "", error}, {}};
    if (!pair.imaginary.empty()) {
      // Of all the complex multiples of the mode, take the one with the largest real part.
      const Vector a = weighted_samples(fine.grid(), pair.real, fine.scales);
      const Vector b = weighted_samples(fine.grid(), pair.imaginary, fine.scales);
      const double angle = std::atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2;
      for (int i = 0; i < count(pair.real); ++i) {
        const Complex turned = Complex(pair.real[i], pair.imaginary[i]) * std::polar(1.0, -angle);
        pair.real[i] = turned.real();
        pair.imaginary[i] = turned.imag();
      }
    }
    const double factor = normalise(fine.grid(), pair.real);
    mode.real.profile = profile_of(pair.real);
    mode.real.profile.parameters = {pair.value.real()};
    mode.real.unknowns = fine.system.size();
    mode.real.panels = fine.grid().cells.size();
    if (!pair.imaginary.empty()) {
      Vector scaled(pair.imaginary.size());
      add_scaled(scaled, factor, pair.imaginary);
      mode.imaginary = profile_of(scaled);
      mode.imaginary.parameters = {pair.value.imag()};
    }
    audit_fluxes(job_, mode.real);
    if (mode.real.status != Status::solved) {
      throw SolveError({.status = mode.real.status, .message = mode.real.message});
    }
    return mode;
  }

  Job& job_;
  Complex target_;
  double shift_;
  int wanted_;
  bool persistent_;
  int moves_ = 0;
  double nearest_distance_ = 0;
  int unsettled_rounds_ = 0;
};

}  // namespace

void throw_piling_up() {
  throw SolveError(
      {.status = Status::inaccurate,
       .message = "eigenvalues pile up at the shift, which is 0 for lowest(n), so none is "
                  "the nearest; use nearest(shift, n) with a shift beyond the ones that you want, "
                  "such as one below the ground state"});
}

std::vector<Mode> modes_on(const Model& model, Interval domain, const Vector& stages,
                           Spectrum wanted, bool persistent) {
  Model copy = model;
  Tally tally;
  Job job(copy, domain, tally, true, stages);
  if (!persistent) {
    // The modes of a tight cluster are noisy, and refining for them would not end.
    const double panels = 2.0 * count(job.first_edges) + 4.0 * wanted.count + 60;
    job.max_unknowns = std::min(
        job.max_unknowns, 2 * panels * (job.layout.unknowns * panel_nodes + job.layout.states));
  }
  return EigenSolver(job, wanted, persistent).run();
}

std::vector<Eigenpair> find_eigenpairs(Model& model) {
  validate(model);
  const Spectrum& spectrum = model.spectrum;
  if (spectrum.count < 1 || spectrum.count > 1000 || !std::isfinite(std::abs(spectrum.shift))) {
    throw std::invalid_argument(
        "tiba: eigenpairs needs a finite shift and a count from 1 to 1000, but the count is " +
        std::to_string(spectrum.count));
  }
  if (model.grid) {
    throw std::invalid_argument("tiba: eigenpairs works on panels; leave out uniform_grid");
  }
  std::vector<Mode> modes = is_finite(model.interval)
                                ? modes_on(model, model.interval, {}, spectrum, true)
                                : bound_states(model);
  std::vector<Eigenpair> pairs;
  for (Mode& mode : modes) {
    // The mode's accuracy is the tolerance; its eigenvalue's is usually far better.
    const double accuracy = model.tolerance.value_or(default_tolerance) / 10;
    auto answer = make_answer(model, std::move(mode.real.profile), accuracy);
    if (!mode.imaginary.unknowns.empty()) {
      answer->imaginary_part = make_answer(model, std::move(mode.imaginary), accuracy);
    }
    pairs.push_back(
        {mode.value, Access::solution(std::move(answer), {.status = Status::solved,
                                                          .error_estimate = mode.real.error,
                                                          .unknowns = mode.real.unknowns,
                                                          .panels = mode.real.panels,
                                                          .message = mode.real.message})});
  }
  return pairs;
}

}  // namespace tiba::detail
