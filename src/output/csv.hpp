// Tables.
#pragma once

#include "output/samples.hpp"

namespace tiba::detail {

/// A header, then a row for each x at which any column is sampled.
std::string csv_text(const std::vector<Column>& columns);

}  // namespace tiba::detail
