// What the evaluation of an expression can tell the solver only on the side: the causes behind a
// NaN or an exception.
#pragma once

#include <optional>
#include <utility>

namespace tiba::detail {

/// Data that covers [from, to] was read at `at`.
struct OutOfRange {
  double at;
  double from;
  double to;
};

/// Takes notes on its own thread for as long as it lives, in place of any earlier witness.
class Witness {
 public:
  Witness() : outer_(std::exchange(current_, this)) {}
  Witness(const Witness&) = delete;
  Witness& operator=(const Witness&) = delete;
  ~Witness() {
    current_ = outer_;
    if (outer_ != nullptr && user_threw) {
      outer_->user_threw = true;
    }
  }

  /// Null outside a solve.
  static Witness* current() { return current_; }

  std::optional<OutOfRange> out_of_range;  // the latest
  bool user_threw = false;

 private:
  static inline thread_local Witness* current_ = nullptr;
  Witness* outer_;
};

/// Runs the user's code. What that throws is never taken for a failure of the library.
template <class Call>
auto call_user(const Call& call) {
  try {
    return call();
  } catch (...) {
    if (Witness* const witness = Witness::current()) {
      witness->user_threw = true;
    }
    throw;
  }
}

}  // namespace tiba::detail
