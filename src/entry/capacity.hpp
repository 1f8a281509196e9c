// Keeps a call within the limits of size and of memory.
#pragma once

#include <new>
#include <optional>
#include <stdexcept>

#include "tiba/dsl/witness.hpp"
#include "verdict/outcome.hpp"

namespace tiba::detail {

/// Lowers max_unknowns to its ceiling. Gives a refusal if the breakpoints and the knots of the data
/// are too many, without the cost of a survey.
std::optional<Outcome> admit(Model& model);

Outcome out_of_memory_outcome();

/// The result of `work`, or of `refuse(outcome)` if the library runs out of memory in it. By then
/// all that the work held is free again.
template <class Work, class Refuse>
auto within_memory(const Work& work, const Refuse& refuse) -> decltype(work()) {
  Witness witness;  // NOLINT(misc-const-correctness): written through Witness::current
  try {
    return work();
  } catch (const std::bad_alloc&) {
    if (witness.user_threw) {
      throw;
    }
  } catch (const std::length_error&) {
    if (witness.user_threw) {
      throw;
    }
  }
  return refuse(out_of_memory_outcome());
}

}  // namespace tiba::detail
