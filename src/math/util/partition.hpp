// This finds the connected components of a graph whose edges are given one by one.
#pragma once

#include <numeric>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp {

/// Union-find over the items 0, ..., size - 1.
class Partition {
 public:
  explicit Partition(int size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  int find(int item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  void join(int first, int second) { parent_[find(first)] = find(second); }

  /// The groups in the order of their first items, each one ascending.
  std::vector<std::vector<int>> groups() {
    std::vector<std::vector<int>> result;
    std::vector<int> group_of(parent_.size(), -1);
    for (int item = 0; item < count(parent_); ++item) {
      int& group = group_of[find(item)];
      if (group < 0) {
        group = count(result);
        result.emplace_back();
      }
      result[group].push_back(item);
    }
    return result;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace biperp
