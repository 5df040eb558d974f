#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "io/bip/indexing.hpp"
#include "io/bip/parser.hpp"
#include "io/formats.hpp"
#include "io/text/unicode.hpp"
#include "io/text/warning_list.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

constexpr const char* kSecondLeaderObjective =
    "the leader already has an objective. If this one is the follower's, put the heading 'follower' above it";

constexpr const char* kSeveralFollowers =
    "Followers that interact, such as firms in one market, are in a Nash equilibrium. Under one heading, "
    "replace the objectives by a complementarity condition for each variable, with the derivative of its "
    "owner's cost, or of minus its profit. So 'maximize (a - q1 - q2) * q1' becomes "
    "'q1 complements 2 q1 + q2 - a'. Add the objectives only if no follower uses another's variables; "
    "otherwise their sum is a cartel's objective (docs/language.md, Several followers)";

struct Declaration {
  bool is_integer = false;
  std::optional<double> lower;
  std::optional<double> upper;
  Transcript::Sides written;
};

/// Reads one of:  integer,  binary,  >= a,  <= b,  = a,  in [a, b].
void read_attribute(Parser& parser, Declaration& declaration) {
  const Token& start = parser.peek();
  const auto set = [&](bool is_lower, bool is_upper, double value) {
    if ((is_lower && declaration.lower) || (is_upper && declaration.upper)) {
      parser.fail(start, "the variable already has this bound");
    }
    const Formula formula = parser.take_formula();
    if (is_lower) std::tie(declaration.lower, declaration.written.lower) = std::pair(value, formula);
    if (is_upper) std::tie(declaration.upper, declaration.written.upper) = std::pair(value, formula);
  };
  if (parser.accept("integer")) {
    declaration.is_integer = true;
  } else if (parser.accept("binary")) {
    declaration.is_integer = true;
    set(true, false, 0);
    set(false, true, 1);
    declaration.written.upper = {{Operation::Kind::number, start.place, "1"}};
  } else if (parser.accept("in")) {
    parser.expect("[");
    set(true, false, parser.constant());
    parser.expect(",");
    set(false, true, parser.constant());
    parser.expect("]");
  } else if (parser.accept(">=") || parser.accept("<=") || parser.accept("=")) {
    set(!start.is("<="), !start.is(">="), parser.constant());
  } else if (start.is("[")) {
    parser.fail(start, "an index is closed by ']' on its line, and a range of values follows 'in'");
  } else {
    parser.fail_expecting("'integer', 'binary', '>=', '<=', 'in [a, b]' or the end of the declaration");
  }
}

void read_declaration(Parser& parser, Model& model, Transcript* transcript, WarningList& warnings) {
  std::vector<const Token*> names{&parser.expect_name("a variable")};
  while (parser.accept(",")) names.push_back(&parser.expect_name("a variable"));
  Declaration declaration;
  while (parser.peek().kind != Token::Kind::end) {
    read_attribute(parser, declaration);
    parser.accept(",");
  }
  const auto add = declaration.is_integer ? &Model::add_integer : &Model::add_variable;
  for (const Token* name : names) {
    parser.at(*name, [&] {
      (model.*add)(parser.level(), name->text, declaration.lower.value_or(-kInfinity),
                   declaration.upper.value_or(kInfinity));
    });
    if (transcript != nullptr) transcript->bounds.push_back(declaration.written);
    if (!has_index_range(*name)) continue;
    warnings.add(name->place,
                 "is one variable, since a .bip file has no ranges of indices. Build an indexed model "
                 "in Python (docs/python.md), or put the name in double quotes if one is meant");
  }
}

bool accept_zero(Parser& parser, int ahead, std::string_view relation) {
  const bool is_there = parser.peek(ahead).kind == Token::Kind::number && parser.peek(ahead).text == "0" &&
                        parser.peek(1 - ahead).is(relation);
  for (int token = 0; is_there && token < 2; ++token) parser.take();
  return is_there;
}

