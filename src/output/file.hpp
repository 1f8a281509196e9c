// Safe file output.
#pragma once

#include <filesystem>
#include <string>

namespace tiba::detail {

/// Replaces the file only once all of the text is written. Throws std::runtime_error.
void write_file(const std::filesystem::path& path, const std::string& text);

}  // namespace tiba::detail
