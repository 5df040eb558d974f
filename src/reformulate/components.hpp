// A component is a set of columns that no row, pair, product or block joins to the others, such as one of
// some uncoupled hours. The leader's objective is linear, so each is a problem of its own.
#pragma once

#include <vector>

#include "reformulate/levels/reformulation.hpp"

namespace biperp {

struct Component {
  Reformulation reformulation;  ///< Only the first component has the objective's constant.
  std::vector<int> columns;     ///< Each one's number in the whole.
};

/// Those that are plain LPs go with the first that is not. There are none unless at least two need a search.
std::vector<Component> split_into_components(const Reformulation& whole);

}  // namespace biperp
