// The finite part of an infinite interval: how long it starts, and how it grows.
#pragma once

#include "numeric/basics.hpp"
#include "tiba/detail/model.hpp"

namespace tiba::detail {

inline bool is_finite(Interval interval) { return std::isfinite(interval.to - interval.from); }

/// Ever longer finite parts of an infinite interval, cut into stages of doubling width.
class Truncation {
 public:
  explicit Truncation(const Model& model);

  [[nodiscard]] Interval interval() const { return {stages_.front(), stages_.back()}; }
  [[nodiscard]] const Vector& stages() const { return stages_; }
  /// The finite end, or else 0.
  [[nodiscard]] double centre() const { return centre_; }
  /// Returns false once the interval is too long to be worth trying.
  bool lengthen();
  /// Adds stages at either end until it holds `part`. Returns false if it did already.
  bool cover(Interval part);
  /// Lengthens it until it holds the shape of the guesses. Returns false if it did already.
  bool cover_guesses(const Model& model);

 private:
  void add_stage(int end);
  void double_reach();

  Interval whole_;
  Vector stages_;
  double centre_;
  double reach_ = 1;
  int steps_ = 0;
};

}  // namespace tiba::detail