/// y complements F;  or as in a paper,  0 <= y complements F >= 0,  if those are the bounds of y.
void read_pair(Parser& parser, Model& model, const std::string& name, Transcript* transcript) {
  const bool has_signs = accept_zero(parser, 0, "<=");
  const Token& start = parser.expect_name("a variable");
  const Variable variable = parser.variable(start);
  parser.expect("complements");
  const Expression function = parser.sum();
  if (has_signs && !accept_zero(parser, 1, ">=")) parser.fail_expecting("'>= 0'");
  if (parser.peek().is_relation()) {
    parser.fail(parser.peek(), "a pair takes its signs from its variable's bounds; leave this out");
  }
  parser.expect_end();
  const Column& column = model.program().columns[variable.index()];
  if (has_signs && (column.lower != 0 || column.upper < kInfinity)) {
    parser.fail(start, "a pair takes its signs from its variable's bounds; for these, declare it as '>= 0'");
  }
  parser.at(start, [&] { model.add_pair(parser.level(), variable, function, name); });
  if (transcript != nullptr) transcript->functions.push_back(parser.take_formula());
}

Constraint relate(const Expression& left, const Token& relation, const Expression& right) {
  if (relation.is("=")) return left == right;
  return relation.is("<=") ? left <= right : left >= right;
}

/// A chain between two numbers is one ranged row. Any other is a row for each link: name[1], name[2], ...
void read_rows(Parser& parser, Model& model, const std::string& name, const Token& start,
               Transcript* transcript) {
  std::vector<Expression> sides{parser.sum()};
  std::vector<Formula> formulas{parser.take_formula()};
  const Token& relation = parser.peek();
  if (!relation.is_relation()) parser.fail_expecting("an operator, '<=', '>=', '=' or 'complements'");
  while (parser.peek().is_relation()) {
    if (parser.peek().is("complements")) {
      parser.fail(
          parser.peek(),
          "a pair is one variable, 'complements' and a function; the variable's bounds give the signs");
    }
    if (parser.peek().text != relation.text) {
      parser.fail(parser.peek(), "the relations in a chain must all be the same");
    }
    parser.take();
    sides.push_back(parser.sum());
    formulas.push_back(parser.take_formula());
  }
  parser.expect_end();

  const auto add = [&](const Constraint& row, const std::string& label, Formula body,
                       Transcript::Sides range) {
    parser.at(start, [&] { model.add_row(parser.level(), row, label); });
    if (transcript == nullptr) return;
    transcript->rows.push_back(std::move(body));
    transcript->row_ranges.push_back(std::move(range));
  };
  if (count(sides) == 3 && !relation.is("=") && sides[0].degree() + sides[2].degree() == 0) {
    const int low = relation.is("<=") ? 0 : 2;
    add({sides[low].constant(), sides[1], sides[2 - low].constant()}, name, formulas[1],
        {formulas[low], formulas[2 - low]});
    return;
  }
  for (int link = 1; link < count(sides); ++link) {
    const std::string suffix = name.empty() || count(sides) == 2 ? "" : "[" + std::to_string(link) + "]";
    Formula difference = formulas[link - 1];
    difference.insert(difference.end(), formulas[link].begin(), formulas[link].end());
    difference.push_back({Operation::Kind::subtract, relation.place, ""});
    add(relate(sides[link - 1], relation, sides[link]), name + suffix, std::move(difference), {});
  }
}

class BipReader {
 public:
  BipReader(const Source& source, Transcript* transcript)
      : source_(source), transcript_(transcript), statements_(split_statements(source)), warnings_(source) {}

  /// Declarations come first, and the leader's statements last, so that any name can be used anywhere.
  Model read() {
    for (const Statement& statement : statements_) declare(statement);
    if (!level_) source_.fail("there is no model here: it starts with the heading 'leader'");
    match_accents();
    warn_of_names_in_numbers();
    for (const Level level : {Level::follower, Level::third, Level::leader}) {
      for (Parser& parser : pending_) {
        if (parser.level() == level) define(parser);
      }
    }
    return with_warnings(std::move(model_), warnings_.texts());
  }

 private:
  void declare(const Statement& statement) {
    Parser parser(source_, statement, model_, level_.value_or(Level::leader), transcript_ != nullptr);
    if (parser.peek().is("leader") || parser.peek().is("follower")) {
      read_heading(parser);
    } else if (!level_) {
      parser.fail_expecting("the heading 'leader'");
    } else if (parser.accept("var")) {
      read_declaration(parser, model_, transcript_, warnings_);
    } else {
      pending_.push_back(parser);
    }
  }

