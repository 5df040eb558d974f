// This collects the BOUNDS section of an MPS file, in which several lines may speak of one column.
#pragma once

#include <string_view>

#include "io/mps/mps.hpp"
#include "io/text/warning_list.hpp"

namespace biperp::io {

/// What the lines under BOUNDS say of one column.
class ColumnBounds {
 public:
  /// The words of one such line. `number` may be empty if the type needs none.
  struct Line {
    std::string_view type;
    std::string_view column;
    std::string_view number;
  };

  /// Fails if the type is unknown.
  static bool needs_number(const Source& source, std::string_view type);

  /// Fails if the line replaces an earlier bound, since readers differ on which one holds.
  void add(const Line& line, const Source& source, WarningList& warnings);

  /// Gives the column its bounds. It is an integer already if it stands between markers.
  void finish(Column& column, const Source& source, WarningList& warnings);

  bool is_semicontinuous() const { return is_semicontinuous_; }

  /// After finish().
  Transcript::Sides written() const;

 private:
  struct Side {
    double value;
    std::string_view numeral;
    bool is_given = false;
    bool is_implied = false;  ///< By a type such as FR or BV, so that a later line may tighten it.
  };

  Side lower_{0, "0"};
  Side upper_{kInfinity, "0"};
  Line last_;
  bool is_integer_ = false;
  bool is_semicontinuous_ = false;
};

}  // namespace biperp::io
