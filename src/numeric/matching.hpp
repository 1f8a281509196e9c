// Gives each row of a sparse pattern a column of its own.
#pragma once

#include <vector>

namespace tiba::detail {

/// The column of each row, or -1, for as many rows as can have one. `choices` lists the columns
/// that each row may take, and a row keeps its first choice unless another row needs that.
std::vector<int> maximum_matching(const std::vector<std::vector<int>>& choices, int columns);

}  // namespace tiba::detail
