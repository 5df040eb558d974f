// Other modelling languages have sets, parameters and sums. This tells them in a statement that has an error,
// so that the message can say where to build such a model. The words themselves stay free for variables.
#pragma once

#include <span>
#include <string>

#include "io/bip/lexer.hpp"
#include "model/program.hpp"

namespace biperp::io {

/// Whether it is a name without quotes that has a range for an index, as in x[1..24] or x[t in T].
bool has_index_range(const Token& token);

/// Whether the tokens have a range of indices, or use a word such as sum, set or param as no variable can.
bool looks_indexed(std::span<const Token> tokens);

/// Whether a name that is not declared seems to be such a word, or to index a whole family of variables.
bool seems_indexed(const Token& undeclared, const Program& program);

/// The cause, and then the advice.
std::string with_indexing_advice(const std::string& cause);

}  // namespace biperp::io
