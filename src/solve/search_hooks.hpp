// Through these hooks a tree search leaves its process: its nodes go to a cluster's workers, or into a
// checkpoint.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "search/distributed/node_dispatcher.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

/// All that another process needs to build a search's Problem. It prepares nothing itself, so it cannot come
/// to a different one on a different processor.
struct SearchInput {
  TransformedProblem transformed;
  Techniques techniques;
};

/// A whole search at one moment.
struct SearchSnapshot {
  std::string name;  ///< One solve may have several independent searches, which this tells apart.
  SearchInput input;
  search::NodeBatch batch;
};

/// Each function may be empty.
struct SearchHooks {
  /// Gets a search that has gone on for `seconds_alone`, and sends out its nodes for as long as it likes.
  std::function<void(const SearchInput&, search::NodeDispatcher&, const Stop&)> dispatch;
  double seconds_alone = 1;

  /// Is offered a snapshot between dives, and a last one however the search ends.
  std::function<void(const std::function<SearchSnapshot()>& take, bool is_last)> keep;

  /// Hands over the stored search of this name, if there is one.
  std::function<std::optional<SearchSnapshot>(const std::string& name)> resume;
};

}  // namespace biperp
