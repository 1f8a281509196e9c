#include "output/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <random>
#include <string_view>
#include <utility>

namespace tiba::detail {
namespace {

namespace fs = std::filesystem;

/// A value of errno; 0 for success.
using Error = int;
using FileStatus = struct stat;

constexpr mode_t write_bits = S_IWUSR | S_IWGRP | S_IWOTH;
constexpr mode_t permission_bits = S_IRWXU | S_IRWXG | S_IRWXO;
/// The umask narrows this, as it does for any new file.
constexpr mode_t new_file_mode = write_bits | S_IRUSR | S_IRGRP | S_IROTH;

Error error_of(int result) { return result < 0 ? errno : 0; }

class OpenFile {
 public:
  OpenFile(const fs::path& path, int flags, mode_t mode = new_file_mode)
      : descriptor(::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode)),
        open_error(error_of(descriptor)) {}
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { close(); }

  [[nodiscard]] Error write(std::string_view text) const {
    while (!text.empty()) {
      const ssize_t written = ::write(descriptor, text.data(), text.size());
      if (written > 0) {
        text.remove_prefix(written);
      } else if (written == 0 || errno != EINTR) {
        return written == 0 ? EIO : errno;
      }
    }
    return 0;
  }

  [[nodiscard]] Error write_at(std::size_t offset, std::string_view text) const {
    return ::lseek(descriptor, static_cast<off_t>(offset), SEEK_SET) < 0 ? errno : write(text);
  }

  [[nodiscard]] Error resize(std::size_t size) const {
    return error_of(::ftruncate(descriptor, static_cast<off_t>(size)));
  }

  /// Some file systems report a failed write only here.
  Error close() { return descriptor < 0 ? 0 : error_of(::close(std::exchange(descriptor, -1))); }

  Error write_and_close(std::string_view text) {
    const Error error = open_error != 0 ? open_error : write(text);
    return error != 0 ? error : close();
  }

  int descriptor;
  Error open_error;
};

/// Writes a draft beside `path` and renames it, so that no reader sees half a file. Gives nothing,
/// and changes nothing, if no draft can stand in for the `old` file, which may be null.
std::optional<Error> replace_by_draft(const fs::path& path, const FileStatus* old,
                                      std::string_view text) {
  const fs::path name = path.parent_path() / (".tiba-" + std::to_string(std::random_device{}()));
  OpenFile draft(name, O_WRONLY | O_CREAT | O_EXCL, old != nullptr ? S_IWUSR : new_file_mode);
  if (draft.open_error != 0) {
    return std::nullopt;
  }
  std::optional<Error> result;
  if (old == nullptr || (::fchown(draft.descriptor, old->st_uid, old->st_gid) == 0 &&
                         ::fchmod(draft.descriptor, old->st_mode & permission_bits) == 0)) {
    if (const Error error = draft.write_and_close(text); error != 0) {
      result = error;
    } else if (::rename(name.c_str(), path.c_str()) == 0) {
      return 0;
    }
  }
  ::unlink(name.c_str());
  return result;
}

/// As many of the first `size` bytes as may be read.
std::string start_of(const fs::path& path, std::size_t size) {
  const OpenFile file(path, O_RDONLY);
  std::string start(size, '\0');
  start.resize(std::max<ssize_t>(0, ::read(file.descriptor, start.data(), size)));
  return start;
}

/// What extends the file goes first, so that a full disk shows before an old byte has changed.
Error overwrite(OpenFile& file, const fs::path& path, std::size_t old_size, std::string_view text) {
  const std::size_t overlap = std::min(old_size, text.size());
  const std::string backup = start_of(path, overlap);
  Error error = file.write_at(overlap, text.substr(overlap));
  error = error != 0 ? error : file.write_at(0, text.substr(0, overlap));
  error = error != 0 ? error : file.resize(text.size());
  if (error == 0) {
    return file.close();
  }
  // The first error is the one to report.
  static_cast<void>(file.resize(old_size));
  static_cast<void>(file.write_at(0, backup));
  return error;
}

Error write_over(const fs::path& path, const FileStatus& old, bool is_link, std::string_view text) {
  if ((old.st_mode & write_bits) == 0) {
    return EACCES;
  }
  OpenFile file(path, O_WRONLY);
  if (file.open_error != 0 || !S_ISREG(old.st_mode)) {
    return file.write_and_close(text);
  }
  // A renamed draft would part the file from its other names.
  const std::optional<Error> replaced =
      is_link || old.st_nlink > 1 ? std::nullopt : replace_by_draft(path, &old, text);
  return replaced ? *replaced : overwrite(file, path, old.st_size, text);
}

Error write_new(const fs::path& path, bool is_link, std::string_view text) {
  if (const auto replaced = is_link ? std::nullopt : replace_by_draft(path, nullptr, text)) {
    return *replaced;
  }
  OpenFile file(path, O_WRONLY | O_CREAT | O_TRUNC);
  const Error error = file.write_and_close(text);
  if (error != 0 && file.open_error == 0) {
    std::error_code ignored;
    fs::remove(fs::canonical(path, ignored), ignored);
  }
  return error;
}

Error write_to(const fs::path& path, std::string_view text) {
  // The system would take the part before a null character for the whole name.
  if (path.native().find('\0') != std::string::npos) {
    return EINVAL;
  }
  std::error_code ignored;
  const bool is_link = fs::is_symlink(path, ignored);
  FileStatus old{};
  const Error error = error_of(::stat(path.c_str(), &old));
  if (error == ENOENT) {
    return write_new(path, is_link, text);
  }
  return error != 0 ? error : write_over(path, old, is_link, text);
}

}  // namespace

void write_file(const std::filesystem::path& path, const std::string& text) {
  if (const Error error = write_to(path, text); error != 0) {
    throw std::runtime_error("tiba: cannot write " + path.string() + ": " +
                             std::generic_category().message(error));
  }
}

}  // namespace tiba::detail
