// This parses JSON more strictly than the library does, and throws Error with the line and column.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "io/text/source.hpp"

namespace biperp::io {

/// The numerals under each key in the order of the text, with "" for a null. A key within an object follows
/// the outer key and a full stop, as in "A.values".
using JsonNumerals = std::map<std::string, std::vector<std::string>>;

/// The source's one JSON object. A key that is repeated is an error, as is deep nesting.
nlohmann::json parse_object(const Source& source, JsonNumerals* numerals = nullptr);

}  // namespace biperp::io
