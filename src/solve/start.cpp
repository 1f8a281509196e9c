#include "solve/start.hpp"

#include <bit>
#include <numbers>

#include "function/approximate.hpp"
#include "solve/mesh.hpp"
#include "solve/overlap.hpp"

namespace tiba::detail {
namespace {

/// A curve through samples, of no higher degree than a panel holds. Returns its relative tail.
double fit_curve(const Sampler& sampler, const Vector& edges, CurvePointer& out) {
  out = std::make_shared<Curve>();
  out->mesh = std::make_shared<const Mesh>(Mesh{edges, {}, {}});
  double tail = 0;
  for (int i = 0; i + 1 < count(edges); ++i) {
    Series24 series = fit_piece(sampler, edges[i], edges[i + 1]);
    tail = std::max(tail, largest(&series[panel_nodes - 2], 4));
    std::fill(series.begin() + panel_nodes, series.end(), 0.0);
    out->coefficients.insert(out->coefficients.end(), series.begin(), series.end());
  }
  if (!all_finite(out->coefficients)) {
    throw std::invalid_argument("tiba: a guess gives NaN or infinity inside the interval");
  }
  return tail / (largest(out->coefficients) + 1e-300);
}

const Kernel* guess_for(const Model& model, std::string_view name) {
  const auto found = std::find_if(model.guesses.rbegin(), model.guesses.rend(),
                                  [name](const GuessKernel& guess) { return guess.name == name; });
  return found == model.guesses.rend() ? nullptr : &model.guess_program.kernels[found->kernel];
}

/// Gauss-Newton on the conditions alone, over the dofs listed. Each is used only if those before
/// it cannot do its work, which gives the polynomial of lowest degree.
class ConditionFit {
 public:
  ConditionFit(const Job& job, const Grid& grid, Small<int> free)
      : grid_(grid), free_(std::move(free)), rows_(count(job.model.conditions)) {
    rows_ -= count(job.seams) * job.layout.states;
  }

  void run(Vector& dofs) {
    for (int pass = 0; pass < 50 && !scalars_.evaluate(grid_, &dofs, 0); ++pass) {
      const Vector step = gauss_newton_step(pass == 0);
      const double before = misfit();
      if (before == 0) {
        return;
      }
      double damping = 1;
      Vector trial;
      for (; damping > 1e-3; damping /= 4) {
        trial = dofs;
        add_scaled(trial, damping, step);
        if (!scalars_.evaluate(grid_, &trial, 0) && misfit() < 0.99 * before) {
          break;
        }
      }
      if (damping <= 1e-3) {
        return;
      }
      dofs = trial;
      if (misfit() < 1e-12 * before) {
        return;
      }
    }
  }

 private:
  [[nodiscard]] double misfit() const {
    double sum = 0;
    for (int c = 0; c < rows_; ++c) {
      sum += integer_power(weights_[c] * scalars_.conditions[c].value, 2);
    }
    return sum;
  }

  Vector gauss_newton_step(bool sets_weights) {
    const int width = count(free_);
    Vector columns(static_cast<std::size_t>(width + 1) * rows_);
    Vector gradient(grid_.size());
    weights_.resize(rows_);
    for (int c = 0; c < rows_; ++c) {
      std::fill(gradient.begin(), gradient.end(), 0.0);
      scalars_.conditions[c].add_to(grid_, 1, gradient.data(), 1);
      if (const double size = largest(gradient); sets_weights) {
        weights_[c] = size > 0 ? 1 / size : 0;
      }
      for (int k = 0; k <= width; ++k) {
        columns[k * rows_ + c] =
            weights_[c] * (k < width ? gradient[free_[k]] : -scalars_.conditions[c].value);
      }
    }
    // Gram-Schmidt on the columns in order, with the right side last.
    Vector upper(static_cast<std::size_t>(width) * (width + 1));
    for (int k = 0; k < width; ++k) {
      const double* const column = &columns[static_cast<std::size_t>(k) * rows_];
      const double square = dot(column, column, rows_);
      for (int later = k + 1; later <= width && square > 1e-20; ++later) {
        double* const other = &columns[static_cast<std::size_t>(later) * rows_];
        upper[k * (width + 1) + later] = dot(column, other, rows_) / square;
        add_scaled(other, -upper[k * (width + 1) + later], column, rows_);
      }
    }
    Vector step(grid_.size());
    for (int k = width - 1; k >= 0; --k) {
      step[free_[k]] = upper[k * (width + 1) + width];
      for (int later = k + 1; later < width; ++later) {
        step[free_[k]] -= upper[k * (width + 1) + later] * step[free_[later]];
      }
    }
    return step;
  }

