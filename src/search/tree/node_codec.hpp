// This packs open nodes, so that millions fit in memory. Checkpoints store its bytes, so their layout must
// stay.
#pragma once

#include <string>
#include <vector>

#include "search/problem.hpp"

namespace biperp::search {

/// Stores a node's literals as bytes. One that is a side of a pair, or its opposite, takes about two.
class NodeCodec {
 public:
  explicit NodeCodec(const Problem& problem);

  std::string pack(const std::vector<Literal>& literals) const;
  std::vector<Literal> unpack(const std::string& bytes) const;

 private:
  double usual_value(FormIndex form) const { return form < usual_.end_index() ? usual_[form] : 0; }

  IndexedVector<FormIndex, double> usual_;
};

}  // namespace biperp::search
