// This splits .bip text into tokens. They point into the source, which must outlive them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace biperp::io {

struct Token {
  enum class Kind { name, quoted_name, number, symbol, end };

  Kind kind;
  std::string text;        ///< A name without its quotes or inner spaces; a symbol in ASCII.
  std::string_view place;  ///< In the source.
  int indent = -1;         ///< If it is the first on its line, its column.

  bool is_name() const { return kind == Kind::name || kind == Kind::quoted_name; }

  /// Whether it is this symbol, or this keyword in any case.
  bool is(std::string_view word) const;
  bool is_relation() const { return is("<=") || is(">=") || is("=") || is("complements"); }
};

/// The tokens of a .bip text, without comments.
std::vector<Token> tokenize(const Source& source);

/// Whether a bare word would be read as part of the language, and not as a name.
bool is_keyword(std::string_view word);

/// The name as it must be written: in quotes if it has to be.
std::string spelled(const std::string& name);

}  // namespace biperp::io
