#include "search/node/clause_pool.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "math/util/linear.hpp"

namespace biperp::search {

ClausePool::ClausePool(const std::vector<std::array<Literal, 2>>& pairs) : first_learnt_(count(pairs)) {
  for (const auto& [first, second] : pairs) append({first, second}, 0);
}

void ClausePool::append(Clause clause, std::int64_t last_use) {
  for (const Literal& literal : clause) {
    if (literal.form >= containing_.end_index()) containing_.resize(literal.form.value() + 1);
    containing_[literal.form].push_back(size());
  }
  last_use_.push_back(last_use);
  clauses_.push_back(std::move(clause));
}

void ClausePool::add(Clause clause) {
  if (size() - first_learnt_ == kCapacity) keep_most_recent(kCapacity / 2);
  append(std::move(clause), nodes_);
}

void ClausePool::count_node() {
  if (++nodes_ % kLifetime != 0) return;
  const auto is_young = [this](std::int64_t last_use) { return nodes_ - last_use <= kLifetime; };
  const int young = std::count_if(last_use_.begin() + first_learnt_, last_use_.end(), is_young);
  if (first_learnt_ + young < size()) keep_most_recent(young);
}

void ClausePool::keep_most_recent(int kept) {
  std::vector<int> order(size() - first_learnt_);
  std::iota(order.rbegin(), order.rend(), first_learnt_);
  std::ranges::stable_sort(order, std::greater(), [this](int index) { return last_use_[index]; });
  order.resize(kept);
  std::ranges::sort(order);

  std::vector<std::pair<Clause, std::int64_t>> survivors;
  survivors.reserve(kept);
  for (const int index : order) survivors.emplace_back(std::move(clauses_[index]), last_use_[index]);
  clauses_.resize(first_learnt_);
  last_use_.resize(first_learnt_);
  for (std::vector<int>& indices : containing_) {
    indices.erase(std::ranges::lower_bound(indices, first_learnt_), indices.end());
  }
  for (auto& [clause, last_use] : survivors) append(std::move(clause), last_use);
}

}  // namespace biperp::search
