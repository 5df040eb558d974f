#include "io/single_level/portable_name.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "io/text/words.hpp"

namespace biperp::io {

std::string portable(const std::string& name) {
  constexpr std::size_t kLongest = 200;
  constexpr auto kReserved = std::to_array<std::string_view>(
      {"bin",     "binaries", "binary",  "bound",    "bounds",   "end",     "free",     "gen",
       "general", "generals", "inf",     "infinity", "int",      "integer", "integers", "lazy",
       "max",     "maximize", "maximum", "min",      "minimize", "minimum", "nan",      "s.t.",
       "semi",    "semis",    "sos",     "st",       "st.",      "subject", "such",     "user"});
  std::string result = replaced(replaced(name.substr(0, kLongest), "[", "("), "]", ")");
  const auto is_foreign = [](unsigned char byte) {
    return byte > 'z' || (std::isalnum(byte) == 0 &&
                          std::string_view("_.,()").find(static_cast<char>(byte)) == std::string_view::npos);
  };
  std::ranges::replace_if(result, is_foreign, '_');
  const std::string word = lowercase(result);
  const bool reads_as_number =
      word.starts_with("inf") || word.starts_with("nan") || (std::isalpha(word[0]) == 0 && word[0] != '_');
  return reads_as_number || std::ranges::count(kReserved, word) > 0 ? "_" + result : result;
}

bool is_reserved_in_lp(const std::string& name) {
  const std::string word = lowercase(name);
  // CPLEX takes e, e1, e.1 and eels for exponents, but not energy or e(1).
  const bool reads_as_exponent =
      word == "e" || (word.starts_with('e') && word.find_first_of("0123456789.e", 1) == 1);
  return reads_as_exponent ||
         is_one_of(word, {"gencons", "ints", "maximise", "minimise", "pwl", "pwlobj", "scenario"});
}

bool is_reserved_in_mps(const std::string& name, bool has_sos) {
  // HiGHS takes these for a section's heading even on an indented line.
  const bool reads_as_section =
      is_one_of(lowercase(name), {"csection", "name", "objsense", "qcmatrix", "qsection"});
  return reads_as_section || name == "MARKER" || lowercase(name) == "'marker'" || name.starts_with('$') ||
         (has_sos && (name == "S1" || name == "S2"));
}

}  // namespace biperp::io
