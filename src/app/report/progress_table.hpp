// This prints the log of a running search, with its nodes, bound, incumbent and gap.
#pragma once

#include <string>

#include "biperp/options.hpp"

namespace biperp::report {

/// Shows a search on standard error: a line for a new best point, and otherwise ever more rarely.
/// A search that ends at once shows nothing.
class ProgressTable {
 public:
  /// The same options, which also show the method and the progress. The table must outlive the solve.
  Options attach(Options options);
  void close() const;

 private:
  void update(const Progress& progress);
  double last_line_ = 0;
  bool has_heading_ = false;
  std::string found_by_;
};

}  // namespace biperp::report
