// Eigenproblems on finite and on infinite intervals.
#pragma once

#include <complex>

#include "solve/outcome.hpp"

namespace tiba::detail {

struct Mode {
  std::complex<double> value;
  double size = 0;  // what the eigenvalue's error is measured against
  Outcome real;
  Profile imaginary;
};

/// The confirmed modes nearest the shift, on the interval or on a truncation of it. Unless
/// `persistent`, those in tight clusters may be left out.
std::vector<Mode> modes_on(const Model& model, Interval domain, const Vector& stages,
                           Spectrum wanted, bool persistent);

/// For a shift that no eigenvalue is nearest to.
[[noreturn]] void throw_piling_up();

/// The modes of an infinite interval that decay towards its ends.
std::vector<Mode> bound_states(const Model& model);

}  // namespace tiba::detail
