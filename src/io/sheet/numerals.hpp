// This reads numbers as spreadsheets write them in different countries.
#pragma once

#include <optional>
#include <string>

namespace biperp::io {

/// Whether it is a finite number, with either decimal mark.
bool is_numeral(const std::string& cell);

/// Whether it is a word for infinity, such as "inf" or "unlimited".
bool means_no_limit(const std::string& cell);

/// Reads the numbers of one table, where the decimal mark may be a point or a comma, and thousands may be
/// grouped. "1,234" could be either, so it is read by what the table's other numbers show.
class Numerals {
 public:
  /// Where cells are parted by semicolons, it is because commas are decimal marks.
  explicit Numerals(bool expects_commas) : expects_commas_(expects_commas) {}

  /// Show it every numeric cell before reading any.
  void observe(const std::string& cell);

  /// Throws Error if the cell is not a finite number, or could be two.
  double read(const std::string& cell) const;

  /// Gives nothing where read() would throw.
  std::optional<double> try_read(const std::string& cell) const;

  /// Whether the cell is read one of two ways, though no other cell shows the decimal mark.
  bool is_guess(const std::string& cell) const;

 private:
  bool expects_commas_;
  bool with_point_ = false;  ///< Whether some cell's decimal mark is surely a point.
  bool with_comma_ = false;
};

}  // namespace biperp::io
