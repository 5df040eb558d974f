#include "reformulate/levels/follower_block.hpp"

#include <utility>

namespace biperp {

void renumber_pairs(std::vector<FollowerBlock>& blocks,
                    const IndexedVector<PairIndex, std::optional<PairIndex>>& places) {
  const auto renumber = [&places](std::vector<PairIndex>& pairs) {
    for (PairIndex& pair : pairs) {
      const std::optional<PairIndex> place = places[pair];
      if (!place) return false;
      pair = *place;
    }
    return true;
  };
  for (FollowerBlock& block : std::exchange(blocks, {})) {
    const bool is_whole = block.kkt ? renumber(block.kkt->stationarity) && renumber(block.kkt->constraints)
                                    : renumber(block.part.pairs);
    if (is_whole) blocks.push_back(std::move(block));
  }
}

}  // namespace biperp
