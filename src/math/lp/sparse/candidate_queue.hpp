// This finds the variable with the highest pricing score, without a pass over all of them.
#pragma once

#include <algorithm>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::lp {

/// A tournament tree over blocks of scores. A block whose scores have changed is looked at again when the
/// best is next asked for.
class CandidateQueue {
 public:
  /// All the scores are then 0.
  void reset(int size) {
    for (leaves_ = 1; leaves_ * kBlockSize < size;) leaves_ *= 2;
    scores_.assign(static_cast<std::size_t>(size + kBlockSize - 1) / kBlockSize * kBlockSize, 0);
    winners_.assign(2 * static_cast<std::size_t>(leaves_), {-1, 0});
    is_stale_.assign(leaves_, 0);
    stale_.clear();
  }

  void set(int item, double score) {
    if (scores_[item] == score) return;
    scores_[item] = score;
    const int block = item / kBlockSize;
    if (is_stale_[block] == 0) stale_.push_back(block);
    is_stale_[block] = 1;
  }

  /// Or -1, if no score is positive.
  int best() {
    for (const int block : stale_) {
      is_stale_[block] = 0;
      Entry winner{-1, 0};
      for (int item = block * kBlockSize; item < (block + 1) * kBlockSize; ++item) {
        if (scores_[item] > winner.value) winner = {item, scores_[item]};
      }
      for (int node = leaves_ + block; node >= 1 && winners_[node] != winner; node /= 2) {
        winners_[node] = winner;
        if (const Entry& rival = winners_[node ^ 1]; rival.value > winner.value) winner = rival;
      }
    }
    stale_.clear();
    return winners_[1].index;
  }

 private:
  static constexpr int kBlockSize = 32;

  int leaves_ = 1;
  std::vector<double> scores_;
  std::vector<Entry> winners_;  ///< Node k has the children 2k and 2k + 1.
  std::vector<char> is_stale_;
  std::vector<int> stale_;
};

}  // namespace biperp::lp
