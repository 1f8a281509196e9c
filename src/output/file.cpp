#include "output/file.hpp"

#include <cerrno>
#include <fstream>
#include <random>

namespace tiba::detail {

void write_file(const std::filesystem::path& path, const std::string& text) {
  namespace fs = std::filesystem;
  std::error_code error;
  // A link, a device or a pipe must be written through, not replaced.
  const fs::file_status old = fs::symlink_status(path, error);
  const bool in_place = fs::exists(old) && !fs::is_regular_file(old);
  fs::path draft = path;
  if (!in_place) {
    draft += ".partial" + std::to_string(std::random_device{}());
  }
  errno = 0;
  std::ofstream out(draft, std::ios::binary);
  out.write(text.data(), static_cast<std::streamsize>(text.size()));
  out.close();
  error =
      out ? std::error_code() : std::error_code(errno != 0 ? errno : EIO, std::generic_category());
  if (!error && !in_place) {
    if (fs::exists(old)) {
      fs::permissions(draft, old.permissions(), error);
    }
    fs::rename(draft, path, error);
  }
  if (error) {
    std::error_code ignored;
    if (!in_place) {
      fs::remove(draft, ignored);
    }
    throw std::runtime_error("tiba: cannot write " + path.string() + ": " + error.message());
  }
}

}  // namespace tiba::detail
