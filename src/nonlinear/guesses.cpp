#include "nonlinear/guesses.hpp"

#include "result/access.hpp"

namespace tiba::detail {
namespace {

/// The samples of so many pieces are under 0.5% of the interval apart.
constexpr int sampled_pieces = 16;
/// Beside its guess, an unknown this small is zero to rounding.
constexpr double collapse = 1e-13;

const Answer* earlier_answer(const Model& model) {
  return model.earlier != nullptr && model.earlier->has_values() ? &Access::answer(*model.earlier)
                                                                 : nullptr;
}

Part part_named(std::span<const Symbol> symbols, std::string_view name) {
  const auto found = std::find_if(symbols.begin(), symbols.end(),
                                  [name](const Symbol& symbol) { return symbol.name == name; });
  return found == symbols.end() ? Part::none : found->part;
}

double size_of(const Sampler& guess, const Mesh& over) {
  const double width = (over.edges.back() - over.edges.front()) / sampled_pieces;
  double size = 0;
  for (int i = 0; i < sampled_pieces; ++i) {
    size = std::max(size, largest(fit_piece(guess, over.edges.front() + i * width,
                                            over.edges.front() + (i + 1) * width)));
  }
  return size;
}

}  // namespace

const Kernel* guess_kernel(const Model& model, std::string_view name) {
  const auto found = std::find_if(model.guesses.rbegin(), model.guesses.rend(),
                                  [name](const GuessKernel& guess) { return guess.name == name; });
  return found == model.guesses.rend() ? nullptr : &model.guess_program.kernels[found->kernel];
}

CurvePointer earlier_curve(const Model& model, std::string_view name) {
  const Answer* const earlier = earlier_answer(model);
  if (earlier == nullptr) {
    return nullptr;
  }
  if (CurvePointer own = earlier->unknown(name)) {
    return own;
  }
  // What was real may start its complex namesake.
  const Part part = part_named(model.unknowns, name);
  CurvePointer real = part == Part::none ? nullptr : earlier->unknown(whole_name(name));
  return real && part == Part::imaginary
             ? std::make_shared<Curve>(
                   Curve{real->mesh, Vector(real->coefficients.size()), nullptr, {}})
             : real;
}

std::optional<double> guessed_parameter(const Model& model, std::string_view name) {
  if (const Kernel* const kernel = guess_kernel(model, name)) {
    const Series24 points{};
    Series24 values;
    known_function (*kernel)(points.data(), values.data());
    return values[0];
  }
  const Answer* const earlier = earlier_answer(model);
  if (earlier == nullptr) {
    return std::nullopt;
  }
  if (const double* const own = earlier->parameter(name)) {
    return *own;
  }
  const Part part = part_named(model.parameters, name);
  const double* const real = part == Part::none ? nullptr : earlier->parameter(whole_name(name));
  return real == nullptr ? std::nullopt : std::optional(part == Part::imaginary ? 0.0 : *real);
}

Sampler guessed_function(const Model& model, std::string_view name) {
  if (const Kernel* const kernel = guess_kernel(model, name)) {
    return known_function(*kernel);
  }
  const CurvePointer curve = earlier_curve(model, name);
  if (!curve) {
    return {};
  }
  return [curve](const double* points, double* values) {
    std::transform(points, points + series_terms, values,
                   [&curve](double at) { return value_at(*curve, at); });
  };
}

bool has_guessed_function(const Model& model) {
  return std::any_of(model.unknowns.begin(), model.unknowns.end(), [&model](const Symbol& unknown) {
    return guess_kernel(model, unknown.name) != nullptr || earlier_curve(model, unknown.name);
  });
}

std::string collapsed_unknowns(const Model& model, const Profile& profile) {
  std::string names;
  for (int j = 0; j < count(profile.unknowns); ++j) {
    const Curve& found = *profile.unknowns[j];
    const double size = std::max(largest(found.coefficients), found.other_part_size);
    const int other = partner(model.unknowns, j);
    const auto dwarfs_it = [&](int part) {
      const Sampler guess = guessed_function(model, model.unknowns[part].name);
      return guess && size < collapse * size_of(guess, *found.mesh);
    };
    // Only in a system can rounding keep an unknown from being exactly zero.
    if (other >= j && (size == 0 || profile.unknowns.size() > 1) &&
        (dwarfs_it(j) || (other > j && dwarfs_it(other)))) {
      names += (names.empty() ? "" : " and ") + written_name(model.unknowns[j]);
    }
  }
  return names;
}

void note_collapse(const Model& model, Outcome& outcome) {
  if (outcome.status != Status::solved || model.linear) {
    return;
  }
  if (const std::string names = collapsed_unknowns(model, outcome.profile); !names.empty()) {
    outcome.message = "the solution found has " + names +
                      " equal to zero, although the guess was not; if you expect another, give a "
                      "closer guess, or look for it with solve_all" +
                      (outcome.message.empty() ? "" : "; " + outcome.message);
  }
}

}  // namespace tiba::detail
