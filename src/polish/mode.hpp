// An eigenpair that belongs to no grid.
#pragma once

#include "pencil/field.hpp"
#include "verdict/modes.hpp"

namespace tiba::detail {

inline constexpr const char* unfaded_mode_text = "it had not faded where the interval was cut off";

struct Mode {
  Complex value;
  double size = 0;   // what the eigenvalue's error is measured against
  double error = 0;  // of the eigenvalue
  Outcome real;      // with the error of the mode; the whole mode, if the unknowns are complex
  Profile imaginary;
  double leakage = 0;  // its relative size in the outer part of a truncation that it did not choose

  /// Raises the mode's error to `least`. If that passes the tolerance, the mode is `inaccurate`
  /// for the reason given.
  void doubt(double least, double tolerance, const char* reason);
};

/// If the problem is real, this is an eigenpair too.
Mode conjugate_of(const Mode& mode);
/// Of those that belong to a real problem, and are not real.
std::vector<Mode> conjugates_of(const std::vector<Mode>& modes);

/// How far the same eigenvalue from another solve may lie from this one.
double blur_of(const Mode& mode);

/// How many of some modes have this one's eigenvalue.
int copies_among(const Mode& mode, std::span<const Mode> modes);

/// Adds the modes that are new. A repeated eigenvalue takes all its modes from the list that has
/// more, so that they stay independent.
void merge_modes(std::vector<Mode>& modes, const std::vector<Mode>& more);

/// Of all the complex multiples of a mode, takes the one with the largest real part.
void turn_towards_real(const Grid& grid, const Scales& scales, Field& dofs);

/// Normalises a mode on the `fine` grid, which halves the `coarse` one that resolves it. The errors
/// are left for the caller to set.
Mode make_mode(const FiniteProblem& problem, const Grid& coarse, const Grid& fine,
               const Scales& scales, Complex value, Field dofs);

}  // namespace tiba::detail