  const Grid& grid_;
  Small<int> free_;
  int rows_;
  Scalars scalars_;
  Small<double> weights_;
};

/// Fills in the unknowns of `profile` that are null.
void fit_missing(const Job& job, Profile& profile) {
  const Grid grid(job.layout, {job.domain.from, job.domain.to});
  Vector dofs(grid.function_dofs());
  dofs.insert(dofs.end(), profile.parameters.begin(), profile.parameters.end());
  if (std::any_of(profile.unknowns.begin(), profile.unknowns.end(), std::identity{})) {
    Profile complete = to_profile(grid, dofs, false);
    for (int j = 0; j < job.layout.unknowns; ++j) {
      complete.unknowns[j] = profile.unknowns[j] ? profile.unknowns[j] : complete.unknowns[j];
    }
    dofs = to_dofs(grid, complete);
  }
  Small<int> free;
  for (int degree = 0; degree < max_order; ++degree) {
    for (int j = 0; j < job.layout.unknowns; ++j) {
      if (!profile.unknowns[j] && degree < job.layout.order(j)) {
        free.push_back(grid.offset(j) + panel_nodes + job.layout.order(j) - 1 - degree);
      }
    }
  }
  if (!free.empty()) {
    ConditionFit(job, grid, free).run(dofs);
  }
  const Profile fitted = to_profile(grid, dofs, true, job.mesh(grid));
  for (int j = 0; j < job.layout.unknowns; ++j) {
    profile.unknowns[j] = profile.unknowns[j] ? profile.unknowns[j] : fitted.unknowns[j];
  }
}

Vector edges_for_nearby(const Job& job, const Profile& profile, const Curve& nearby) {
  const Vector edges =
      edges_from({job.first_edges, nearby.mesh->landmarks}, job.domain.from, job.domain.to);
  // Without merging, the panels of a long sweep would only ever grow in number.
  return count(edges) > 4 + count(job.first_edges)
             ? merged_edges(job, profile, edges, 1e-3 * job.tolerance)
             : edges;
}

}  // namespace

Vector subdivided(const Vector& edges, int pieces) {
  Vector finer{edges.front()};
  for (int i = 1; i < count(edges); ++i) {
    const double width = edges[i] - edges[i - 1];
    const int parts =
        static_cast<int>(std::ceil(0.999 * pieces * width / (edges.back() - edges.front())));
    for (int k = 1; k < parts; ++k) {
      finer.push_back(edges[i - 1] + width * k / parts);
    }
    finer.push_back(edges[i]);
  }
  return finer;
}

Start first_start(Job& job, const Profile* nearby) {
  if (nearby != nullptr) {
    return {*nearby, edges_for_nearby(job, *nearby, *nearby->unknowns[0]), true};
  }
  const Model& model = job.model;
  const Answer* const earlier = model.earlier != nullptr && model.earlier->has_values()
                                    ? &Access::answer(*model.earlier)
                                    : nullptr;
  Start start{{}, job.first_edges};
  CurvePointer reused;
  for (const Symbol& unknown : model.unknowns) {
    CurvePointer curve = earlier != nullptr ? earlier->unknown(unknown.name) : nullptr;
    if (const Kernel* const kernel = guess_for(model, unknown.name)) {
      for (int pieces = 2;
           fit_curve(known_function(*kernel), start.edges, curve) > 1e-4 && pieces <= 32;
           pieces *= 2) {
        start.edges = subdivided(start.edges, pieces);
      }
    } else if (curve) {
      reused = curve;
    }
    start.profile.unknowns.push_back(curve);
  }
  for (const Symbol& parameter : model.parameters) {
    const double* const known = earlier != nullptr ? earlier->parameter(parameter.name) : nullptr;
    // Zero would often hide a parameter that multiplies an unknown.
    double value = known != nullptr ? *known : 1.0;
    if (const Kernel* const kernel = guess_for(model, parameter.name)) {
      value = fit_piece(known_function(*kernel), 0, 1)[0];
    }
    start.profile.parameters.push_back(value);
  }
  const auto& unknowns = start.profile.unknowns;
  if (std::find(unknowns.begin(), unknowns.end(), nullptr) != unknowns.end()) {
    fit_missing(job, start.profile);
  }
  if (reused) {
    start.edges = edges_for_nearby(job, start.profile, *reused);
    start.warm = true;
  }
  return start;
}

Vector varied_start(const Grid& grid, const Vector& base, int index) {
  constexpr std::array<double, 8> amplitudes{1, 0.25, 4, 16, 0.01, 64, 1e3, 1e-4};
  constexpr std::array<double, 4> half_waves{1, 0, 2, 3};
  const double amplitude = (index % 2 == 0 ? 1 : -1) * amplitudes[index / 8 % amplitudes.size()];
  const double waves = half_waves[index / 2 % half_waves.size()];
  const Scales sizes = magnitudes(grid, base);
  Profile change;
  for (int j = 0; j < grid.layout->unknowns; ++j) {
    const double size = amplitude * (sizes[j] > 0 ? sizes[j] : 1.0);
    const Sampler shape = [&](const double* points, double* values) {
      std::transform(points, points + series_terms, values, [&](double at) {
        const double angle = std::numbers::pi * waves * (at - grid.domain.from) / grid.length();
        return waves == 0 ? size : size * std::sin(angle);
      });
    };
    fit_curve(shape, {grid.domain.from, grid.domain.to}, change.unknowns.emplace_back());
  }
  change.parameters.resize(grid.layout->free_parameters);
  Vector dofs = to_dofs(grid, change);
  add_scaled(dofs, 1, base);
  return dofs;
}

bool keep_to_its_side(Job& job, const Iterate& iterate) {
  const auto& sides = iterate.system.pole_sides;
  const bool one_sided = std::all_of(sides.begin(), sides.end(), std::has_single_bit<unsigned>);
  job.pole_sides = one_sided ? sides : Small<unsigned, 4>{};
  return one_sided;
}

Fault make_defined(Job& job, Iterate& iterate) {
  const Fault fault = iterate.evaluate(job, &iterate.dofs);
  // The last tries shrink the guess, in case it overflows.
  for (int index = 0; fault && index < varied_starts + 4; ++index) {
    Vector dofs(iterate.dofs.size());
    if (index < varied_starts) {
      dofs = varied_start(iterate.grid(), iterate.dofs, index);
    } else {
      add_scaled(dofs, integer_power(0.1, index - varied_starts + 1), iterate.dofs);
    }
    if (!iterate.evaluate(job, &dofs)) {
      iterate.dofs = std::move(dofs);
      return {};
    }
  }
  return fault;
}

}  // namespace tiba::detail
