// Lowers the jump conditions of a relation, once the core has found where they are needed.
#pragma once

#include "tiba/detail/lower.hpp"
#include "tiba/detail/model.hpp"
#include "tiba/dsl/given.hpp"
#include "tiba/dsl/impulse.hpp"

namespace tiba::detail {

/// Appends the kernel of an expanded residual, or one for each part.
template <bool IsComplex, Expression E>
void append_residual(Program& program, const E& residual, std::vector<int>& kernels) {
  if constexpr (IsComplex) {
    const std::array<int, 2> parts = lower_parts<true>(program, residual);
    program.kernels[parts[1]].continues_relation = true;
    kernels.insert(kernels.end(), parts.begin(), parts.end());
  } else {
    kernels.push_back(lower<true>(program, residual));
  }
}

/// Lowers the partials of a residual by these given parameters. `parts` are its own kernels.
template <bool IsComplex, GivenSet Givens, Expression E>
void append_given_partials([[maybe_unused]] Program& program, [[maybe_unused]] const E& residual,
                           [[maybe_unused]] const int* parts) {
  if constexpr (Givens != 0) {
    constexpr int given = std::countr_zero(Givens);
    const auto partial =
        expanded(differentiate(residual, ByGiven<given>{program.givens[given].name}));
    if constexpr (IsComplex) {
      const std::array<int, 2> own = lower_parts<false>(program, partial);
      program.given_partials.push_back({parts[0], given, own[0]});
      program.given_partials.push_back({parts[1], given, own[1]});
    } else {
      program.given_partials.push_back({parts[0], given, lower_owned<false>(program, partial)});
    }
    append_given_partials<IsComplex, Givens&(Givens - 1)>(program, residual, parts);
  }
}

/// The same as append_residual, for a relation that the solution must meet.
template <bool IsComplex, Expression E>
void append_relation(Program& program, const E& residual, std::vector<int>& kernels) {
  append_residual<IsComplex>(program, residual, kernels);
  if constexpr (facts_v<E>.givens != 0) {
    const bool were_noted = std::exchange(program.corners_are_noted, true);
    append_given_partials<IsComplex, facts_v<E>.givens>(program, residual,
                                                        &kernels.back() - (IsComplex ? 1 : 0));
    program.corners_are_noted = were_noted;
  }
}

template <Expression E>
void note_point_sources([[maybe_unused]] Program& program, [[maybe_unused]] const E& e) {
  if constexpr (E::role == Role::dirac) {
    program.corners.push_back(e.tag.at);
    program.point_sources.push_back(e.tag.at);
  } else if constexpr (facts_v<E>.has_dirac) {
    for_each_child(e, [&program](const auto& child) { note_point_sources(program, child); });
  }
}

/// Lowers what `impulse` assumes, so that the solution can be checked against it.
struct FactorNotes {
  Program& program;
  double at;

  template <Expression Factor, Expression Strength>
  void multiplies(const Factor& factor, const Strength& strength) const {
    std::vector<int> factors;
    append_residual<facts_v<Factor>.is_complex>(program, program.keep(expanded(factor)), factors);
    note(strength, factors);
  }

  template <Expression Strength>
  void passes_to_function([[maybe_unused]] const Strength& strength) const {
    if constexpr (Strength::role != Role::zero) {
      note(strength, {-1});
    }
  }

  template <Expression Strength>
  void note(const Strength& strength, const std::vector<int>& factors) const {
    std::vector<int> strengths;
    append_residual<facts_v<Strength>.is_complex>(program, program.keep(expanded(strength)),
                                                  strengths);
    for (const int part : strengths) {
      for (const int factor : factors) {
        program.impulse_factors.push_back({at, part, factor});
      }
    }
  }
};

template <bool HasSources, Expression E, int... Level>
SeamWriter seam_writer(const E& residual, int first_equation,
                       std::integer_sequence<int, Level...> /*levels*/) {
  constexpr bool is_complex = facts_v<E>.is_complex;
  SeamWriter writer{
      first_equation, is_complex ? 2 : 1,
      [&residual]([[maybe_unused]] Program& program, [[maybe_unused]] const Seam& seam,
                  [[maybe_unused]] std::vector<int>& kernels) {
        (append_relation<is_complex>(
             program, program.keep(expanded(impulse<Level>(residual, seam))), kernels),
         ...);
      }};
  writer.has_source = facts_v<E>.has_dirac;
  if constexpr (HasSources) {
    writer.note_factors = [&residual](Program& program, const Seam& seam) {
      impulse<0>(residual, seam, FactorNotes{program, seam.at});
    };
  }
  return writer;
}

}  // namespace tiba::detail
