// This reads a single-level MPS file. Bad input throws Error with its line.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"
#include "io/transcript.hpp"
#include "model/program.hpp"

namespace biperp::io {

/// By the format's convention, a bound this large is no bound.
inline constexpr double kNoBound = 1e20;

/// A single-level problem, with its columns and rows in the order of the file. The objective is not a row.
struct MpsModel {
  Program program;
  std::vector<int> semicontinuous;  ///< Columns that may also be 0, outside their bounds.
  std::vector<int> free_rows;       ///< The N rows other than the objective, in order.
  std::optional<Transcript> transcript;
};

/// Reads the free layout or the fixed one. HiGHS's reader is not used here, because it gives no line numbers,
/// and skips what it does not know with a warning.
MpsModel read_mps(const Source& source, bool transcribes);

/// A bound or a row's constant, which is infinite from kNoBound on.
double read_mps_bound(const Source& source, std::string_view word);

/// Whether the word says to maximize or to minimize, or nothing if it says neither.
std::optional<bool> says_maximize(std::string_view word);

}  // namespace biperp::io
