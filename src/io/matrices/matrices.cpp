#include "io/matrices/matrices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "biperp/error.hpp"

namespace biperp::io {
namespace {

SparseVector joined(SparseVector on_x, const SparseVector& on_y, int x_count) {
  for (const auto& [column, value] : on_y) on_x.push_back({x_count + column, value});
  return on_x;
}

[[noreturn]] void refuse(const std::string& what) { throw Error("it cannot hold " + what); }

void require_the_papers_class(const Program& program) {
  if (program.levels() > kThirdLevel) refuse("a third level");
  if (program.has_duals()) refuse("dual()");
  require_no_products(program);
  for (const Column& column : program.columns) {
    if (column.is_integer()) refuse(fmt::format("the integer variable '{}'", column.name));
  }
}

/// Sorts the columns into x and y. With no follower, y is the columns that have pairs.
class Splitter {
 public:
  explicit Splitter(const Program& program) : program_(program), pair_of_(program.columns.size(), -1) {
    for (int pair = 0; pair < count(program.pairs); ++pair) {
      const int column = program.pairs[pair].column;
      const int last = program.levels() - 1;
      if (program.pairs[pair].level != last || program.columns[column].level != last) {
        refuse(pair_label(program, PairIndex(pair)) + ": pairs and their variables must be the follower's");
      }
      if (pair_of_[column] >= 0) refuse(fmt::format("two pairs of '{}'", program.columns[column].name));
      pair_of_[column] = pair;
    }
    std::array<int, 2> sizes{};
    for (int column = 0; column < count(program.columns); ++column) {
      places_.push_back(sizes[is_y(column) ? 1 : 0]++);
    }
  }

  bool is_y(int column) const { return program_.columns[column].level == kFollower || pair_of_[column] >= 0; }

  SparseVector part(const SparseVector& terms, bool of_y) const {
    SparseVector kept;
    for (const auto& [column, value] : terms) {
      if (is_y(column) == of_y) kept.push_back({places_[column], value});
    }
    return kept;
  }

  void add(const SparseVector& terms, double constant, Matrices::Block& block) const {
    block.on_x.push_back(part(terms, false));
    block.on_y.push_back(part(terms, true));
    block.constants.push_back(constant);
  }

  void add_range(const SparseVector& terms, double lower, double upper, Matrices::Block& block) const {
    if (std::isfinite(lower)) add(terms, lower, block);
    if (std::isfinite(upper)) add(scaled(terms, -1), -upper, block);
  }

  void add_y(int index, Matrices& matrices) const {
    const Column& column = program_.columns[index];
    const bool has_pair = pair_of_[index] >= 0;
    if (column.lower < 0 || (has_pair && (column.lower > 0 || column.upper < kInfinity))) {
      refuse(fmt::format("the bounds [{}, {}] of '{}': it has only y >= 0", column.lower, column.upper,
                         column.name));
    }
    matrices.y_names.push_back(column.name);
    const Affine function = has_pair ? program_.pairs[pair_of_[index]].function : Affine();
    add(function.terms, function.constant, matrices.pairs);
    add_range({{index, 1}}, column.lower > 0 ? column.lower : -kInfinity, column.upper, matrices.follower);
  }

