// A spreadsheet's rows of totals, subtotals and averages look like data. A label alone does not tell them
// apart, since a firm may be called Total, so the numbers are compared with those of the other rows.
#pragma once

#include <vector>

#include "io/sheet/sheet.hpp"

namespace biperp::io {

enum class RowKind {
  data,
  data_like_summary,     ///< It is labelled Max or the like, or has the sums and means of the others.
  data_named_as_totals,  ///< Its label suggests totals, but its numbers do not.
  doubtful,              ///< It would be valid as data, and there is evidence both ways.
  totals
};

std::vector<RowKind> classify_rows(const Sheet& sheet);

}  // namespace biperp::io
