// This gives a FollowerBlock as the optimisation problem that it stands for, in the columns and units of a
// presolved and scaled program. It is read off the program's own rows and pairs, so it cannot be out of date.
#pragma once

#include <vector>

#include "model/subproblem.hpp"
#include "reformulate/levels/follower_block.hpp"

namespace biperp {

/// At a feasible point of the whole program, the block's columns solve this problem for that point's
/// parameters.
struct BlockProblem {
  /// Its objective is `program.objectives[kFollower]`, which is right up to a positive factor and terms in
  /// the parameters alone. A tariff that presolve projected out of a KKT pair is a parameter with no column.
  /// Any other pair keeps such a tariff as its leeway, which is not among the directions.
  Subproblem subproblem;

  /// With KKT pairs: for each row of the subproblem, the whole program's column that holds its multiplier.
  std::vector<int> multipliers{};

  /// The directions in which the leader reaches the block: the subproblem depends on its parameters only
  /// through these functions of them. None is a multiple of another, so `sell - buy` counts once.
  std::vector<SparseVector> directions() const;
};

/// Extracts the blocks of one program, each in time proportional to its own size.
class BlockExtractor {
 public:
  /// A pair's weight undoes the scaling of  variable * function.  Both arguments must outlive the extractor.
  BlockExtractor(const Program& program, const IndexedVector<PairIndex, double>& weights)
      : program_(program), weights_(weights), extractor_(program) {}

  BlockProblem operator()(const FollowerBlock& block);

 private:
  const Program& program_;
  const IndexedVector<PairIndex, double>& weights_;
  SubproblemExtractor extractor_;
};

}  // namespace biperp
