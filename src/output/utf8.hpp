// Labels as text that any reader can decode.
#pragma once

#include <string>
#include <string_view>

namespace tiba::detail {

/// The text with U+FFFD for each byte that is not part of a UTF-8 character which XML allows, and a
/// space for each control character that is not in `kept_controls`.
std::string valid_text(std::string_view text, std::string_view kept_controls = "");

}  // namespace tiba::detail
