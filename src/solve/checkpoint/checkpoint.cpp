#include "solve/checkpoint/checkpoint.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

#include "biperp/error.hpp"
#include "io/files/files.hpp"
#include "io/text/words.hpp"
#include "solve/checkpoint/fingerprint.hpp"
#include "solve/checkpoint/format1.hpp"

namespace biperp::storage {
namespace {

static_assert(std::endian::native == std::endian::little, "packed nodes are written as they are in memory");

constexpr std::string_view kSignature = "biperp checkpoint ";
constexpr std::size_t kLongestHeading = 100;

[[noreturn]] void fail_as_damaged() { throw Error("this checkpoint is damaged or cut off"); }

}  // namespace

void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      const Checkpoint& checkpoint) {
  const std::string head = encode(checkpoint);
  const std::string size = std::to_string(head.size());
  std::vector<std::string_view> parts{fingerprint, size, head};
  for (const SearchSnapshot& search : checkpoint.searches) parts.emplace_back(search.batch.open.bytes);
  const std::string heading = fmt::format("{}2 {} {} {}\n", kSignature, fingerprint, size, digest_of(parts));
  parts.erase(parts.begin());
  parts.front() = heading;
  io::write_file_in_parts(file, parts);
}

Checkpoint parse_checkpoint(std::string bytes, const Model& model, const SolveContext& context,
                            const std::function<void(const std::string&)>& warn) {
  if (!bytes.starts_with(kSignature)) throw Error("this is not a checkpoint of biperp");
  const std::size_t end = bytes.find('\n');
  if (end > kLongestHeading) fail_as_damaged();
  const std::string heading = bytes.substr(kSignature.size(), end - kSignature.size());
  const std::vector<std::string_view> words = io::split_words(heading);
  if (!words.empty() && words[0] != "1" && words[0] != "2") {
    throw Error(
        fmt::format("this checkpoint has the format {}, and this version of biperp reads only 1 and 2",
                    io::in_quotes(words[0])));
  }
  bytes.erase(0, end + 1);
  if (count(words) != 4 || words[3] != digest_of({words[1], words[2], bytes})) fail_as_damaged();
  const bool is_format1 = words[0] == "1";
  if (words[1] != (is_format1 ? format1_fingerprint_of : fingerprint_of)(model.program())) {
    throw Error("this checkpoint is of another model");
  }

  const std::string head = bytes.substr(0, std::strtoull(words[2].data(), nullptr, 10));
  bytes.erase(0, head.size());
  if (!is_format1) return decode_checkpoint(head, std::move(bytes));
  Checkpoint checkpoint;
  if (head.empty()) return checkpoint;
  if (auto search = decode_format1_search(head, std::move(bytes), model, context)) {
    checkpoint.techniques = search->input.techniques;
    checkpoint.searches.push_back(std::move(*search));
  } else if (warn) {
    warn(
        "the search starts afresh, since the version that stored it lost one of the leader's costs beside "
        "the largest");
  }
  return checkpoint;
}

}  // namespace biperp::storage
