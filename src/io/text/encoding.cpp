#include "io/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>

#include "biperp/error.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

using namespace std::string_view_literals;

struct Conversion {
  std::string text;  ///< Up to the first byte that is not in the encoding.
  bool is_complete = false;
};

/// Returns nothing if the system does not know the encoding.
std::optional<Conversion> to_utf8(std::string bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv(converter, nullptr, nullptr, &out, &out_left);  // Some hold a letter back, in case an accent follows.
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return Conversion{std::move(text), in_left == 0};
}

std::optional<std::string> try_encoding(std::string_view bytes, const std::string& encoding) {
  std::optional<Conversion> conversion = to_utf8(std::string(bytes), encoding);
  return conversion && conversion->is_complete ? std::optional(std::move(conversion->text)) : std::nullopt;
}

/// The encoding that a byte-order mark shows, or nothing.
std::string marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  return bytes.starts_with("\xFE\xFF") ? "UTF-16BE" : "";
}

/// Without a mark, UTF-16 shows by the zero half of its first character.
std::string likely_encoding(std::string_view bytes) {
  if (std::string marked = marked_encoding(bytes); !marked.empty()) return marked;
  if (bytes.size() > 1 && bytes[1] == '\0') return "UTF-16LE";
  return bytes.starts_with('\0') ? "UTF-16BE" : "UTF-8";
}

/// The name that iconv has for it. A suffix such as //IGNORE would drop characters, and is refused.
std::string iconv_name(const std::string& encoding) {
  const std::string hyphenated = replaced(lowercase(encoding), "_", "-");
  const std::string joined = replaced(hyphenated, "-", "");
  if (joined == "utf8sig") return "UTF-8";
  if (joined == "macroman") return "MACINTOSH";
  const bool is_a_name = !trimmed(joined).empty() && encoding.find_first_of("/,") == std::string::npos;
  for (const std::string& name : {encoding, hyphenated, joined}) {
    if (is_a_name && to_utf8("", name)) return name;
  }
  throw Error(fmt::format("the encoding {} is not known; examples are utf-8, cp1250, cp1251, gbk and cp932",
                          in_quotes(encoding)));
}

Decoded decode_by_guess(std::string_view bytes) {
  if (std::optional<std::string> text = try_encoding(bytes, likely_encoding(bytes))) {
    return {std::move(*text), ""};
  }
  std::optional<std::string> text = try_encoding(bytes, "WINDOWS-1252");
  if (!text) text = try_encoding(bytes, "ISO-8859-1");
  return {text.value_or(std::string(bytes)),
          "it is not UTF-8, so its encoding was guessed to be Windows-1252; if names look wrong, save it as "
          "UTF-8, or name its encoding to the command, as in --encoding cp1250"};
}

Decoded decode_as(std::string_view bytes, const std::string& encoding) {
  const std::string name = iconv_name(encoding);
  const std::string marked = marked_encoding(bytes);
  Conversion conversion = to_utf8(std::string(bytes), marked.empty() ? name : marked).value_or(Conversion{});
  if (!conversion.is_complete) {
    throw Error(fmt::format("line {} is not text in the encoding {}",
                            1 + std::ranges::count(conversion.text, '\n'),
                            marked.empty() ? encoding : marked + ", which the file's byte-order mark shows"));
  }
  std::string note;
  if (!marked.empty() && try_encoding(bytes, name) != conversion.text &&
      !lowercase(name).starts_with("utf")) {
    note = fmt::format("its byte-order mark shows {}, so the encoding {} is ignored", marked, encoding);
  } else if (marked.empty() && conversion.text != bytes &&
             try_encoding(bytes, likely_encoding(bytes)) == bytes) {
    note = fmt::format("it is read in the encoding {}, but it looks like UTF-8", encoding);
  }
  return {std::move(conversion.text), note};
}

}  // namespace

Decoded decode(std::string_view bytes, const std::string& encoding) {
  Decoded result = encoding.empty() ? decode_by_guess(bytes) : decode_as(bytes, encoding);
  std::string& text = result.text;
  for (const std::string_view invisible : {"\uFEFF"sv, "\u200B"sv, "\x1A"sv}) {
    text = replaced(text, invisible, "");
  }
  for (const std::string_view space : {"\u00A0"sv, "\u2002"sv, "\u2003"sv, "\u2009"sv, "\u202F"sv}) {
    text = replaced(text, space, " ");
  }
  text = replaced(replaced(text, "\r\n", "\n"), "\r", "\n");
  return result;
}

}  // namespace biperp::io
