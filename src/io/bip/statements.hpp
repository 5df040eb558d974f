// This groups the tokens of a .bip text into statements, by their lines and indentation.
#pragma once

#include <vector>

#include "io/bip/lexer.hpp"

namespace biperp::io {

/// Its last token is an `end`.
using Statement = std::vector<Token>;

/// Decides where each statement ends. docs/language.md gives the rules; a layout that could be read in two
/// ways is an error.
std::vector<Statement> split_statements(const Source& source);

}  // namespace biperp::io
