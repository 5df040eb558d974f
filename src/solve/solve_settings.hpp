// These are the solver's own settings for one call of optimize(). The API fills them in from the user's
// Options, and the checks and the tests set them directly. Values are in the program's own units and sense.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "biperp/options.hpp"
#include "solve/search_hooks.hpp"

namespace biperp {

/// The name of a solve's first search.
inline constexpr const char* kMainSearch = "model";

struct SolveSettings {
  double gap = 0;
  /// Objective values tie if they differ by this share, even with no gap.
  double resolution = tolerance::kTie;

  /// Only points that are better than this count.
  std::optional<double> to_beat;

  /// Whether a point must hold to its last digits. If not, the LPs' absolute tolerances apply.
  bool confirms_points = true;

  Techniques techniques;
  int threads = 1;

  /// The nodes that a plain search on one thread gets, before anything is set up for a harder problem.
  /// Seven are its first three dives.
  std::int64_t patience = 7;

  /// After about this many nodes the status is `time_limit`. It needs one thread. With 0, only a first point
  /// is looked for.
  std::int64_t node_limit = search::kNoNodeLimit;

  SearchHooks hooks;
  std::string search_name = kMainSearch;  ///< Checkpoints store it.

  /// A feasible point, by the reformulation's first columns, or empty. The search stops if it wrongly
  /// excludes it.
  std::vector<double> known;

  /// Each may be empty.
  std::function<void(const TransformedProblem&)> on_start;
  std::function<void(const Progress&)> on_progress;
  Statistics* statistics = nullptr;
};

}  // namespace biperp
