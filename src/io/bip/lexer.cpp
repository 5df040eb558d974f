#include "io/bip/lexer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "biperp/error.hpp"
#include "io/bip/indexing.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

/// The longer of two that start alike comes first.
constexpr auto kSymbols = std::to_array<Spelling>({
    {"<=", "<="}, {">=", ">="}, {"==", "="}, {"**", "^"},          {"=<", "<="}, {"=>", ">="}, {"=", "="},
    {"+", "+"},   {"-", "-"},   {"*", "*"},  {"/", "/"},           {"^", "^"},   {"(", "("},   {")", ")"},
    {"[", "["},   {"]", "]"},   {",", ","},  {":", ":"},           {"≤", "<="},  {"≥", ">="},  {"−", "-"},
    {"–", "-"},   {"·", "*"},   {"×", "*"},  {"⊥", "complements"}, {"∞", "inf"}, {"∈", "in"},  {"⩽", "<="},
    {"⩾", ">="},  {"≦", "<="},  {"≧", ">="}, {"⟂", "complements"}, {"⋅", "*"},   {"∗", "*"},   {"‐", "-"},
});

constexpr auto kKeywords =
    std::to_array<std::string_view>({"leader", "follower", "var", "minimize", "minimise", "maximize",
                                     "maximise", "complements", "in", "inf"});

const Spelling* symbol_at(std::string_view text) {
  const auto* found = std::ranges::find_if(
      kSymbols, [text](const Spelling& symbol) { return text.starts_with(symbol.first); });
  return found == kSymbols.end() ? nullptr : found;
}

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

bool starts_name(std::string_view text) {
  const auto byte = static_cast<unsigned char>(text.front());
  const bool is_letter = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
  return is_letter || (byte > '\x7F' && symbol_at(text) == nullptr);
}

/// The length of the name at the start of the text, with any indices that are closed on the same line.
std::size_t name_length(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() &&
         (starts_name(text.substr(size)) || (size > 0 && (is_digit(text[size]) || text[size] == '.')))) {
    ++size;
  }
  if (size == 0 || is_keyword(text.substr(0, size))) return size;
  while (text.substr(size).starts_with('[')) {
    const std::size_t close = text.find_first_of("[]#\"\n", size + 1);
    if (close == std::string_view::npos || text[close] != ']') break;
    size = close + 1;
  }
  return size;
}

std::size_t number_length(std::string_view text) {
  const auto skip = [text](std::size_t from, const char* set) {
    return std::min(text.find_first_not_of(set, from), text.size());
  };
  const std::size_t mantissa = skip(0, "0123456789.");
  if (skip(mantissa, "eE") != mantissa + 1) return mantissa;
  constexpr std::string_view kMinus = "−";
  const std::size_t digits = text.substr(mantissa + 1).starts_with(kMinus)
                                 ? mantissa + 1 + kMinus.size()
                                 : std::min(skip(mantissa + 1, "+-"), mantissa + 2);
  const std::size_t end = skip(digits, "0123456789");
  return end > digits ? end : mantissa;
}

/// A quote inside a quoted name is doubled.
Token quoted_name(const Source& source, std::string_view text) {
  std::size_t close = text.find('"', 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\"")) {
    close = text.find('"', close + 2);
  }
  if (close == std::string_view::npos) source.fail(text, "this quote is not closed on its line");
  return {Token::Kind::quoted_name, replaced(text.substr(1, close - 1), "\"\"", "\""),
          text.substr(0, close + 1)};
}

/// `earlier` has the tokens before it on its line.
Token next_token(const Source& source, std::string_view text, std::span<const Token> earlier) {
  if (text.front() == '"') return quoted_name(source, text);
  if (const Spelling* symbol = symbol_at(text)) {
    return {Token::Kind::symbol, std::string(symbol->second), text.substr(0, symbol->first.size())};
  }
  if (const std::string_view name = text.substr(0, name_length(text)); !name.empty()) {
    return {Token::Kind::name, replaced(replaced(name, " ", ""), "\t", ""), name};
  }
  if (text.starts_with("...")) source.fail(text, with_indexing_advice("'...' is not read"));
  if (is_digit(text.front()) || text.front() == '.') {
    const std::string_view number = text.substr(0, number_length(text));
    return {Token::Kind::number, with_plain_minus(number), number};
  }
  if (text.front() == '<' || text.front() == '>') {
    source.fail(text, std::string("a strict inequality is not allowed; write ") + text.front() + "=");
  }
  if (printable(text.substr(0, 1)) != text.substr(0, 1)) {
    source.fail(text, "unexpected control character, of code " + std::to_string(text.front()));
  }
  const std::string cause = "unexpected character " + in_quotes(text.substr(0, 1));
  source.fail(text, text.front() == '{' || looks_indexed(earlier) ? with_indexing_advice(cause) : cause);
}

}  // namespace

bool Token::is(std::string_view word) const {
  return text.size() == word.size() &&
         (kind == Kind::symbol ? text == word : kind == Kind::name && lowercase(text) == word);
}

std::vector<Token> tokenize(const Source& source) {
  constexpr int kTabWidth = 8;
  std::vector<Token> tokens;
  for (const std::string_view line : source.lines()) {
    std::string_view rest = trimmed(line);
    const std::size_t first = tokens.size();
    int indent = 0;
    for (const char space : line.substr(0, rest.data() - line.data())) {
      indent += space == '\t' ? kTabWidth : 1;
    }
    for (; !rest.empty() && rest.front() != '#'; rest = trimmed(rest.substr(tokens.back().place.size()))) {
      tokens.push_back(next_token(source, rest, std::span(tokens).subspan(first)));
      tokens.back().indent = std::exchange(indent, -1);
    }
  }
  return tokens;
}

bool is_keyword(std::string_view word) {
  return std::ranges::find(kKeywords, lowercase(word)) != kKeywords.end();
}

std::string spelled(const std::string& name) {
  if (printable(name) != name) {
    throw Error("it cannot hold the control character in the name " + in_quotes(name));
  }
  const bool is_plain = name_length(name) == name.size() && !is_keyword(name) &&
                        name.find(' ') == std::string::npos &&
                        !has_index_range({Token::Kind::name, name, name});
  return is_plain ? name : '"' + replaced(name, "\"", "\"\"") + '"';
}

}  // namespace biperp::io
