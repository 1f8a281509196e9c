// Plots.
#pragma once

#include "output/samples.hpp"
#include "tiba/detail/settings.hpp"

namespace tiba::detail {

std::string svg_text(const std::vector<Column>& columns, const PlotLabels& labels);

}  // namespace tiba::detail
