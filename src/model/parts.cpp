#include "model/parts.hpp"

#include <algorithm>

#include "math/util/partition.hpp"
#include "math/util/stop.hpp"

namespace biperp {
namespace {

/// A graph whose items are the columns, then the rows, then the pairs. Columns above a level are left out.
class Incidence {
 public:
  Incidence(const Program& program, int level)
      : program_(program),
        level_(level),
        first_row_(count(program.columns)),
        first_pair_(first_row_ + count(program.rows)),
        partition_(first_pair_ + count(program.pairs)) {}

  void link_rows() {
    for (int row = 0; row < count(program_.rows); ++row) {
      if (program_.rows[row].level < level_) continue;
      for (const Entry& entry : program_.rows[row].terms) link(first_row_ + row, entry.index);
      for (const Product& product : program_.rows[row].products) {
        for (const int factor : {product.first, product.second}) link(first_row_ + row, factor);
      }
    }
  }

  void link_pairs() {
    for (int pair = 0; pair < count(program_.pairs); ++pair) {
      if (program_.pairs[pair].level < level_) continue;
      link(first_pair_ + pair, program_.pairs[pair].column);
      for (const Entry& entry : program_.pairs[pair].function.terms) link(first_pair_ + pair, entry.index);
    }
  }

  void link_products() {
    for (int level = level_; level < program_.levels(); ++level) {
      for (const Product& product : program_.objectives[level].products) {
        if (program_.columns[product.first].level >= level_) link(product.first, product.second);
      }
    }
  }

  std::vector<Part> parts() {
    std::vector<Part> result;
    for (const std::vector<int>& group : partition_.groups()) {
      if (level_of(group.front()) < level_) continue;
      Stop::poll_periodically(count(result));
      Part& part = result.emplace_back();
      for (const int item : group) {
        if (item < first_row_) {
          part.columns.push_back(item);
        } else if (item < first_pair_) {
          part.rows.emplace_back(item - first_row_);
        } else {
          part.pairs.emplace_back(item - first_pair_);
        }
      }
    }
    return result;
  }

 private:
  int level_of(int item) const {
    if (item < first_row_) return program_.columns[item].level;
    return item < first_pair_ ? program_.rows[item - first_row_].level
                              : program_.pairs[item - first_pair_].level;
  }

  void link(int item, int column) {
    if (level_of(column) >= level_) partition_.join(item, column);
  }

  const Program& program_;
  int level_;
  int first_row_;
  int first_pair_;
  Partition partition_;
};

}  // namespace

std::vector<Part> independent_parts(const Program& program, int level) {
  Incidence graph(program, level);
  graph.link_rows();
  graph.link_pairs();
  graph.link_products();
  return graph.parts();
}

std::vector<Part> closed_systems(const Program& program, int level) {
  Incidence graph(program, level);
  graph.link_pairs();
  const auto column_of = [&program](PairIndex pair) { return program.pairs[pair].column; };
  const auto is_own = [&](PairIndex pair) {
    return program.pairs[pair].level == level && program.columns[column_of(pair)].level == level;
  };
  std::vector<Part> systems;
  for (Part& part : graph.parts()) {
    std::ranges::sort(part.pairs, {}, column_of);
    if (!part.pairs.empty() && std::ranges::equal(part.columns, part.pairs, {}, {}, column_of) &&
        std::ranges::all_of(part.pairs, is_own)) {
      systems.push_back(std::move(part));
    }
  }
  return systems;
}

void move_to_level(Program& program, const Part& part, int level) {
  for (const int column : part.columns) program.columns[column].level = level;
  for (const RowIndex row : part.rows) program.rows[row].level = level;
  for (const PairIndex pair : part.pairs) program.pairs[pair].level = level;
}

}  // namespace biperp
