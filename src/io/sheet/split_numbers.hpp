// Where commas part the cells, an unquoted 1,500 or 0,4 is two cells, and moves the rest of its row to the
// right. If the row's last cells were empty, it still fits under the header. It then shows only by being
// longer than the other rows, or by a number in a column that has none elsewhere.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/sheet/csv.hpp"

namespace biperp::io {

enum class CellUse { none, text, number };

struct SplitNumber {
  int record = 0;
  std::string text;
  bool is_likely = false;  ///< Otherwise it is only possible.
};

/// The first likely one among these records, or else the first possible one. `uses` has the header's width.
std::optional<SplitNumber> find_split_number(const Records& records, int header, const std::vector<int>& data,
                                             const std::vector<CellUse>& uses);

}  // namespace biperp::io
