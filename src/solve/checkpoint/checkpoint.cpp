#include "solve/checkpoint/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <bit>
#include <utility>

#include "biperp/error.hpp"
#include "io/files/files.hpp"
#include "io/text/words.hpp"
#include "solve/checkpoint/codec.hpp"

namespace biperp::remote {
namespace {

static_assert(std::endian::native == std::endian::little, "packed nodes are written as they are in memory");

constexpr std::string_view kSignature = "biperp checkpoint ";
constexpr std::string_view kFormat = "1";
constexpr std::size_t kLongestHeading = 100;

/// CRC-32 and Adler-32. They detect accidents, not forgery.
std::string digest_of(std::initializer_list<std::string_view> parts) {
  uLong crc = 0;
  uLong adler = 1;
  for (const std::string_view part : parts) {
    if (part.empty()) continue;
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(part.data()), part.size());
    adler = adler32_z(adler, reinterpret_cast<const Bytef*>(part.data()), part.size());
  }
  return fmt::format("{:08x}{:08x}", crc, adler);
}

[[noreturn]] void fail_as_damaged() { throw Error("this checkpoint is damaged or cut off"); }

}  // namespace

std::string fingerprint_of(const Model& model) { return digest_of({encode(model)}); }

void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      std::optional<SearchSnapshot> snapshot) {
  const std::string nodes = snapshot ? std::exchange(snapshot->batch.open.bytes, {}) : "";
  const std::string problem = snapshot ? encode(std::move(*snapshot)) : "";
  const std::string size = std::to_string(problem.size());
  const std::string heading = fmt::format("{}{} {} {} {}\n", kSignature, kFormat, fingerprint, size,
                                          digest_of({fingerprint, size, problem, nodes}));
  io::write_file_in_parts(file, {heading, problem, nodes});
}

std::optional<SearchSnapshot> parse_checkpoint(std::string bytes, const std::string& fingerprint) {
  if (!bytes.starts_with(kSignature)) throw Error("this is not a checkpoint of biperp");
  const std::size_t end = bytes.find('\n');
  if (end > kLongestHeading) fail_as_damaged();
  const std::string heading = bytes.substr(kSignature.size(), end - kSignature.size());
  const std::vector<std::string_view> words = io::split_words(heading);
  if (!words.empty() && words[0] != kFormat) {
    throw Error(fmt::format("this checkpoint has the format {}, and this version of biperp reads only {}",
                            io::in_quotes(words[0]), kFormat));
  }
  bytes.erase(0, end + 1);
  if (count(words) != 4 || words[3] != digest_of({words[1], words[2], bytes})) fail_as_damaged();
  if (words[1] != fingerprint) throw Error("this checkpoint is of another model");
  if (bytes.empty()) return std::nullopt;

  const std::size_t size = std::strtoull(words[2].data(), nullptr, 10);
  SearchSnapshot snapshot = decode_snapshot(std::string_view(bytes).substr(0, size));
  snapshot.batch.open.bytes = std::move(bytes.erase(0, size));
  return snapshot;
}

}  // namespace biperp::remote
