#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "biperp/result.hpp"
#include "math/util/techniques.hpp"
#include "math/util/tolerances.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "solve/search_hooks.hpp"

namespace biperp {

/// The search's answer in the program's own units and sense. It has not been checked.
struct UncheckedResult {
  Status status = Status::numerical_trouble;
  std::vector<double> values;  ///< By the reformulation's columns; empty if there is no point.
  std::vector<double> ray;     ///< If unbounded: the values stay feasible far along it.
  std::vector<double> limit;   ///< If not attained: what the values are near.
  std::optional<double> bound;
  std::int64_t nodes = 0;
  std::string trouble;  ///< With `numerical_trouble`, perhaps, what it was.
};

struct SolveSettings {
  double gap = 0;
  /// Objective values tie if they differ by this share, even with no gap.
  double resolution = tolerance::kTie;

  /// Only points that are better than this count.
  std::optional<double> to_beat;

  std::function<void(const Progress&)> on_progress;

  Techniques techniques;
  /// Whether a point must hold to its last digits. If not, the LPs' absolute tolerances apply.
  bool confirms_points = true;
  int threads = 1;
  SearchHooks hooks;

  /// The nodes that a plain search on one thread gets, before anything is set up for a harder problem.
  /// Seven are its first three dives.
  std::int64_t patience = 7;

  /// A feasible point, by the reformulation's first columns, or empty. The search stops if it wrongly
  /// excludes it.
  std::vector<double> known;
};

/// Presolves and scales the reformulation, searches, and takes the answer back.
UncheckedResult optimize(const Reformulation& reformulation, const SolveContext& context,
                         const SolveSettings& settings);

}  // namespace biperp
