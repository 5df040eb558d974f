// This converts the bytes of an input to UTF-8, on which all the readers work.
#pragma once

#include <string>
#include <string_view>

namespace biperp::io {

struct Decoded {
  std::string text;  ///< UTF-8 with \n line ends, no byte-order mark and no special spaces.
  std::string note;  ///< A clause on an encoding that is in doubt, or nothing.
};

/// A byte-order mark decides the encoding, and then the one that is named, as iconv or Python call it.
/// With neither, bytes that are not UTF-8 or UTF-16 are guessed to be Windows-1252.
/// Throws Error if the named encoding is unknown, or the bytes are not in it.
Decoded decode(std::string_view bytes, const std::string& encoding = "");

}  // namespace biperp::io
