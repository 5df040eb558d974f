#include "io/bip/statements.hpp"

#include <algorithm>
#include <functional>
#include <iterator>

#include "math/util/linear.hpp"

namespace biperp::io {
namespace {

bool is_sign(const Token& token) { return token.is("+") || token.is("-"); }

bool is_heading(const Token& token) { return token.is("leader") || token.is("follower"); }

bool is_infix(const Token& token) {
  return token.is_relation() || token.is("*") || token.is("/") || token.is("^") || token.is(",") ||
         token.is("in");
}

bool opens_statement(const Token& token) {
  return token.kind == Token::Kind::name && is_keyword(token.text) && !is_infix(token) && !token.is("inf");
}

bool has_relation(const Statement& tokens) { return std::ranges::any_of(tokens, &Token::is_relation); }

bool is_complete(const Statement& tokens) { return opens_statement(tokens.front()) || has_relation(tokens); }

/// Joins lines where the text leaves no doubt: within brackets, and next to an operator.
std::vector<Statement> logical_lines(const Source& source) {
  std::vector<Statement> lines;
  int depth = 0;
  bool needs_more = false;
  for (Token& token : tokenize(source)) {
    const bool continues = !opens_statement(token) && (depth > 0 || needs_more || is_infix(token));
    if (lines.empty() || (token.indent >= 0 && !continues)) {
      lines.emplace_back();
      depth = 0;
    }
    if (token.is("(") || token.is("[")) ++depth;
    if (token.is(")") || token.is("]")) --depth;
    lines.back().push_back(std::move(token));
    const Token& last = lines.back().back();
    needs_more = !is_heading(lines.back().front()) &&
                 (is_sign(last) || is_infix(last) || last.is(":") || opens_statement(last));
  }
  return lines;
}

[[noreturn]] void fail_unclear(const Source& source, const Statement& line) {
  source.fail(
      line.front().place,
      "this line could end the statement above or begin a new row; to go on, put the sign at the end of "
      "the line before, and to begin a row, indent it as far as the last and its later lines further");
}

/// Signed lines from `first` up to `last` follow a complete statement, and only the last has a relation.
/// Returns the one with which a new row starts.
int start_of_row(const Source& source, const std::vector<Statement>& lines, int first, int last, int indent) {
  const auto is_deeper = [](const Statement& line, int than) { return line.front().indent > than; };
  int start = first;
  while (start < last && is_deeper(lines[start], indent)) ++start;
  bool is_clear = start == first || !is_deeper(lines[start], indent);
  for (int next = start + 1; next <= last; ++next) {
    is_clear &= is_deeper(lines[next], lines[start].front().indent);
  }
  if (!is_clear) fail_unclear(source, lines[first]);
  return start;
}

/// Whether a signed line with a relation finishes a range that the row above began, as in "1 <= x" and
/// "+ y <= 3". It must be indented further. If the row began with variables, either reading is likely.
bool finishes_range(const Source& source, const Statement& row, const Statement& line) {
  const auto relation = std::ranges::find_if(row, &Token::is_relation);
  if (opens_statement(row.front()) || line.front().indent <= row.front().indent ||
      std::ranges::count_if(row, &Token::is_relation) != 1 || relation->is("complements") ||
      std::ranges::find_if(line, &Token::is_relation)->text != relation->text) {
    return false;
  }
  const auto body = row.begin() + (row[1].is(":") ? 2 : 0);
  if (std::any_of(body, relation, std::mem_fn(&Token::is_name))) fail_unclear(source, line);
  return true;
}

}  // namespace

std::vector<Statement> split_statements(const Source& source) {
  std::vector<Statement> lines = logical_lines(source);
  const auto is_signed = [&lines](int line) { return line < count(lines) && is_sign(lines[line].front()); };
  std::vector<Statement> statements;
  for (int line = 0; line < count(lines);) {
    Statement statement = std::move(lines[line++]);
    const auto absorb = [&] { std::ranges::move(lines[line++], std::back_inserter(statement)); };
    for (bool complete = is_complete(statement); !complete && is_signed(line); absorb()) {
      complete = has_relation(lines[line]);
    }
    int end = line;
    while (is_signed(end) && !has_relation(lines[end])) ++end;
    if (is_signed(end) && finishes_range(source, statement, lines[end])) {
      ++end;
    } else if (is_signed(end)) {
      end = start_of_row(source, lines, line, end, statement.front().indent);
    }
    while (line < end) absorb();

    const std::string_view last = statement.back().place;
    statement.push_back({Token::Kind::end, "", last.substr(last.size())});
    statements.push_back(std::move(statement));
  }
  return statements;
}

}  // namespace biperp::io
