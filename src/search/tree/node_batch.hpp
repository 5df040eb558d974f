// This carries open nodes between searches of the same Problem, whose forms may be numbered differently.
#pragma once

#include <string>
#include <vector>

#include "search/tree/node_codec.hpp"
#include "search/tree/node_list.hpp"
#include "search/tree/tree_worker.hpp"

namespace biperp::search {

/// A search, or a part of one, on its way to another process that has the same Problem.
struct NodeBatch {
  Incumbent incumbent;
  NodeList open;

  /// Those beyond the relaxation that the literals speak of, by the batch's own numbers.
  std::vector<SparseVector> forms;

  /// Of the work that was done on it, as in DiveReport.
  double closed_bound = kInfinity;
  double unsure_bound = kInfinity;
  std::int64_t nodes = 0;
};

NodeBatch wrap(const DiveReport& report, Incumbent incumbent, const Problem& problem,
               const LinearForms& forms);

/// Adds the forms that are new here.
DiveReport unwrap(const NodeBatch& batch, const Problem& problem, LinearForms& forms);

}  // namespace biperp::search