  /// An accent may be composed in a variable's declaration and decomposed in a use, or the reverse.
  void match_accents() {
    const auto is_ascii = [](const std::string& name) {
      return std::ranges::none_of(name, continues_character);
    };
    std::unordered_map<std::string, std::string> declared;
    for (const Column& column : model_.program().columns) {
      if (!is_ascii(column.name)) declared.emplace(decomposed(column.name), column.name);
    }
    if (declared.empty()) return;
    for (Statement& statement : statements_) {
      for (int k = 0; k + 1 < count(statement); ++k) {
        Token& token = statement[k];
        const bool names_row =
            statement[k + 1].is(":") || (k > 1 && statement[k - 2].is("dual") && statement[k - 1].is("("));
        if (!token.is_name() || names_row || is_ascii(token.text)) continue;
        const auto found = declared.find(decomposed(token.text));
        if (found == declared.end() || found->second == token.text) continue;
        if (model_.find(token.text)) {
          warnings_.add(
              token.place,
              "looks like an earlier variable, but is another: its accents are encoded differently");
        } else {
          token.text = found->second;
        }
      }
    }
  }

  /// 2e1 is 20 even if there is a variable e1, and 2e-3 is 0.002 even if there is an e.
  void warn_of_names_in_numbers() {
    for (const Statement& statement : statements_) {
      if (statement.front().is("var")) continue;
      for (const Token& token : statement) {
        const std::size_t letter =
            token.kind == Token::Kind::number ? token.text.find_first_of("eE") : std::string::npos;
        if (letter == std::string::npos) continue;
        if (!model_.find(token.text.substr(letter, token.text.find_first_of("+-") - letter))) continue;
        warnings_.add(token.place,
                      "is read as a number with an exponent. If it is a number times a variable, put a space "
                      "between them");
      }
    }
  }

  void read_heading(Parser& parser) {
    const Token& heading = parser.take();
    parser.accept(":");
    if (parser.peek().kind != Token::Kind::end) {
      parser.fail(parser.peek(), "a heading stands alone on its line");
    }
    if (heading.is("leader") && std::exchange(has_leader_, true)) {
      parser.fail(heading, "there is already a leader");
    }
    if (heading.is("follower") && ++followers_ > kThirdLevel) {
      parser.fail(heading, std::string("a model has three levels at most, and each heading opens one. ") +
                               kSeveralFollowers);
    }
    level_ = heading.is("leader") ? Level::leader : static_cast<Level>(followers_);
    model_.minimize(*level_, 0);
  }

  void define(Parser& parser) {
    const Token& start = parser.peek();
    const bool maximizes = parser.accept("maximize") || parser.accept("maximise");
    if (maximizes || parser.accept("minimize") || parser.accept("minimise")) {
      if (std::exchange(has_objective_[static_cast<int>(parser.level())], true)) {
        parser.fail(start, parser.level() == Level::leader
                               ? kSecondLeaderObjective
                               : fmt::format("this level already has an objective. {}", kSeveralFollowers));
      }
      parser.accept(":");
      const Expression objective = parser.sum();
      parser.expect_end();
      parser.at(start, [&] {
        (model_.*(maximizes ? &Model::maximize : &Model::minimize))(parser.level(), objective);
      });
      if (transcript_ != nullptr) {
        transcript_->objectives[static_cast<int>(parser.level())] = parser.take_formula();
      }
      return;
    }
    const std::string name = parser.peek(1).is(":") ? parser.expect_name("a row").text : "";
    if (&start != &parser.peek()) parser.expect(":");
    const int variable = parser.peek().text == "0" && parser.peek(1).is("<=") ? 2 : 0;
    if (parser.peek(variable).is_name() && parser.peek(variable + 1).is("complements")) {
      read_pair(parser, model_, name, transcript_);
    } else {
      read_rows(parser, model_, name, start, transcript_);
    }
  }

  const Source& source_;
  Transcript* transcript_;
  std::vector<Statement> statements_;
  WarningList warnings_;
  Model model_;
  std::vector<Parser> pending_;
  std::optional<Level> level_;
  bool has_leader_ = false;
  int followers_ = 0;
  std::array<bool, kThirdLevel + 1> has_objective_{};
};

}  // namespace

Model read_bip(const Source& source) { return BipReader(source, nullptr).read(); }

Model transcribe_bip(const Source& source, Transcript& transcript) {
  return BipReader(source, &transcript).read();
}

}  // namespace biperp::io