 private:
  const Program& program_;
  std::vector<int> pair_of_;
  std::vector<int> places_;
};

}  // namespace

std::vector<std::string> numbered_names(const std::string& letter, int size) {
  std::vector<std::string> names;
  for (int number = 1; number <= size; ++number) names.push_back(letter + std::to_string(number));
  return names;
}

Model to_model(const Matrices& matrices, const Source& source) {
  const int x_count = count(matrices.c);
  Program program;
  for (int j = 0; j < x_count; ++j) {
    program.add({matrices.x_names[j], kLeader, matrices.x_lower[j], matrices.x_upper[j]});
  }
  for (const std::string& name : matrices.y_names) program.add({name, kFollower, 0, kInfinity});
  program.objectives = {{matrices.maximize,
                         {joined(to_sparse(matrices.c), to_sparse(matrices.d), x_count), matrices.offset},
                         {}},
                        {false, {joined({}, to_sparse(matrices.e), x_count), 0}, {}}};

  const auto terms = [&](const Matrices::Block& block, int row) {
    SparseVector both = joined(block.on_x[row], block.on_y[row], x_count);
    if (std::isinf(largest_magnitude(both))) {
      source.fail(fmt::format(
          "entries at one place in row {} of a matrix add up to more than the range of numbers", row));
    }
    return both;
  };
  for (const int level : {kLeader, kFollower}) {
    const Matrices::Block& block = level == kLeader ? matrices.leader : matrices.follower;
    for (int row = 0; row < count(block.constants); ++row) {
      program.rows.push_back({"", level, terms(block, row), block.constants[row], kInfinity});
    }
  }
  for (int i = 0; i < count(matrices.d); ++i) {
    program.pairs.push_back(
        {"", kFollower, x_count + i, {terms(matrices.pairs, i), matrices.pairs.constants[i]}});
  }
  try {
    return Model(std::move(program));
  } catch (const Error& error) {
    source.fail(error.what());
  }
}

Transcript to_transcript(const Matrices& matrices, WrittenMatrices written) {
  const int x_count = count(matrices.c);
  const int leader_rows = count(matrices.leader.constants);
  Transcript transcript;
  transcript.bounds.resize(x_count + matrices.d.size());
  transcript.rows.resize(leader_rows + matrices.follower.constants.size());
  transcript.row_ranges.resize(transcript.rows.size());
  transcript.functions.resize(matrices.d.size());

  const auto add_costs = [&](const char* key, int level, int first_column) {
    for (const WrittenEntry& entry : written[key]) {
      add_term(transcript.objectives[level], entry.value, first_column + entry.row);
    }
  };
  const auto add_block = [&](const char* on_x, const char* on_y, std::vector<Formula>& sums, int first_row) {
    for (const auto& [row, column, value] : written[on_x]) add_term(sums[first_row + row], value, column);
    for (const auto& [row, column, value] : written[on_y]) {
      add_term(sums[first_row + row], value, x_count + column);
    }
  };
  add_costs("c", kLeader, 0);
  add_costs("d", kLeader, x_count);
  add_costs("e", kFollower, x_count);
  add_block("A", "B", transcript.rows, 0);
  add_block("C", "D", transcript.rows, leader_rows);
  add_block("N", "M", transcript.functions, 0);
  for (const WrittenEntry& entry : written["constant"]) {
    add_formula(transcript.objectives[kLeader], entry.value);
  }
  for (const WrittenEntry& entry : written["q"]) add_formula(transcript.functions[entry.row], entry.value);
  for (const WrittenEntry& entry : written["a"]) transcript.row_ranges[entry.row].lower = entry.value;
  for (const WrittenEntry& entry : written["b"]) {
    transcript.row_ranges[leader_rows + entry.row].lower = entry.value;
  }
  for (const WrittenEntry& entry : written["x_lower"]) transcript.bounds[entry.row].lower = entry.value;
  for (const WrittenEntry& entry : written["x_upper"]) transcript.bounds[entry.row].upper = entry.value;
  return transcript;
}

Matrices to_matrices(const Program& program, Notes& notes) {
  require_the_papers_class(program);
  const Splitter splitter(program);
  Matrices matrices;
  for (const Row& row : program.rows) {
    splitter.add_range(row.terms, row.lower, row.upper,
                       row.level == kLeader ? matrices.leader : matrices.follower);
  }
  for (int index = 0; index < count(program.columns); ++index) {
    if (splitter.is_y(index)) {
      splitter.add_y(index, matrices);
    } else {
      matrices.x_names.push_back(program.columns[index].name);
      matrices.x_lower.push_back(program.columns[index].lower);
      matrices.x_upper.push_back(program.columns[index].upper);
    }
  }

  const Objective& leader = program.objectives[kLeader];
  const Objective follower = program.levels() > kFollower ? program.objectives[kFollower] : Objective();
  matrices.maximize = leader.maximize;
  matrices.offset = leader.linear.constant;
  matrices.c = to_dense(splitter.part(leader.linear.terms, false), count(matrices.x_names));
  matrices.d = to_dense(splitter.part(leader.linear.terms, true), count(matrices.y_names));
  matrices.e =
      to_dense(scaled(splitter.part(follower.linear.terms, true), follower.sign()), count(matrices.y_names));
  note_follower_objective(program, notes);
  if (std::ranges::any_of(program.rows, [](const Row& row) { return !row.name.empty(); }) ||
      std::ranges::any_of(program.pairs, [](const Pair& pair) { return !pair.name.empty(); })) {
    notes.emplace_back("this format has no names for rows and pairs");
  }
  return matrices;
}

}  // namespace biperp::io
