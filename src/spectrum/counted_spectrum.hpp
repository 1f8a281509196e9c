// Sturm-Liouville problems, on any interval. Counting zeros says which eigenvalues are wanted and
// roughly where each lies, and each is then solved for on panels and a truncation of its own.
#pragma once

#include <optional>

#include "spectrum/listing.hpp"

namespace tiba::detail {

/// Empty if the problem is of another kind.
std::optional<Listing> counted_spectrum(const Model& model);

}  // namespace tiba::detail
