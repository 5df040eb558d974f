#include "model/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace biperp {

bool Program::has_duals() const {
  return std::ranges::any_of(columns, [](const Column& column) { return column.dual_of >= 0; });
}

bool Program::has_products() const {
  return !objectives[kLeader].products.empty() ||
         std::ranges::any_of(rows, [](const Row& row) { return !row.products.empty(); });
}

std::vector<int> Program::pair_counts() const {
  std::vector<int> counts(columns.size());
  for (const Pair& pair : pairs) ++counts[pair.column];
  return counts;
}

int Program::add(Column column) {
  columns.push_back(std::move(column));
  return count(columns) - 1;
}

void compress(std::vector<Product>& products) {
  std::map<int, SparseVector> by_first;
  for (const auto& [first, second, value] : products) {
    by_first[std::min(first, second)].push_back({std::max(first, second), value});
  }
  products.clear();
  for (auto& [first, partners] : by_first) {
    compress(partners);
    for (const auto& [second, value] : partners) products.push_back({first, second, value});
  }
}

double evaluate(const Objective& objective, std::span<const double> point) {
  double sum = evaluate(objective.linear, point);
  for (const auto& [first, second, value] : objective.products) sum += value * point[first] * point[second];
  return sum;
}

std::vector<Affine> gradient(const Objective& objective, int columns) {
  std::vector<Affine> derivatives(columns);
  for (const auto& [column, value] : objective.linear.terms) {
    derivatives[column].constant = objective.sign() * value;
  }
  for (const auto& [first, second, value] : objective.products) {
    derivatives[first].terms.push_back({second, objective.sign() * value});
    derivatives[second].terms.push_back({first, objective.sign() * value});
  }
  for (Affine& derivative : derivatives) compress(derivative.terms);
  return derivatives;
}

std::string level_name(int level) {
  if (level == kLeader) return "leader";
  return level == kFollower ? "follower" : "third level";
}

std::string row_label(const Row& row, int number) {
  return row.name.empty() ? fmt::format("row {} of the {}", number, level_name(row.level))
                          : fmt::format("row '{}'", row.name);
}

std::string pair_label(const Program& program, PairIndex pair) {
  const Pair& found = program.pairs[pair];
  return found.name.empty() ? fmt::format("the pair of '{}'", program.columns[found.column].name)
                            : fmt::format("pair '{}'", found.name);
}

std::string name_some(const Program& program, const std::vector<int>& columns) {
  constexpr int kShown = 4;
  std::string names;
  for (int k = 0; k < std::min(kShown, count(columns)); ++k) {
    names += fmt::format("{}'{}'", k > 0 ? ", " : "", program.columns[columns[k]].name);
  }
  return count(columns) > kShown ? fmt::format("{} and {} more", names, count(columns) - kShown) : names;
}

std::string row_name(const Program& program, RowIndex row) {
  return program.rows[row].name.empty() ? fmt::format("row{}", row.value() + 1) : program.rows[row].name;
}

}  // namespace biperp
