#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "biperp/error.hpp"
#include "io/files/destination.hpp"
#include "io/files/files.hpp"

namespace biperp::io {
namespace {

namespace fs = std::filesystem;

using Pieces = std::vector<std::string_view>;

/// Programs choose a reader by these extensions. Any other, such as .txt or .out, may name any content.
constexpr auto kFormatExtensions = std::to_array<std::string_view>(
    {".7z",    ".arrow",   ".aux",     ".bip",  ".bmp",     ".bz2",  ".csv",    ".db",   ".doc", ".docx",
     ".dta",   ".eps",     ".feather", ".gdx",  ".gif",     ".gz",   ".h5",     ".hdf5", ".htm", ".html",
     ".ipynb", ".jpeg",    ".jpg",     ".json", ".lp",      ".mat",  ".mps",    ".nc",   ".nl",  ".npy",
     ".npz",   ".numbers", ".odp",     ".odt",  ".parquet", ".pdf",  ".pickle", ".pkl",  ".png", ".ppt",
     ".pptx",  ".ps",      ".rdata",   ".rds",  ".rtf",     ".sav",  ".sqlite", ".svg",  ".tar", ".tex",
     ".tgz",   ".tif",     ".tiff",    ".toml", ".tsv",     ".webp", ".xml",    ".xz",   ".zip", ".zst"});

[[noreturn]] void fail_to_write(const fs::path& file, const std::string& cause) {
  throw Error(fmt::format("{}: cannot write this file: {}", file.string(), cause));
}

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code write_all(int descriptor, const Pieces& parts) {
  for (std::string_view rest : parts) {
    while (!rest.empty()) {
      const ssize_t written = write(descriptor, rest.data(), rest.size());
      if (written >= 0) {
        rest.remove_prefix(written);
      } else if (errno == EAGAIN) {
        pollfd request = {descriptor, POLLOUT, 0};
        poll(&request, 1, -1);
      } else if (errno != EINTR) {
        return last_error();
      }
    }
  }
  return {};
}

/// A full disk may show only when the data is forced out to it.
std::error_code write_through(const fs::path& file, int flags, const Pieces& parts) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | flags, DEFFILEMODE);
  if (descriptor < 0) return last_error();
  std::error_code error = write_all(descriptor, parts);
  if (!error && fsync(descriptor) != 0 && errno != EINVAL) error = last_error();
  return close(descriptor) == 0 || error ? error : last_error();
}

fs::path scratch_beside(const fs::path& file) {
  static std::atomic<int> writes = 0;
  return fmt::format("{}.{}-{}.part", file.string(), getpid(), ++writes);
}

std::error_code replace_file(const fs::path& file, const Pieces& parts) {
  const fs::path scratch = scratch_beside(file);
  std::error_code error = write_through(scratch, O_CREAT | O_TRUNC, parts);
  std::error_code ignored;
  if (fs::exists(file, ignored)) fs::permissions(scratch, fs::status(file, ignored).permissions(), ignored);
  if (!error) fs::rename(scratch, file, error);
  fs::remove(scratch, ignored);
  // A file that is mounted into a container, or is another user's in /tmp, can be written but not replaced.
  const bool is_pinned =
      error == std::errc::device_or_resource_busy || error == std::errc::operation_not_permitted;
  return is_pinned ? write_through(file, O_TRUNC, parts) : error;
}

Destination writable_destination(const fs::path& file) {
  Destination destination = destination_of(file);
  std::error_code ignored;
  if (file.empty()) throw Error("the name of a file to write is empty");
  if (fs::is_directory(file, ignored)) fail_to_write(file, "it is a folder");
  if (destination.kind == Destination::Kind::descriptor) {
    const int flags = fcntl(destination.descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) fail_to_write(file, "it is not open for writing");
  } else if (fs::is_socket(file, ignored)) {
    fail_to_write(file, "it is a socket");
  } else if (access(file.c_str(), W_OK) != 0 &&
             (errno != ENOENT || destination.kind != Destination::Kind::file)) {
    fail_to_write(file, last_error().message());
  }
  return destination;
}

void refuse_workbook(const fs::path& file) {
  if (is_workbook(file)) {
    throw Error(file.string() + ": workbooks are not written; name a .csv file, which spreadsheets open");
  }
}

}  // namespace

void require_writable(const fs::path& file) {
  refuse_workbook(file);
  const Destination destination = writable_destination(file);
  if (destination.kind != Destination::Kind::file) return;
  const fs::path scratch = scratch_beside(destination.path);
  const std::error_code error = write_through(scratch, O_CREAT | O_TRUNC, {"\n"});
  std::error_code ignored;
  fs::remove(scratch, ignored);
  if (error) fail_to_write(file, error.message());
}

void require_fitting_name(const fs::path& file, Content content) {
  const bool is_report = content == Content::report;
  if (!is_report) refuse_workbook(file);
  const std::string extension = extension_of(file);
  const bool names_result = extension == ".json" || extension == ".csv";
  const bool names_report = extension == ".html" || extension == ".htm";
  const bool names_format = is_workbook(file) || std::ranges::count(kFormatExtensions, extension) > 0;
  if (!names_format || (is_report ? names_report : names_result)) return;
  throw Error(
      fmt::format("{}: a {} is not written as {}. Name a .json or .csv file for a result, and an .html "
                  "file for a report{}",
                  file.string(), is_report ? "report" : "result", extension,
                  extension == ".pdf" ? ", which a browser can print as PDF" : ""));
}

void write_file(const fs::path& file, std::string_view text) { write_file_in_parts(file, {text}); }

void write_file_in_parts(const fs::path& file, const Pieces& parts) {
  const Destination destination = writable_destination(file);
  std::error_code error;
  if (destination.kind == Destination::Kind::file) {
    error = replace_file(destination.path, parts);
  } else {
    std::fflush(stdout);  // What was printed first may go to the same place.
    error = destination.kind == Destination::Kind::descriptor
                ? write_all(destination.descriptor, parts)
                : write_through(destination.path, O_APPEND, parts);
  }
  if (error) fail_to_write(file, error.message());
}

}  // namespace biperp::io
