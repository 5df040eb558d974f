// The readers of points share this. It remembers the names that match no variable, so that none is dropped in
// silence.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/points/point_reader.hpp"

namespace biperp::io {

/// Matches the names in a point file with a model's variables, and collects their values.
class PointValues {
 public:
  explicit PointValues(const Program& program);

  /// The variable's column. The name may have other spaces or accents' spellings, an apostrophe in front, or
  /// the spelling of a reformulation.
  std::optional<int> find(const std::string& name) const;

  const std::string& name_of(int column) const { return program_.columns[column].name; }
  bool has(int column) const { return values_[column].has_value(); }
  void set(int column, double value) { values_[column] = value; }
  void ignore(const std::string& name) { unknown_.push_back(name); }
  void note(const std::string& clause) { notes_.push_back(clause); }

  /// Throws Error, with the notes, if a variable has no value.
  PointFile finish(const Source& source) const;

 private:
  void add_exported_names(bool (*is_reserved)(const std::string&));

  const Program& program_;
  std::vector<std::optional<double>> values_;
  std::unordered_map<std::string, int> columns_;
  std::vector<std::string> unknown_;
  std::vector<std::string> notes_;
};

}  // namespace biperp::io
