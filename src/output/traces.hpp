// The lines that show functions in a plot.
#pragma once

#include "output/samples.hpp"
#include "output/svg.hpp"

namespace tiba::detail {

/// On an infinite interval they end where the curves have settled, but cover `shown`.
std::vector<Trace> traces_of(const std::vector<Column>& columns,
                             Interval shown = {unbounded, -unbounded});

}  // namespace tiba::detail
