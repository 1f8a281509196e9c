// What a check says about a candidate answer. A check only looks; the solver that asked it acts.
#pragma once

#include <optional>
#include <variant>

#include "verdict/outcome.hpp"
#include "verdict/tails.hpp"

namespace tiba::detail {

struct NoRemedy {};

struct SplitPanels {
  Tails tails;
  Excess excess;
  bool voids_estimate = false;  // the fault is of a kind that the error estimate does not count
};

/// The panels meet their targets, yet the error is too large. Both errors are relative.
struct TightenTargets {
  double difference = 0;
  double rounding = 0;
  bool limited_by_rounding = false;
};

/// The problem looks singular, and panels that resolve its null space will tell.
struct ResolveNullSpace {};

/// The estimates of the eigenvalues are too rough to say which is which.
struct SharpenEstimates {};

struct LengthenInterval {
  const char* doubt = nullptr;  // about a solution that has stopped changing, in the user's words
};

struct Objection {
  /// What may overcome it.
  std::variant<NoRemedy, SplitPanels, TightenTargets, ResolveNullSpace, SharpenEstimates,
               LengthenInterval>
      remedy;
  /// Gives the cause in the user's words. It may refer to the check's evidence.
  std::function<Outcome()> explain{};
  /// If so, the candidate goes on to the next check once the remedy can do no more.
  bool lapses = false;

  /// The outcome if the remedy changes nothing.
  [[nodiscard]] Outcome refusal() const {
    return explain ? explain()
                   : Outcome{Status::inaccurate,
                             "the answer failed a check that refining did not overcome; loosen the "
                             "tolerance"};
  }
};

using Finding = std::optional<Objection>;
inline constexpr std::nullopt_t no_objection = std::nullopt;

/// An objection that nothing can overcome.
inline Objection refusal(Outcome outcome) {
  return {NoRemedy{}, [outcome = std::move(outcome)] { return outcome; }};
}

/// The same, for a candidate whose values are kept as the best that there are.
inline Objection refusal(Outcome candidate, Status status, std::string message) {
  candidate.status = status;
  candidate.message = std::move(message);
  return refusal(std::move(candidate));
}

/// The same, for a fault of a kind that the candidate's error estimate does not count.
inline Objection refusal_without_estimate(Outcome candidate, std::string message) {
  candidate.error = unbounded;
  return refusal(std::move(candidate), Status::inaccurate, std::move(message));
}

/// An objection that lapses, if any panel misses its target.
inline Finding split_if_missed(SplitPanels remedy) {
  return misses_anywhere(remedy.excess)
             ? Finding(Objection{.remedy = std::move(remedy), .lapses = true})
             : no_objection;
}

/// The same where no tails show the fault. `tail` says how each panel should be cut.
inline Finding split_marked(const Excess& excess, bool voids_estimate, const Tail& tail = {}) {
  return misses_anywhere(excess)
             ? split_if_missed({Tails(excess.size(), tail), excess, voids_estimate})
             : no_objection;
}

inline Finding lengthen_unless(bool holds, const char* doubt = nullptr) {
  return holds ? no_objection : Finding(Objection{LengthenInterval{doubt}});
}

template <class Evidence>
using Check = Finding (*)(const Evidence&);

/// For a list of checks whose objections never lapse.
template <class Evidence, std::size_t N>
Finding first_objection(const std::array<Check<Evidence>, N>& checks, const Evidence& evidence) {
  for (const Check<Evidence> check : checks) {
    if (Finding finding = check(evidence)) {
      return finding;
    }
  }
  return no_objection;
}

}  // namespace tiba::detail
