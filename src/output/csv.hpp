// Tables.
#pragma once

#include "output/samples.hpp"

namespace tiba::detail {

inline constexpr const char* first_heading = "x";

/// The label as valid text, with an apostrophe wherever a spreadsheet would see a formula start.
std::string csv_heading(const std::string& label);

/// A heading, in quotes if it needs them.
std::string csv_field(const std::string& label);

/// Takes columns named by csv_heading. A header, then a row for each x at which any column is
/// sampled.
std::string csv_text(const std::vector<Column>& columns);

}  // namespace tiba::detail
