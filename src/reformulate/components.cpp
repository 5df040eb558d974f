#include "reformulate/components.hpp"

#include <algorithm>
#include <utility>

#include "math/util/partition.hpp"
#include "math/util/stop.hpp"

namespace biperp {
namespace {

class ComponentSplitter {
 public:
  explicit ComponentSplitter(const Reformulation& whole)
      : whole_(whole), program_(whole.program), partition_(count(program_.columns)) {}

  std::vector<Component> run() {
    if (program_.columns.empty()) return {};
    join_columns();
    if (!number_components()) return {};
    for (int column = 0; column < count(program_.columns); ++column) {
      Component& component = components_[component_of_[column]];
      places_.push_back(component.reformulation.program.add(program_.columns[column]));
      component.columns.push_back(column);
    }
    deal_constraints();
    for (int level = 0; level < program_.levels(); ++level) deal_objective(level);
    for (const FollowerBlock& block : whole_.blocks) deal_block(block);
    // A lower level that has no block here has nothing to decide.
    for (Component& component : components_) {
      Reformulation& own = component.reformulation;
      if (std::ranges::none_of(own.blocks, &FollowerBlock::needs_handler)) own.program.objectives.resize(1);
    }
    return std::move(components_);
  }

 private:
  void join(int column, const SparseVector& terms) {
    for (const Entry& term : terms) partition_.join(term.index, column);
  }

  void join_columns() {
    for (const Row& row : program_.rows) {
      if (!row.terms.empty()) join(row.terms.front().index, row.terms);
    }
    for (const Pair& pair : program_.pairs) join(pair.column, pair.function.terms);
    for (const ProductColumn& product : program_.product_columns) {
      join(product.column, product.first);
      join(product.column, product.second);
    }
    for (const Objective& objective : program_.objectives) {
      for (const Product& product : objective.products) partition_.join(product.first, product.second);
    }
    for (const FollowerBlock& block : whole_.blocks) join_block(block);
  }

  /// Some column of the block's component. A follower's row that has only the leader's variables is a block
  /// with no columns of its own.
  int anchor_of(const FollowerBlock& block) const {
    if (!block.part.columns.empty()) return block.part.columns.front();
    const std::vector<PairIndex>& pairs = block.kkt ? block.kkt->constraints : block.part.pairs;
    return pairs.empty() ? 0 : program_.pairs[pairs.front()].column;
  }

  void join_block(const FollowerBlock& block) {
    const int first = anchor_of(block);
    for (const int column : block.part.columns) partition_.join(column, first);
    for (const RowIndex row : block.part.rows) join(first, program_.rows[row].terms);
    for (const PairIndex pair : block.kkt ? block.kkt->constraints : block.part.pairs) {
      partition_.join(program_.pairs[pair].column, first);
    }
  }

  bool number_components() {
    std::vector<bool> needs_search(program_.columns.size());
    for (int column = 0; column < count(needs_search); ++column) {
      const Column& own = program_.columns[column];
      if (own.is_integer() || own.level != kLeader) needs_search[partition_.find(column)] = true;
    }
    for (const Pair& pair : program_.pairs) needs_search[partition_.find(pair.column)] = true;
    for (const ProductColumn& product : program_.product_columns) {
      needs_search[partition_.find(product.column)] = true;
    }
    component_of_.assign(needs_search.size(), 0);
    int found = 0;
    for (const std::vector<int>& group : partition_.groups()) {
      if (!needs_search[partition_.find(group.front())]) continue;
      for (const int column : group) component_of_[column] = found;
      ++found;
    }
    components_.resize(found);
    return found > 1;
  }

  Program& program_of(int column) { return components_[component_of_[column]].reformulation.program; }

  SparseVector renumbered(SparseVector terms) const {
    for (Entry& term : terms) term.index = places_[term.index];
    return terms;
  }

  void deal_constraints() {
    // A row with no terms stays with its block, if it has one.
    IndexedVector<RowIndex, int> homes(program_.rows.size(), 0);
    for (const FollowerBlock& block : whole_.blocks) {
      for (const RowIndex row : block.part.rows) homes[row] = anchor_of(block);
    }
    for (Row row : program_.rows) {
      Stop::poll_periodically(count(row_places_));
      Program& own = program_of(row.terms.empty() ? homes[row_places_.end_index()] : row.terms.front().index);
      row.terms = renumbered(std::move(row.terms));
      row_places_.push_back(own.rows.end_index());
      own.rows.push_back(std::move(row));
    }
    for (Pair pair : program_.pairs) {
      Program& own = program_of(pair.column);
      pair.column = places_[pair.column];
      pair.function.terms = renumbered(std::move(pair.function.terms));
      pair_places_.push_back(own.pairs.end_index());
      own.pairs.push_back(std::move(pair));
    }
    for (const ProductColumn& product : program_.product_columns) {
      program_of(product.column)
          .product_columns.push_back({places_[product.column], renumbered(product.first),
                                      renumbered(product.second), product.needs_floor,
                                      product.needs_ceiling});
    }
  }

  void deal_objective(int level) {
    const Objective& objective = program_.objectives[level];
    for (Component& component : components_) {
      component.reformulation.program.objectives.resize(level + 1);
      component.reformulation.program.objectives[level].maximize = objective.maximize;
    }
    components_.front().reformulation.program.objectives[level].linear.constant = objective.linear.constant;
    for (const auto& [column, value] : objective.linear.terms) {
      program_of(column).objectives[level].linear.terms.push_back({places_[column], value});
    }
    for (const auto& [first, second, value] : objective.products) {
      program_of(first).objectives[level].products.push_back({places_[first], places_[second], value});
    }
  }

  void deal_block(FollowerBlock block) {
    std::vector<FollowerBlock>& own = components_[component_of_[anchor_of(block)]].reformulation.blocks;
    const auto renumber = [this](std::vector<PairIndex>& pairs) {
      for (PairIndex& pair : pairs) pair = pair_places_[pair];
    };
    for (int& column : block.part.columns) column = places_[column];
    for (RowIndex& row : block.part.rows) row = row_places_[row];
    renumber(block.part.pairs);
    if (block.kkt) {
      renumber(block.kkt->stationarity);
      renumber(block.kkt->constraints);
    }
    own.push_back(std::move(block));
  }

  const Reformulation& whole_;
  const Program& program_;
  Partition partition_;
  std::vector<Component> components_;
  std::vector<int> component_of_;  ///< These two are by column.
  std::vector<int> places_;
  IndexedVector<RowIndex, RowIndex> row_places_;
  IndexedVector<PairIndex, PairIndex> pair_places_;
};

}  // namespace

std::vector<Component> split_into_components(const Reformulation& whole) {
  return ComponentSplitter(whole).run();
}

}  // namespace biperp
