// What the writers share: named curves, the points to sample them at, and safe file output.
#pragma once

#include <filesystem>

#include "function/answer.hpp"

namespace tiba::detail {

struct Column {
  std::string name;
  const Curve* curve;
};

/// The columns of all the series, with distinct names. Throws std::invalid_argument if none.
std::vector<Column> columns_of(const std::vector<Series>& series);

/// Points on every panel, closer together where the curve bends more, in rising order.
Vector sample_points(const Curve& curve);

/// Replaces the file only once all of the text is written.
void write_file(const std::filesystem::path& path, const std::string& text);

}  // namespace tiba::detail
