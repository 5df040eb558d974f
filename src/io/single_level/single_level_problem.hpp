// These functions write a single-level problem as LP or MPS text, for other solvers.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "io/text/unique_names.hpp"
#include "model/program.hpp"

namespace biperp::io {

/// A single-level problem as other solvers take it. The program has no pairs, and its levels mean nothing.
struct SingleLevelProblem {
  /// A row that holds only when a binary column has this value.
  struct Indicator {
    int column;
    int value;
  };

  Program program;
  std::vector<std::array<int, 2>> sos1;  ///< At most one of the two columns is not zero.
  std::map<int, Indicator> indicators;   ///< By row.
  std::vector<std::string> comments;

  /// Has the names of the columns and rows as taken, since some readers confuse a set with them.
  UniqueNames set_names() const {
    UniqueNames names = UniqueNames::of(program.columns);
    names.take(program.rows);
    return names;
  }
};

/// The names must suit the format and be unique, and no row may be free. `objective` is that row's name.
/// For an LP file, the objective may have no constant. For an MPS file, no row with products may be a range.
std::string mps_text(const SingleLevelProblem& flat, const std::string& name, const std::string& objective);
std::string lp_text(const SingleLevelProblem& flat, const std::string& objective);

}  // namespace biperp::io
