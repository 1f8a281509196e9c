// Numbers in messages and plots, in any locale.
#pragma once

#include <array>
#include <charconv>
#include <string>

namespace tiba::detail {

inline std::string with_digits(double value, int digits) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value,
                                     std::chars_format::general, digits)
                           .ptr};
}

/// For sizes and errors.
inline std::string brief(double value) { return with_digits(value, 3); }

/// Enough digits to tell a place from its surroundings.
inline std::string place(double x) { return with_digits(x, 8); }

}  // namespace tiba::detail
