// This reads the auxiliary file that names the follower's part of an MPS model.
#pragma once

#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace biperp::io {

/// What an auxiliary file says, in any of its dialects. The words are views into the source, so that a fault
/// that shows only against the model still has a place.
struct Auxiliary {
  std::vector<std::string_view> columns;
  std::vector<std::string_view> rows;
  std::vector<std::string_view> costs;  ///< One for each column.
  bool maximize = false;
  bool by_index = false;  ///< Whether the columns and rows are numbers, not names.

  std::vector<std::string_view> interdiction_costs;
  std::string_view interdiction_budget;  ///< Empty unless this is an interdiction game.
};

/// Checks the counts against the lists, and that the costs and the budget are numbers.
Auxiliary read_auxiliary(const Source& source);

}  // namespace biperp::io
