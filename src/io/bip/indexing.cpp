#include "io/bip/indexing.hpp"

#include <algorithm>
#include <cctype>

#include "io/text/words.hpp"

namespace biperp::io {
namespace {

bool is_indexing_word(std::string_view word) {
  return word.starts_with("∑") || word.starts_with("∀") || word == "…" ||
         is_one_of(lowercase(word), {"for", "forall", "foreach", "param", "parameter", "parameters", "params",
                                     "prod", "quicksum", "range", "set", "sets", "sum", "Σ"});
}

std::string_view stem_of(std::string_view name) { return name.substr(0, name.find('[')); }

}  // namespace

bool has_index_range(const Token& token) {
  if (token.kind != Token::Kind::name) return false;
  const std::string_view indices = token.place.substr(stem_of(token.place).size());
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"..", "…", " in ", "∈",
                                              "[0:", "[1:", ",0:", ",1:", " 0:", " 1:", "=0:", "=1:"},
      [indices](std::string_view sign) { return indices.find(sign) != std::string_view::npos; });
}

bool looks_indexed(std::span<const Token> tokens) {
  const auto is_operand = [](const Token& token) {
    return token.is("(") || (token.kind == Token::Kind::name && !is_keyword(token.text) &&
                             !token.is("integer") && !token.is("binary"));
  };
  // As in "var x(t)" and "param: cost = 3".
  if (tokens.size() > 3 && tokens[0].is("var") && tokens[2].is("(")) return true;
  if (tokens.size() > 2 && tokens[0].is("param") && tokens[1].is(":")) return true;
  for (std::size_t k = 0; k < tokens.size(); ++k) {
    if (has_index_range(tokens[k])) return true;
    if (tokens[k].kind != Token::Kind::name || k + 1 == tokens.size()) continue;
    if (is_indexing_word(stem_of(tokens[k].text)) && is_operand(tokens[k + 1])) return true;
    // As in "t in T" or "t in 1..24". Bounds follow "in" only in square brackets.
    if (!tokens[k + 1].is("in") || k + 2 == tokens.size()) continue;
    if (tokens[k + 2].kind == Token::Kind::name || tokens[k + 2].text.find("..") != std::string::npos) {
      return true;
    }
  }
  return false;
}

bool seems_indexed(const Token& undeclared, const Program& program) {
  if (undeclared.kind != Token::Kind::name) return false;
  const std::string_view name = undeclared.text;
  if (is_indexing_word(stem_of(name)) || name.starts_with("sum_")) return true;
  const std::string_view stem = stem_of(name);
  if (stem == name) return false;
  const auto relatives =
      std::ranges::count(program.columns, stem, [](const Column& it) { return stem_of(it.name); });
  const bool has_letter_for_index =
      name.size() == stem.size() + 3 && std::isalpha(static_cast<unsigned char>(name[stem.size() + 1])) != 0;
  return relatives == 1 || has_letter_for_index;
}

std::string with_indexing_advice(const std::string& cause) {
  return cause + (cause.ends_with('?') ? "" : ".") +
         " A .bip file has no sets, parameters, sums or ranges of indices: each variable and term is written "
         "out. Build an indexed model in Python, with the biperp package or with Pyomo (docs/python.md)";
}

}  // namespace biperp::io
