// The lines that show functions in a plot.
#pragma once

#include "output/samples.hpp"
#include "output/svg.hpp"

namespace tiba::detail {

std::vector<Trace> traces_of(const std::vector<Column>& columns);

}  // namespace tiba::detail
