// Plots.
#pragma once

#include "output/samples.hpp"

namespace tiba::detail {

struct Captions {
  std::string title;
  std::string x;
  std::string y;  // if empty, it comes from the columns
};

std::string svg_text(const std::vector<Column>& columns, const Captions& labels);

}  // namespace tiba::detail
