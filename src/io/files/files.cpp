#include "io/files/files.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <memory>
#include <system_error>

#include "biperp/error.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

namespace fs = std::filesystem;

using Stream = std::unique_ptr<gzFile_s, int (*)(gzFile)>;

constexpr unsigned kChunk = 1U << 16U;

/// Deflate shrinks nothing by more than this.
constexpr std::size_t kMostCompression = 1032;

[[noreturn]] void fail(const fs::path& file, const std::string& cause) {
  throw Error(fmt::format("{}: cannot read this file: {}", file.string(), cause));
}

std::string system_cause() { return std::generic_category().message(errno); }

[[noreturn]] void fail_as_too_large(const fs::path& file, std::size_t most_bytes) {
  fail(file, fmt::format("it holds more than the limit of {} MB", most_bytes >> 20U));
}

/// Without `bytes`, only makes sure that it could be read.
void read_stream(const Stream& stream, const fs::path& file, std::size_t most_bytes, std::string* bytes) {
  if (!stream) fail(file, system_cause());
  std::string chunk(kChunk, '\0');
  std::size_t total = 0;
  for (int got = 0; (got = gzread(stream.get(), chunk.data(), kChunk)) > 0;) {
    total += got;
    if (total > most_bytes) fail_as_too_large(file, most_bytes);
    if (bytes != nullptr) bytes->append(chunk, 0, got);
  }
  int error = Z_OK;
  gzerror(stream.get(), &error);
  if (error != Z_OK) {
    fail(file, error == Z_ERRNO ? system_cause() : "its gzip data is damaged or cut off");
  }
}

}  // namespace

std::string read_file(const fs::path& file, std::size_t most_bytes) {
  std::error_code is_not_regular;
  const std::size_t size = fs::file_size(file, is_not_regular);
  const Stream stream(gzopen(file.c_str(), "rb"), gzclose);
  std::string bytes;
  if (stream && !is_not_regular) {
    if (size > most_bytes) fail_as_too_large(file, most_bytes);
    if (size > most_bytes / kMostCompression && gzdirect(stream.get()) == 0) {
      read_stream(stream, file, most_bytes, nullptr);
      gzrewind(stream.get());
    }
    bytes.reserve(size);
  }
  read_stream(stream, file, most_bytes, &bytes);
  return bytes;
}

std::string read_standard_input() {
  std::string bytes;
  read_stream(Stream(gzdopen(dup(STDIN_FILENO), "rb"), gzclose), "standard input", kLargestFile, &bytes);
  return bytes;
}

fs::path without_gz(const fs::path& file) {
  return extension_of(file) == ".gz" ? fs::path(file).replace_extension() : file;
}

bool is_workbook(const fs::path& file) {
  return extension_of(file).starts_with(".xls") || extension_of(file) == ".ods";
}

std::string extension_of(const fs::path& file) { return lowercase(file.extension().string()); }

}  // namespace biperp::io
