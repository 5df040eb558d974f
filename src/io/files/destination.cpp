#include "io/files/destination.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <string>
#include <system_error>

namespace biperp::io {
namespace {

namespace fs = std::filesystem;

/// Linux follows no more.
constexpr int kMostLinks = 40;

bool is_appending_to(int descriptor, const fs::path& file) {
  struct stat opened = {};
  struct stat named = {};
  return fstat(descriptor, &opened) == 0 && stat(file.c_str(), &named) == 0 && S_ISREG(named.st_mode) &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino &&
         (fcntl(descriptor, F_GETFL) & O_APPEND) != 0;
}

/// For an entry of /proc/PID/fd, or of a thread's folder of that name.
Destination open_file(const fs::path& entry) {
  std::error_code ignored;
  const bool is_own = entry.string().starts_with(fs::canonical("/proc/self", ignored).string() + "/");
  const std::string name = entry.filename();
  int descriptor = -1;
  const char* end = name.data() + name.size();
  const bool is_number = std::from_chars(name.data(), end, descriptor).ptr == end;
  return {is_own && is_number ? Destination::Kind::descriptor : Destination::Kind::stream, entry, descriptor};
}

}  // namespace

Destination destination_of(const fs::path& file) {
  std::error_code error;
  fs::path path = fs::absolute(file, error);
  // One link at a time, since those in /proc lead to open files, which their names may not reach.
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::path folder = fs::canonical(path.parent_path(), error);
    if (error) return {Destination::Kind::file, path};
    path = folder / path.filename();
    if (folder.string().starts_with("/proc/") && folder.filename() == "fd") return open_file(path);
    const fs::path target = fs::read_symlink(path, error);
    if (error) break;
    path = folder / target;
  }
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_appending_to(descriptor, path)) return {Destination::Kind::descriptor, path, descriptor};
  }
  const bool is_stream = fs::is_other(path, error) || fs::is_symlink(path, error);
  return {is_stream ? Destination::Kind::stream : Destination::Kind::file, path};
}

}  // namespace biperp::io
