// Lowers the jump conditions of a relation, once the core has found where they are needed.
#pragma once

#include "tiba/detail/lower.hpp"
#include "tiba/detail/model.hpp"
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
        (append_residual<is_complex>(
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
