// A ClausePool holds the clauses that one thread propagates: the pairs, which stay, and the learnt clauses,
// which age. All of them hold in every node. Forgetting one costs only the work of finding it again.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/literal.hpp"

namespace biperp::search {

class ClausePool {
 public:
  /// With this many learnt clauses, the half that has been unused for longest is forgotten.
  static constexpr int kCapacity = 5000;

  /// A learnt clause is also forgotten after this many nodes without a use, or up to twice as many.
  static constexpr int kLifetime = 1000;

  explicit ClausePool(const std::vector<std::array<Literal, 2>>& pairs);

  /// The clauses are numbered from 0, and the learnt ones come last.
  int size() const { return static_cast<int>(clauses_.size()); }
  int first_learnt() const { return first_learnt_; }
  const Clause& operator[](int index) const { return clauses_[index]; }
  std::vector<Clause> learnt() const { return {clauses_.begin() + first_learnt_, clauses_.end()}; }

  /// The numbers of the clauses that have a literal on this form.
  std::span<const int> containing(FormIndex form) const {
    return form < containing_.end_index() ? containing_[form] : std::span<const int>();
  }

  /// The clause has narrowed a node, or cut off a point.
  void mark_used(int index) { last_use_[index] = nodes_; }

  /// Both may renumber the learnt clauses.
  void add(Clause clause);
  void count_node();

 private:
  void append(Clause clause, std::int64_t last_use);
  void keep_most_recent(int kept);

  int first_learnt_;
  std::vector<Clause> clauses_;
  std::vector<std::int64_t> last_use_;  ///< By clause.
  IndexedVector<FormIndex, std::vector<int>> containing_;
  std::int64_t nodes_ = 0;
};

}  // namespace biperp::search
