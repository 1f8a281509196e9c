// Kernels that are put together at run time: of elements of arrays, where the type does not tell
// whether two are the same, and of series. The rest of the core sees ordinary kernels.
#pragma once

#include "tiba/detail/program.hpp"

namespace tiba::detail {

/// A kernel whose inputs may repeat, and may be series.
struct Piece {
  Kernel kernel;
  std::vector<Input> inputs;
  std::vector<std::vector<Piece>> series;  // the terms of each such input, in turn
};

/// Appends one kernel for the whole, which reads each input once, and returns its number.
int add_composite(Program& program, const Piece& whole);

/// The name of an element, which lasts as long as the program. `array` is the name in its tag.
std::string_view element_name(Program& program, std::string_view array, Part part, Element element);

}  // namespace tiba::detail
