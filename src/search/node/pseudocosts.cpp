#include "search/node/pseudocosts.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {

void Pseudocosts::record(const BranchingCandidate& candidate, int side, double gain) {
  // Over a distance that is mere noise, the rate would swamp the record.
  if (candidate.distances[side] < tolerance::kCheck || !std::isfinite(gain)) return;
  if (candidate.handler >= count(records_)) records_.resize(candidate.handler + 1);
  std::vector<std::array<Record, 2>>& own = records_[candidate.handler];
  if (candidate.id >= count(own)) own.resize(candidate.id + 1);
  for (Record* record : {&own[candidate.id][side], &overall_}) {
    record->total += std::max(0.0, gain) / candidate.distances[side];
    ++record->samples;
  }
}

Pseudocosts::Record Pseudocosts::record_of(const BranchingCandidate& candidate, int side) const {
  const bool is_known =
      candidate.handler < count(records_) && candidate.id < count(records_[candidate.handler]);
  return is_known ? records_[candidate.handler][candidate.id][side] : Record();
}

double Pseudocosts::estimate(const BranchingCandidate& candidate, int side) const {
  const Record own = record_of(candidate, side);
  const Record& record = own.samples > 0 ? own : overall_;
  return candidate.distances[side] * (record.samples > 0 ? record.total / record.samples : 1);
}

}  // namespace biperp::search
