#include "output/utf8.hpp"

#include <algorithm>
#include <array>

namespace tiba::detail {
namespace {

constexpr std::string_view replacement = "\xEF\xBF\xBD";
/// The least code point that needs each length. A smaller one is an overlong form.
constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};

/// Leaves out the surrogates, U+FFFE and U+FFFF.
bool xml_allows(char32_t code) {
  return code < 0xD800 || (code >= 0xE000 && code <= 0xFFFD) ||
         (code >= 0x10000 && code <= 0x10FFFF);
}

/// The length of the character at the start of `text`; 0 if it is not valid.
std::size_t character_length(std::string_view text) {
  const auto byte = [text](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) {
    return 1;
  }
  const std::size_t length = byte(0) < 0xE0 ? 2 : (byte(0) < 0xF0 ? 3 : 4);
  if (byte(0) < 0xC0 || byte(0) > 0xF7 || length > text.size()) {
    return 0;
  }
  char32_t code = byte(0) & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0U) != 0x80) {
      return 0;
    }
    code = code << 6U | (byte(i) & 0x3FU);
  }
  return code >= least_of_length[length] && xml_allows(code) ? length : 0;
}

}  // namespace

std::string valid_text(std::string_view text, std::string_view kept_controls) {
  std::string out;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const bool blanked = static_cast<unsigned char>(text.front()) < ' ' &&
                         kept_controls.find(text.front()) == std::string_view::npos;
    out += length == 0 ? replacement : (blanked ? " " : text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

}  // namespace tiba::detail
