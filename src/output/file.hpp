// Safe file output.
#pragma once

#include <filesystem>
#include <string>

namespace tiba::detail {

/// An existing file keeps its links, owner and permissions, and its content if the write fails. One
/// that nobody has permission to write is refused even to root. Throws std::runtime_error.
void write_file(const std::filesystem::path& path, const std::string& text);

}  // namespace tiba::detail
