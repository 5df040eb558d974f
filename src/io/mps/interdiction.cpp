#include "io/mps/interdiction.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text/unique_names.hpp"

namespace biperp::io {
namespace {

Transcript game_transcript(const Transcript& follower, const Auxiliary& auxiliary, bool follower_maximizes) {
  const int size = count(follower.bounds);
  const auto shifted = [size](Formula formula) {
    for (Operation& operation : formula) {
      operation.column += operation.kind == Operation::Kind::variable ? size : 0;
    }
    return formula;
  };
  Transcript game;
  game.bounds.assign(size, {{}, numeral_of("1")});
  game.bounds.insert(game.bounds.end(), follower.bounds.begin(), follower.bounds.end());
  game.rows.emplace_back();
  for (int j = 0; j < size; ++j) add_term(game.rows[0], numeral_at(auxiliary.interdiction_costs[j]), j);
  game.row_ranges.push_back({{}, numeral_at(auxiliary.interdiction_budget)});
  for (const Formula& row : follower.rows) game.rows.push_back(shifted(row));
  game.row_ranges.insert(game.row_ranges.end(), follower.row_ranges.begin(), follower.row_ranges.end());
  for (int j = 0; j < size; ++j) {
    add_term(game.rows.emplace_back(), follower.bounds[j].upper, j);
    add_term(game.rows.back(), numeral_of("1"), size + j);
    game.row_ranges.push_back({{}, follower.bounds[j].upper});
  }
  const Formula opposed = shifted(follower.objectives[kLeader]);
  game.objectives[kLeader] = follower_maximizes ? opposed : negated(opposed);
  return game;
}

}  // namespace

MpsModel interdiction_game(MpsModel follower, const Auxiliary& auxiliary, const Source& source) {
  const std::vector<Column>& columns = follower.program.columns;
  const int size = count(columns);
  if (size != count(auxiliary.interdiction_costs)) {
    source.fail(fmt::format("there are {} interdiction costs (IC), but the model has {} columns",
                            auxiliary.interdiction_costs.size(), size));
  }
  const auto shifted = [size](SparseVector terms, double factor) {
    for (Entry& entry : terms) entry = {entry.index + size, factor * entry.value};
    return terms;
  };
  UniqueNames column_names = UniqueNames::of(columns);
  UniqueNames row_names = UniqueNames::of(follower.program.rows);

  std::vector<double> costs;
  for (const std::string_view cost : auxiliary.interdiction_costs) costs.push_back(source.number(cost));

  Program program;
  program.reading_warnings = follower.program.reading_warnings;
  for (const Column& column : columns) {
    program.add({column_names.claim("interdict[" + column.name + "]"), kLeader, 0, 1, 1});
  }
  program.rows.push_back({row_names.claim("budget"), kLeader, to_sparse(costs), -kInfinity,
                          source.number(auxiliary.interdiction_budget)});
  for (const Row& row : follower.program.rows) {
    program.rows.push_back({row.name, kLeader, shifted(row.terms, 1), row.lower, row.upper});
  }
  for (int j = 0; j < size; ++j) {
    const double upper = columns[j].upper;
    if (std::isinf(upper)) {
      source.fail(fmt::format("interdiction needs an upper bound on '{}', and it has none", columns[j].name));
    }
    SparseVector terms{{j, upper}, {program.add(columns[j]), 1}};
    compress(terms);
    program.rows.push_back(
        {row_names.claim("allowed[" + columns[j].name + "]"), kLeader, terms, -kInfinity, upper});
  }
  const Objective& opposed = follower.program.objectives[kLeader];
  program.objectives[kLeader].linear = {shifted(opposed.linear.terms, -opposed.sign()),
                                        -opposed.sign() * opposed.linear.constant};
  for (int& column : follower.semicontinuous) column += size;
  for (int& row : follower.free_rows) ++row;
  if (follower.transcript) {
    follower.transcript = game_transcript(*follower.transcript, auxiliary, opposed.maximize);
  }
  follower.program = std::move(program);
  return follower;
}

}  // namespace biperp::io
