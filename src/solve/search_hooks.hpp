// A search outside its own process: on job to workers, or kept in a checkpoint.
#pragma once

#include <functional>
#include <memory>

#include "search/distributed/node_dispatcher.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

/// All that another process needs to build a search's Problem. It prepares nothing itself, so it cannot come
/// to a different one on a different processor.
struct SearchInput {
  TransformedProblem transformed;
  Techniques techniques;

  /// It refers to this SearchInput.
  std::unique_ptr<search::Problem> problem(const SolveContext& context) const {
    return transformed.problem(techniques, context);
  }
};

/// A whole search at one moment.
struct SearchSnapshot {
  SearchInput input;
  search::NodeBatch batch;
};

/// Each part may be empty.
struct SearchHooks {
  /// Gets a search that has gone on for `seconds_alone`, and lends its nodes for as long as it likes.
  std::function<void(const SearchInput&, search::NodeDispatcher&, const Stop&)> dispatch;
  double seconds_alone = 1;

  /// Is offered a snapshot between dives, and a last one however the search ends.
  std::function<void(const std::function<SearchSnapshot()>& take, bool is_last)> keep;

  /// Where to go on from. Its open nodes are moved out.
  std::shared_ptr<SearchSnapshot> resumed;
};

}  // namespace biperp
